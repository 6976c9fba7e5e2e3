//! The most promising of many options.
//!
//! A key is a cost in its top 11 bits over 21 bits that say what it is the cost of, so keys sort as
//! plain integers. The cost of [`NOTHING`] is above any error.

use super::spread::leading_bits;
use crate::common::*;

/// The lowest keys so far, in order.
pub(super) type Shortlist<S> = [Word<S>; 8];

#[inline(always)]
pub(super) fn empty_shortlist<S: Simd>(simd: S) -> Shortlist<S> {
    [simd.splat(NOTHING); 8]
}

/// A number from 1 to 2^32 that is stored as five bits of exponent and six of mantissa.
#[inline(always)]
pub(super) fn from_logarithm<S: Simd>(logarithm: Word<S>) -> Float<S> {
    Float::from_bits((logarithm << 17) + 1_f32.to_bits())
}

#[simd]
pub(super) fn make_key<S: Simd>(cost: Float<S>, subject: Word<S>) -> Word<S> {
    ((cost + 1.0).to_bits() - 1_f32.to_bits()) >> 17 << 21 | subject
}

#[inline(always)]
pub(super) fn key_cost<S: Simd>(key: Word<S>) -> Float<S> {
    from_logarithm(key >> 21)
}

/// How far above the best error so far a forecast may be, in sixteenths, for it to be followed up.
/// A pattern's forecast is rougher than a mode's.
pub(super) const MODE_SLACK: f32 = 24.0;
pub(super) const PATTERN_SLACK: f32 = 128.0;

#[simd]
pub(super) fn is_promising<S: Simd>(key: Word<S>, error: Float<S>, slack: f32) -> Flag<S> {
    key_cost(key).le(leading_bits(error) * slack)
}

/// Adds a key, unless it is there already.
#[simd]
pub(super) fn insert<S: Simd>(key: Word<S>, list: &mut Shortlist<S>) {
    let mut added = key;
    for &listed in list.iter() {
        added = listed.eq(key).select(NOTHING, added);
    }
    enter(list, added);
}
