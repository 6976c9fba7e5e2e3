//! The bits of a BC1 block.

use super::endpoints::ColourFit;
use crate::reference::common::*;

/// The low bit of each two-bit index.
const LOW_BITS: u32 = 0x5555_5555;

/// Sixteen levels of two bits, with the first texel in the low bits.
#[inline(always)]
pub(crate) fn pack_pairs(levels: Plane) -> u32 {
    let rows = pack_rows(levels, 2);
    rows[0] | rows[1] << 8 | rows[2] << 16 | rows[3] << 24
}

#[inline(always)]
pub(crate) fn pack_565(colour: Vec4) -> u32 {
    (colour[0] * 2048.0 + colour[1] * 32.0 + colour[2]) as u32
}

/// A four-colour block, which its first endpoint marks by being the greater. Equal endpoints would
/// make index 3 transparent, but they only come with level 0.
#[inline(always)]
pub(crate) fn pack_four_colours(fit: &ColourFit) -> [u32; 2] {
    let (start, end) = (pack_565(fit.ends.start), pack_565(fit.ends.end));
    let levels = if start < end { !fit.levels } else { fit.levels };
    // Levels 0, 1, 2 and 3 have the indices 0, 2, 3 and 1.
    let high = (levels >> 1) & LOW_BITS;
    [start.max(end) | start.min(end) << 16, high | ((levels ^ high) & LOW_BITS) << 1]
}

/// A three-colour block, whose first endpoint is not the greater. Level 3 is transparent black.
#[inline(always)]
pub(crate) fn pack_three_colours(fit: &ColourFit) -> [u32; 2] {
    let (start, end) = (pack_565(fit.ends.start), pack_565(fit.ends.end));
    let (low, high) = (fit.levels & LOW_BITS, (fit.levels >> 1) & LOW_BITS);
    // Levels 0, 1, 2 and 3 have the indices 0, 2, 1 and 3. A swap exchanges indices 0 and 1.
    let swapped = if start > end { low ^ LOW_BITS } else { 0 };
    [start.min(end) | start.max(end) << 16, (high ^ swapped) | low << 1]
}
