//! What Zstandard will spend on a block, and how much error a bit is worth.

use super::fit::Target;
use super::scheme::*;
use crate::common::*;

/// What it costs to carry on the match with which the block before ended.
const JOIN_BITS: u32 = 2;

/// Levels that seldom change along a row make common bytes. They cost this many 64ths of their size,
/// and as many more for each change.
const STEADY_SHARE: u32 = 36;
const CHANGE_SHARE: u32 = 4;

/// A bit's price is `(variance + FLAT_VARIANCE) / (variance + BUSY_VARIANCE)` of the whole, with the
/// variance of a channel in 16ths. Detail hides an error that a smooth area shows.
const FLAT_VARIANCE: f32 = 6.0;
const BUSY_VARIANCE: f32 = 72.0;
const MOST_VARIANCE: u32 = 1 << 15;

/// The last match before a block: whether it reaches up to the block, and its distance in cells.
pub(super) const IS_OPEN: BitField = BitField::lowest(1);
pub(super) const DISTANCE: BitField = IS_OPEN.next(31);

/// The bits of a match that starts within a block, and of one that starts with it.
#[inline(always)]
pub(super) fn match_bits<S: Simd, const C: usize, K: Scheme<C>>(
    last_match: Word<S>,
    distance: u32,
) -> [Word<S>; 2] {
    let repeats = DISTANCE.read(last_match).eq(distance);
    let bits = repeats.select(K::TUNING.repeat_bits, K::TUNING.match_bits);
    [bits, (repeats & IS_OPEN.read(last_match).ne(0)).select(JOIN_BITS, bits)]
}

/// The bits of a part's levels if they match nothing.
#[inline(always)]
pub(super) fn tail_bits<S: Simd, const C: usize, K: Scheme<C>>(
    part: &Part<S, C>,
    levels: [Word<S>; 2],
) -> Word<S> {
    let mut changes = part.mask.splat(0);
    for half in levels {
        let steps = half ^ half >> 4;
        changes =
            changes + ((steps | steps >> 1 | steps >> 2 | steps >> 3) & 0x111_1111).count_ones();
    }
    let size = part.mask.count_ones() * part.steps.to_word().count_ones();
    let likely = (size * (changes * CHANGE_SHARE + STEADY_SHARE)) >> 6;
    size.min((levels[0] | levels[1]).eq(0).select(K::TUNING.flat_bits, likely))
}

/// The share of `price` that holds for this block.
#[simd]
pub(super) fn bit_price<S: Simd, const C: usize>(target: &Target<S, C>, price: u32) -> Word<S> {
    let colours = &target.texels.0[..C.min(3)];
    let mut spread = target.splat(0);
    for plane in colours {
        spread = spread + (16.0 * plane.dot(*plane) - plane.sum() * plane.sum()).to_word();
    }
    let (variance, count) = ((spread >> 4).min(MOST_VARIANCE).to_float(), colours.len() as f32);
    let share =
        quotient((variance + count * FLAT_VARIANCE) * 256.0, variance + count * BUSY_VARIANCE);
    ((share.to_word() * price) >> 8).max(1)
}
