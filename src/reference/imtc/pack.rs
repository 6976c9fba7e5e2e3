//! The bits of ImTC's four layouts.

use super::alpha::Clusters;
use crate::reference::bc1::endpoints::ColourFit;
use crate::reference::bc1::pack::{pack_565, pack_pairs};
use crate::reference::bc4::pack::{ChannelFit, join_channel};
use crate::reference::common::*;

#[inline(always)]
fn pack_bytes(values: Vec4) -> u32 {
    let [first, second, third, fourth] = values.to_u32();
    first | second << 8 | third << 16 | fourth << 24
}

/// One alpha with 15 steps of colour, or two with 7.
#[inline(always)]
pub(super) fn pack_fine(alpha: &Clusters, ends: Line, levels: Plane, has_two: bool) -> [u32; 4] {
    let (start, end) = (pack_bytes(ends.start), pack_bytes(ends.end));
    let rows = pack_rows(levels, if has_two { 3 } else { 4 });
    if !has_two {
        let alphas = alpha.values[0] as u32 * 0x101;
        let indices = [rows[0] | rows[1] << 16, rows[2] | rows[3] << 16];
        return [alphas | start << 16, start >> 16 | end << 8, indices[0], indices[1]];
    }
    // Bit 127, the top bit of the last index, must be 0.
    let (start, end, flip) = if levels[15] >= 4.0 { (end, start, !0) } else { (start, end, 0) };
    let picks = pack_rows(alpha.levels, 1);
    let picks = picks[0] | picks[1] << 4 | picks[2] << 8 | picks[3] << 12;
    [
        pack_bytes(alpha.values) & 0xffff | picks << 16,
        start | end << 24,
        end >> 8 | ((rows[0] | rows[1] << 12) ^ flip) << 16,
        (rows[1] >> 4 | rows[2] << 8 | rows[3] << 20) ^ flip,
    ]
}

/// Bit 127 is 1, which the layout with four alphas needs and the other ignores.
#[inline(always)]
pub(super) fn pack_coarse(alpha: [u32; 2], colours: &ColourFit) -> [u32; 4] {
    let (start, end) = (pack_565(colours.ends.start), pack_565(colours.ends.end));
    if colours.levels >> 31 == 1 {
        [alpha[0], alpha[1], start | end << 16, colours.levels]
    } else {
        [alpha[0], alpha[1], end | start << 16, !colours.levels]
    }
}

#[inline(always)]
pub(super) fn pack_four_alphas(alpha: &Clusters) -> [u32; 2] {
    [pack_bytes(alpha.values), pack_pairs(alpha.levels)]
}

/// The high end comes first, so the indices count down from it.
#[inline(always)]
pub(super) fn pack_alpha_ramp(fit: &ChannelFit) -> [u32; 2] {
    let indices = [fit.levels[0] ^ 0xff_ffff, fit.levels[1] ^ 0xff_ffff];
    join_channel(fit.span.high as u32, fit.span.low as u32, indices)
}
