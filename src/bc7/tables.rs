//! BC7's modes and partitions, as the `balanced` and `best` kernels read them.

use bytemuck::{Pod, Zeroable};

use super::partitions::{THREE_SUBSETS, TWO_SUBSETS};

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
    /// Two-subset partitions, then three-subset ones: the second subset's mask in the low half,
    /// and the third's in the high half.
    pub masks: [u32; 128],
    /// The anchor texels of the same partitions, a byte for each subset.
    pub anchors: [u32; 128],
}

pub(crate) static TABLES: Tables = {
    let mut tables = Tables { modes: MODES, masks: [0; 128], anchors: [0; 128] };
    let mut row = 0;
    while row < 128 {
        let partition = if row < 64 { TWO_SUBSETS[row] } else { THREE_SUBSETS[row - 64] };
        tables.masks[row] = partition.masks[1] as u32 | (partition.masks[2] as u32) << 16;
        tables.anchors[row] =
            u32::from_le_bytes([0, partition.anchors[1], partition.anchors[2], 0]);
        row += 1;
    }
    tables
};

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
