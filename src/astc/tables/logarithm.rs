//! Numbers from 1 to 2^32 in eleven bits that sort as the numbers do: five of a float's exponent
//! and six of its fraction.

use crate::common::*;

pub(crate) const LOGARITHM_BITS: u32 = 11;

const DROPPED_BITS: u32 = FRACTION_BITS - 6;
const ONE: u32 = 1_f32.to_bits();

#[inline(always)]
pub(crate) fn to_logarithm<S: Simd>(number: Float<S>) -> Word<S> {
    (number.to_bits() - ONE) >> DROPPED_BITS
}

/// The same for a plain number.
pub(super) fn plain_logarithm(number: f32) -> u32 {
    (number.to_bits() - ONE) >> DROPPED_BITS
}

#[inline(always)]
pub(crate) fn from_logarithm<S: Simd>(logarithm: Word<S>) -> Float<S> {
    Float::from_bits((logarithm << DROPPED_BITS) + ONE)
}
