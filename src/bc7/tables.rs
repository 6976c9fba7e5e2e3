//! BC7's modes and partitions, as the `balanced` and `best` kernels read them.

use bytemuck::{Pod, Zeroable};

use super::partitions::{THREE_SUBSETS, TWO_SUBSETS};
use crate::common::join_masks;

/// How many partitions there are with two subsets, and with three.
pub(crate) const PARTITIONS: usize = TWO_SUBSETS.len();
const ROWS: usize = 2 * PARTITIONS;

/// The widths of a mode's fields, in bits.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Mode {
    pub subsets: u8,
    /// The partition number, or the rotation and index selection together.
    pub variant_bits: u8,
    pub color_bits: u8,
    pub alpha_bits: u8,
    /// For each subset: none, one that its endpoints share, or one each.
    pub p_bits: u8,
    pub index_bits: u8,
    /// For the channel that is stored apart, in the modes that have one.
    pub second_index_bits: u8,
    padding: u8,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Tables {
    pub modes: [Mode; 8],
    /// Two-subset partitions, then three-subset ones, as [`join_masks`] packs them.
    pub masks: [u32; ROWS],
    /// The anchor texels of the same partitions, a byte for each subset.
    pub anchors: [u32; ROWS],
}

pub(crate) static TABLES: Tables = {
    let mut tables = Tables { modes: MODES, masks: [0; ROWS], anchors: [0; ROWS] };
    let mut row = 0;
    while row < ROWS {
        let partition =
            if row < PARTITIONS { TWO_SUBSETS[row] } else { THREE_SUBSETS[row - PARTITIONS] };
        tables.masks[row] = join_masks(partition.masks[1], partition.masks[2]);
        tables.anchors[row] =
            u32::from_le_bytes([0, partition.anchors[1], partition.anchors[2], 0]);
        row += 1;
    }
    tables
};

/// Where the partitions with two subsets, or with three, start in the tables.
pub(crate) const fn first_row(subsets: usize) -> usize {
    (subsets - 2) * PARTITIONS
}

const MODES: [Mode; 8] = [
    mode([3, 4, 4, 0, 2, 3, 0]),
    mode([2, 6, 6, 0, 1, 3, 0]),
    mode([3, 6, 5, 0, 0, 2, 0]),
    mode([2, 6, 7, 0, 2, 2, 0]),
    mode([1, 3, 5, 6, 0, 2, 3]),
    mode([1, 2, 7, 8, 0, 2, 2]),
    mode([1, 0, 7, 7, 2, 4, 0]),
    mode([2, 6, 5, 5, 2, 2, 0]),
];

const fn mode(fields: [u8; 7]) -> Mode {
    let [subsets, variant_bits, color_bits, alpha_bits, p_bits, index_bits, second_index_bits] =
        fields;
    Mode {
        subsets,
        variant_bits,
        color_bits,
        alpha_bits,
        p_bits,
        index_bits,
        second_index_bits,
        padding: 0,
    }
}

pub(crate) fn words() -> &'static [u32] {
    bytemuck::cast_slice(std::slice::from_ref(&TABLES))
}
