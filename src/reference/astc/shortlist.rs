//! The most promising of many options, without an array that is indexed by a variable.
//!
//! A key is a cost in its top 11 bits over 21 bits that say what it is the cost of, so keys sort as
//! plain integers, and ties fall the same way everywhere.

/// The key of an empty place. Its cost is above any error.
pub(super) const NOTHING: u32 = u32::MAX;

/// The lowest keys so far, in order.
#[derive(Clone, Copy)]
pub(super) struct Shortlist(pub [u32; 8]);

pub(super) const EMPTY_SHORTLIST: Shortlist = Shortlist([NOTHING; 8]);

/// A number from 1 to 2^32 that is stored as five bits of exponent and six of mantissa.
#[inline(always)]
pub(super) fn from_logarithm(logarithm: u32) -> f32 {
    f32::from_bits((logarithm << 17) + 1_f32.to_bits())
}

#[inline(always)]
pub(super) fn make_key(cost: f32, subject: u32) -> u32 {
    ((cost + 1.0).to_bits() - 1_f32.to_bits()) >> 17 << 21 | subject
}

#[inline(always)]
pub(super) fn key_cost(key: u32) -> f32 {
    from_logarithm(key >> 21)
}

/// Whether a forecast is near enough to the best `error` so far to be worth a fit. Costs are in
/// sixteenths, so that is within a factor of two.
#[inline(always)]
pub(super) fn is_promising(key: u32, error: f32) -> bool {
    key_cost(key) <= 32.0 * error
}

/// Adds a key, unless it is there already.
#[inline(always)]
pub(super) fn insert(list: &mut Shortlist, mut key: u32) {
    if key < list.0[7] && !list.0.contains(&key) {
        for place in &mut list.0 {
            (*place, key) = (key.min(*place), key.max(*place));
        }
    }
}
