//! The block for one colour, which it stores with 16 bits a channel.

use super::tables::header::VOID_EXTENT_MARK;
use crate::common::*;

/// The mark, a clear bit for LDR, and then an extent of all ones, which claims nothing about the
/// neighbours.
const FIRST_WORD: u32 = VOID_EXTENT_MARK | u32::MAX << 10;

/// For 16 equal texels that add up to `sums`.
#[simd]
pub(super) fn void_extent<S: Simd>(sums: Vec4<S>) -> [Word<S>; 4] {
    // Repeating a byte multiplies it by 257.
    let [r, g, b, a] = (sums * (257.0 / 16.0)).to_words();
    [sums.splat(FIRST_WORD), sums.splat(u32::MAX), r | g << 16, b | a << 16]
}
