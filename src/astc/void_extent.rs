//! The block for one colour, which it stores with 16 bits a channel.

use super::tables::header::VOID_EXTENT_MARK;
use crate::common::*;

/// The mark, a clear bit for LDR, and then an extent of all ones, which claims nothing about the
/// neighbours.
const FIRST_WORD: u32 = VOID_EXTENT_MARK | u32::MAX << 10;

#[simd]
pub(super) fn void_extent<S: Simd>(color: Vec4<S>) -> [Word<S>; 4] {
    // Repeating a byte multiplies it by 257.
    let [r, g, b, a] = (color * 257.0).to_words();
    [color.splat(FIRST_WORD), color.splat(u32::MAX), r | g << 16, b | a << 16]
}
