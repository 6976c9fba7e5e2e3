//! A fitted candidate, and its 128 bits. Every mode has the same fields in the same order, so one
//! writer serves all, with the widths from the mode table.

use super::fit::Fit;
use super::mode::{Candidate, INDEX_SELECTION, ROTATION};
use super::tables::{TABLES, first_row};
use crate::common::*;

#[derive(Clone, Copy)]
pub(super) struct Encoding<S: Simd> {
    pub error: Float<S>,
    pub candidate: Candidate<S>,
    /// For each part, a byte for each channel.
    pub starts: [Word<S>; 3],
    pub ends: [Word<S>; 3],
    /// Four bits for each texel. The second set is of the channel that modes 4 and 5 store apart.
    pub levels: [[Word<S>; 2]; 2],
}

varying!(Encoding { error, candidate, starts, ends, levels });

#[simd]
pub(super) fn empty_encoding<S: Simd>(candidate: Candidate<S>, error: Float<S>) -> Encoding<S> {
    let zero = error.splat(0);
    Encoding { error, candidate, starts: [zero; 3], ends: [zero; 3], levels: [[zero; 2]; 2] }
}

#[simd]
pub(super) fn add_fit<S: Simd>(
    mut encoding: Encoding<S>,
    index: usize,
    fit: &Fit<S>,
    splits_channels: Flag<S>,
) -> Encoding<S> {
    [encoding.starts[index], encoding.ends[index]] = fit.endpoints;
    let [shared, separate] = encoding.levels;
    let joined = [shared[0] | fit.levels[0], shared[1] | fit.levels[1]];
    let levels = (splits_channels & (index == 1)).select([shared, fit.levels], [joined, separate]);
    Encoding { error: encoding.error + fit.error, levels, ..encoding }
}

/// The bits of the block in one lane.
pub(super) fn pack<S: Simd>(encoding: &Encoding<S>, lane: usize) -> u128 {
    let own = |word: Word<S>| word.lane(lane);
    let (number, variant) = (own(encoding.candidate.mode), own(encoding.candidate.variant));
    let (mut starts, mut ends) = (encoding.starts.map(own), encoding.ends.map(own));
    let mut level_sets = encoding.levels.map(|levels| levels.map(own));
    let mode = TABLES.modes[number as usize];
    let subsets = usize::from(mode.subsets);
    if mode.second_index_bits > 0 {
        (starts[0], ends[0]) = (rotate(starts, variant), rotate(ends, variant));
        if INDEX_SELECTION.read(variant) == 1 {
            level_sets.reverse();
        }
    }

    let mut bits = put(0, 1 << number, number + 1);
    bits = put(bits, variant, mode.variant_bits.into());
    for channel in 0..4 {
        let width = if channel < 3 { mode.color_bits } else { mode.alpha_bits }.into();
        let shift = 8 * channel + mode.p_bits.min(1);
        for subset in 0..subsets {
            bits = put(put(bits, starts[subset] >> shift, width), ends[subset] >> shift, width);
        }
    }
    for subset in 0..subsets {
        bits = put(bits, starts[subset] & 1 | ends[subset] << 1, mode.p_bits.into());
    }
    let anchors =
        if subsets > 1 { TABLES.anchors[first_row(subsets) + variant as usize] } else { 0 };
    let [first, second, third, _] = anchors.to_le_bytes();
    let anchor_mask = 1 << first | 1 << second | 1 << third;
    for (levels, width) in level_sets.into_iter().zip([mode.index_bits, mode.second_index_bits]) {
        for texel in 0..if width > 0 { 16 } else { 0 } {
            let level = levels[texel / 8] >> (4 * (texel % 8));
            bits = put(bits, level, u32::from(width) - (anchor_mask >> texel & 1));
        }
    }
    bits
}

/// One endpoint of both parts, with alpha in the place of the channel that is stored apart.
fn rotate([together, alone, _]: [u32; 3], variant: u32) -> u32 {
    let shift = 8 * ROTATION.read(variant + 3);
    let colors = together & !(255 << shift) | (together >> 24) << shift;
    colors & 0xff_ffff | (alone >> shift) << 24
}

/// Shifts the low `width` bits of `value` in at the top. After 128 bits the first is at the bottom.
fn put(bits: u128, value: u32, width: u32) -> u128 {
    bits >> width | (u128::from(value) << 1) << (127 - width)
}
