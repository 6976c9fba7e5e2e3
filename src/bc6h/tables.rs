//! What the two-region BC6H kernels read: the partitions, and where each mode keeps its stray bits.
//!
//! The ten modes keep most endpoint bits in the same places. Fifteen bits have no place of their
//! own, and each mode tucks those that it needs into the gaps that its narrower fields leave.

use crate::bc7::partitions::TWO_SUBSETS;
use crate::common::BitField;

pub(crate) const PARTITIONS: usize = 32;
pub(crate) const STRAY_BITS: usize = 15;

/// An entry of [`Tables::partitions`]: the second region's texels, and its anchor.
pub(super) const SECOND_MASK: BitField = BitField::lowest(16);
pub(super) const ANCHOR: BitField = SECOND_MASK.next(4);

/// A block's first bits, which are its mode number.
pub(super) const MODE_NUMBER: BitField = BitField::lowest(5);

/// The mode numbers, and the position of each stray bit, from the Khronos Data Format
/// Specification. A bit that a mode lacks is always 0, so it is given position 0.
#[rustfmt::skip]
const STRAY_POSITIONS: [(usize, [u32; STRAY_BITS]); 10] = [
    //    G2      G3      B2      B3                      R0  G0  B0
    //    4   5   4   5   4   5   0   1   2   3   4   5   10  10  10
    (0,  [2,  0,  40, 0,  3,  0,  50, 60, 70, 76, 4,  0,  0,  0,  0]),
    (1,  [24, 2,  3,  4,  14, 22, 12, 13, 23, 32, 34, 33, 0,  0,  0]),
    (2,  [0,  0,  0,  0,  0,  0,  50, 60, 70, 76, 0,  0,  40, 49, 59]),
    (6,  [75, 0,  40, 0,  0,  0,  69, 60, 70, 76, 0,  0,  39, 50, 59]),
    (10, [0,  0,  0,  0,  40, 0,  50, 69, 70, 76, 75, 0,  39, 49, 60]),
    (14, [24, 0,  40, 0,  14, 0,  50, 60, 70, 76, 34, 0,  0,  0,  0]),
    (18, [24, 0,  13, 0,  14, 0,  50, 60, 23, 33, 34, 0,  0,  0,  0]),
    (22, [24, 23, 40, 33, 14, 0,  13, 60, 70, 76, 34, 0,  0,  0,  0]),
    (26, [24, 0,  40, 0,  14, 23, 50, 13, 70, 76, 34, 33, 0,  0,  0]),
    (30, [24, 21, 11, 31, 14, 22, 12, 13, 23, 32, 34, 33, 0,  0,  0]),
];

/// It matches `Tables` in `shaders/bc6h/partitions.wgsl`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Tables {
    pub partitions: [u32; PARTITIONS],
    /// Indexed by mode number.
    pub stray_positions: [[u32; STRAY_BITS]; 32],
}

pub(crate) static TABLES: Tables = {
    let mut tables = Tables { partitions: [0; PARTITIONS], stray_positions: [[0; STRAY_BITS]; 32] };
    let mut index = 0;
    while index < PARTITIONS {
        let partition = TWO_SUBSETS[index];
        tables.partitions[index] = SECOND_MASK.pack_plain(partition.masks[1] as u32)
            | ANCHOR.pack_plain(partition.anchors[1] as u32);
        if index < STRAY_POSITIONS.len() {
            let (mode, positions) = STRAY_POSITIONS[index];
            tables.stray_positions[mode] = positions;
        }
        index += 1;
    }
    tables
};

pub(crate) fn words() -> &'static [u32] {
    bytemuck::cast_slice(std::slice::from_ref(&TABLES))
}
