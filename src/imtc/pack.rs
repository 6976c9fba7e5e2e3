//! The bits of ImTC's four layouts.

use super::alpha::Clusters;
use crate::bc1::endpoints::ColourFit;
use crate::bc1::pack::pack_565;
use crate::bc4::pack::{ChannelFit, FIELD_ONES, join_channel};
use crate::common::*;

/// One alpha with 15 steps of colour, or two with 7.
#[simd]
pub(super) fn pack_fine<S: Simd>(
    alpha: &Clusters<S>,
    ends: Line<S, 3>,
    levels: Plane<S>,
    has_two: Flag<S>,
) -> [Word<S>; 4] {
    let (start, end) = (pack_bytes(ends.start), pack_bytes(ends.end));
    let [top, bottom] = pack_halves(levels, has_two.select(3, 4));
    // Two equal bytes mark the layout with one alpha.
    let only = alpha.values[0].to_word();
    let with_one = [only | only << 8 | start << 16, start >> 16 | end << 8, top, bottom];

    // Bit 127, the top bit of the last index, must be 0.
    let swaps = levels[15].ge(4.0);
    let ([start, end], flip) = (swaps.select([end, start], [start, end]), swaps.select(!0, 0));
    let with_two = [
        pack_bytes(alpha.values) & 0xffff | plane_mask(alpha.levels) << 16,
        start | end << 24,
        end >> 8 | (top ^ flip) << 16,
        (top >> 16 | bottom << 8) ^ flip,
    ];
    has_two.select(with_two, with_one)
}

/// Bit 127 is 1, which the layout with four alphas needs and the other ignores.
#[simd]
pub(super) fn pack_coarse<S: Simd>(colours: &ColourFit<S>, alpha: [Word<S>; 2]) -> [Word<S>; 4] {
    let (start, end) = (pack_565(colours.ends.start), pack_565(colours.ends.end));
    let swapped = [end | start << 16, !colours.levels];
    let words = colours.levels.has(1 << 31).select([start | end << 16, colours.levels], swapped);
    [alpha[0], alpha[1], words[0], words[1]]
}

#[simd]
pub(super) fn pack_four_alphas<S: Simd>(alpha: &Clusters<S>) -> [Word<S>; 2] {
    [pack_bytes(alpha.values), pack_pairs(alpha.levels)]
}

/// The high end comes first, so the indices count down from it.
#[simd]
pub(super) fn pack_alpha_ramp<S: Simd>(fit: &ChannelFit<S>) -> [Word<S>; 2] {
    let indices = [fit.levels[0] ^ (7 * FIELD_ONES), fit.levels[1] ^ (7 * FIELD_ONES)];
    join_channel(fit.span.high.to_word(), fit.span.low.to_word(), indices)
}
