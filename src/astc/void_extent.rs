//! The block for one colour, which it stores with 16 bits a channel.

use crate::common::*;

/// For 16 equal texels that add up to `sums`.
#[simd]
pub(super) fn void_extent<S: Simd>(sums: Vec4<S>) -> [Word<S>; 4] {
    let [r, g, b, a] = (sums * (257.0 / 16.0)).to_words();
    // An extent of all ones claims nothing about the neighbours.
    [sums.splat(0xffff_fdfc), sums.splat(0xffff_ffff), r | g << 16, b | a << 16]
}
