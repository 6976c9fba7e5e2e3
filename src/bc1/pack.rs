//! The bits of a BC1 block.

use super::endpoints::ColourFit;
use crate::common::*;

/// The low bit of each two-bit index.
const LOW_BITS: u32 = 0x5555_5555;

#[simd]
pub(crate) fn pack_565<S: Simd>(colour: Vec3<S>) -> Word<S> {
    colour.dot([2048.0, 32.0, 1.0]).to_word()
}

/// A four-colour block, which its first endpoint marks by being the greater. Equal endpoints would
/// make index 3 transparent, but they only come with level 0.
#[simd]
pub(crate) fn pack_four_colours<S: Simd>(fit: &ColourFit<S>) -> [Word<S>; 2] {
    let (start, end) = (pack_565(fit.ends.start), pack_565(fit.ends.end));
    let levels = start.lt(end).select(!fit.levels, fit.levels);
    // Levels 0, 1, 2 and 3 have the indices 0, 2, 3 and 1.
    let high = (levels >> 1) & LOW_BITS;
    [start.max(end) | start.min(end) << 16, high | ((levels ^ high) & LOW_BITS) << 1]
}

/// A three-colour block, whose first endpoint is not the greater. Level 3 is transparent black.
#[simd]
pub(super) fn pack_three_colours<S: Simd>(fit: &ColourFit<S>) -> [Word<S>; 2] {
    let (start, end) = (pack_565(fit.ends.start), pack_565(fit.ends.end));
    let (low, high) = (fit.levels & LOW_BITS, (fit.levels >> 1) & LOW_BITS);
    // Levels 0, 1, 2 and 3 have the indices 0, 2, 1 and 3. A swap exchanges indices 0 and 1.
    let swapped = start.gt(end).select(low ^ LOW_BITS, 0);
    [start.min(end) | start.max(end) << 16, (high ^ swapped) | low << 1]
}
