//! ETC2 and EAC store a block as one big-endian number, whose texels run down its columns.

use crate::common::*;

#[inline(always)]
fn swapped<S: Simd>(word: Word<S>) -> Word<S> {
    let halves = word << 16 | word >> 16;
    (halves & 0x00ff_00ff) << 8 | halves >> 8 & 0x00ff_00ff
}

/// The block with this high and low word.
#[inline(always)]
pub(super) fn swap_bytes<S: Simd>([high, low]: [Word<S>; 2]) -> [Word<S>; 2] {
    [swapped(high), swapped(low)]
}

/// Where the index of a texel of a [`Plane`] is, counted from the first.
pub(super) const fn place_of(texel: usize) -> u32 {
    (texel % 4 * 4 + texel / 4) as u32
}
