//! The block for one colour, which it stores with 16 bits a channel.

use crate::reference::common::Vec4;

#[inline(always)]
pub(super) fn void_extent(color: Vec4) -> [u32; 4] {
    let [r, g, b, a] = (color * 257.0).to_u32();
    // An extent of all ones claims nothing about the neighbours.
    [0xffff_fdfc, 0xffff_ffff, r | g << 16, b | a << 16]
}
