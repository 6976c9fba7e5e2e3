//! The modes, and the parts that each divides a block into.

use super::part::Part;
use super::tables::{PARTITIONS, TABLES};
use crate::common::*;

/// A variant of modes 4 and 5: which channel is stored apart, and whether the two parts exchange
/// their numbers of levels.
pub(super) const ROTATION: BitField = BitField::lowest(2);
pub(super) const INDEX_SELECTION: BitField = ROTATION.next(1);

/// A mode with its partition or rotation.
#[derive(Clone, Copy)]
pub(super) struct Candidate<S: Simd> {
    pub mode: Word<S>,
    /// The partition, or the [`ROTATION`] and the [`INDEX_SELECTION`].
    pub variant: Word<S>,
}

varying!(Candidate { mode, variant });

/// Each block's row of the mode table.
pub(super) struct Mode<S: Simd> {
    subsets: Word<S>,
    color_bits: Word<S>,
    pub alpha_bits: Word<S>,
    p_bits: Word<S>,
    index_bits: Word<S>,
    second_index_bits: Word<S>,
    /// Whether its parts are two sets of channels, as in modes 4 and 5, and not subsets of texels.
    pub splits_channels: Flag<S>,
    pub parts: Word<S>,
}

#[simd]
pub(super) fn load_mode<S: Simd>(number: Word<S>) -> Mode<S> {
    let subsets = number.look_up(|mode| TABLES.modes[mode].subsets.into());
    let second_index_bits = number.look_up(|mode| TABLES.modes[mode].second_index_bits.into());
    Mode {
        subsets,
        color_bits: number.look_up(|mode| TABLES.modes[mode].color_bits.into()),
        alpha_bits: number.look_up(|mode| TABLES.modes[mode].alpha_bits.into()),
        p_bits: number.look_up(|mode| TABLES.modes[mode].p_bits.into()),
        index_bits: number.look_up(|mode| TABLES.modes[mode].index_bits.into()),
        second_index_bits,
        splits_channels: second_index_bits.ne(0),
        parts: second_index_bits.ne(0).select(2, subsets),
    }
}

#[simd]
pub(super) fn part_of<S: Simd>(variant: Word<S>, mode: &Mode<S>, index: Word<S>) -> Part<S> {
    // With one subset this is some valid row.
    let row = (mode.subsets & 1) * PARTITIONS as u32 + variant;
    let mask = subset_mask(row.look_up(|row| TABLES.masks[row]), index);
    let anchor = row.look_up(|row| TABLES.anchors[row]) >> (8 * index) & 15;

    let is_apart = mode.splits_channels & index.eq(1);
    // Rotation 0 is alpha, and the colours follow it.
    let apart = only_channel(ROTATION.read(variant + 3));
    let all = vec4(index.splat(1.0), 1.0, 1.0, mode.alpha_bits.ne(0).to_float());
    let has_second_indices =
        mode.splits_channels & (index.eq(1) ^ INDEX_SELECTION.read(variant).ne(0));
    Part {
        mask: mode.subsets.eq(1).select(FULL_MASK, mask),
        anchor: mode.subsets.eq(1).select(0, anchor),
        channels: is_apart.select(apart, mode.splits_channels.select(1.0 - apart, all)),
        endpoint_bits: is_apart.select(mode.alpha_bits, mode.color_bits + mode.p_bits.min(1)),
        p_bits: mode.p_bits,
        index_bits: has_second_indices.select(mode.second_index_bits, mode.index_bits),
    }
}
