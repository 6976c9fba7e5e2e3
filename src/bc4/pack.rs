//! The bits of a BC4 block.

use super::UNSIGNED_TOP;
use super::endpoints::Span;
use crate::common::*;

/// The low bit of each of eight three-bit fields.
pub(crate) const FIELD_ONES: u32 = 0o1111_1111;

/// A signed endpoint is stored as 127 less, in two's complement.
const SIGNED_BIAS: u32 = -127_i8 as u8 as u32;

/// A fitted channel.
#[derive(Clone, Copy)]
pub(crate) struct ChannelFit<S: Simd> {
    pub span: Span<S>,
    /// 7, or 5 in the mode that spends two indices on the ends of the whole range.
    pub steps: Float<S>,
    /// Three bits a texel and eight texels a word. The low end is 0 and the high end is 7 in both
    /// modes; with 5 steps, 5 and 6 are the bottom and the top of the whole range.
    pub levels: [Word<S>; 2],
    /// The squared error. The one-pass fit does not measure it, and gives 0.
    pub error: Float<S>,
}

varying!(ChannelFit { span, steps, levels, error });

/// Turns eight levels 0, 1, 2 ... 6, 7 into the indices 0, 2, 3 ... 7, 1.
#[simd]
fn channel_indices<S: Simd>(levels: Word<S>) -> Word<S> {
    let next = ((levels & (3 * FIELD_ONES)) + FIELD_ONES) ^ (levels & (4 * FIELD_ONES));
    next ^ (!(next >> 1 | next >> 2) & FIELD_ONES)
}

/// Two bytes and sixteen fields of three bits.
#[simd]
pub(crate) fn join_channel<S: Simd>(
    first: Word<S>,
    second: Word<S>,
    fields: [Word<S>; 2],
) -> [Word<S>; 2] {
    [first | second << 8 | fields[0] << 16, fields[0] >> 16 | fields[1] << 8]
}

/// The mode with 7 steps is marked by storing the high end first.
#[simd]
pub(crate) fn pack_channel<S: Simd>(fit: &ChannelFit<S>, top: f32) -> [Word<S>; 2] {
    let bias = if top == UNSIGNED_TOP { 0 } else { SIGNED_BIAS };
    let low = (fit.span.low.to_word() + bias) & 255;
    let high = (fit.span.high.to_word() + bias) & 255;
    let is_flipped = fit.steps.eq(7.0);
    let [first, second] = is_flipped.select([high, low], [low, high]);
    let flip = is_flipped.select(7 * FIELD_ONES, 0);
    let indices = [channel_indices(fit.levels[0] ^ flip), channel_indices(fit.levels[1] ^ flip)];
    // Equal ends mark the other mode, where only the first six indices mean that value.
    let is_flat = is_flipped & low.eq(high);
    join_channel(first, second, is_flat.select([fit.splat(0); 2], indices))
}
