//! The bits of a BC4 block.

use super::endpoints::Span;
use crate::reference::common::*;

/// The low bit of each of eight three-bit fields.
const FIELD_ONES: u32 = 0o1111_1111;

/// A fitted channel.
#[derive(Clone, Copy)]
pub(crate) struct ChannelFit {
    pub span: Span,
    /// 7, or 5 in the mode that spends two indices on the ends of the whole range.
    pub steps: f32,
    /// Three bits a texel and eight texels a word. The low end is 0 and the high end is 7 in both
    /// modes; with 5 steps, 5 and 6 are the bottom and the top of the whole range.
    pub levels: [u32; 2],
    /// The squared error. The one-pass fit does not measure it, and gives 0.
    pub error: f32,
}

#[inline(always)]
pub(crate) fn pack_triples(levels: Plane) -> [u32; 2] {
    let rows = pack_rows(levels, 3);
    [rows[0] | rows[1] << 12, rows[2] | rows[3] << 12]
}

/// Turns eight levels 0, 1, 2 ... 6, 7 into the indices 0, 2, 3 ... 7, 1.
#[inline(always)]
fn channel_indices(levels: u32) -> u32 {
    let next = ((levels & (3 * FIELD_ONES)) + FIELD_ONES) ^ (levels & (4 * FIELD_ONES));
    next ^ (!(next >> 1 | next >> 2) & FIELD_ONES)
}

/// Two bytes and sixteen fields of three bits.
#[inline(always)]
pub(crate) fn join_channel(first: u32, second: u32, fields: [u32; 2]) -> [u32; 2] {
    [first | second << 8 | fields[0] << 16, fields[0] >> 16 | fields[1] << 8]
}

/// The mode with 7 steps is marked by storing the high end first.
#[inline(always)]
pub(crate) fn pack_channel(fit: &ChannelFit, top: f32) -> [u32; 2] {
    // A signed endpoint is 127 less, in two's complement.
    let bias = if top == 255.0 { 0 } else { 129 };
    let (low, high) = ((fit.span.low as u32 + bias) & 255, (fit.span.high as u32 + bias) & 255);
    let (first, second, flip) =
        if fit.steps == 7.0 { (high, low, 7 * FIELD_ONES) } else { (low, high, 0) };
    let indices = [channel_indices(fit.levels[0] ^ flip), channel_indices(fit.levels[1] ^ flip)];
    // Equal ends mark the other mode, where only the first six indices mean that value.
    let is_flat = fit.steps == 7.0 && low == high;
    join_channel(first, second, if is_flat { [0; 2] } else { indices })
}
