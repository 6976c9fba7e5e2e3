//! The most promising of many options, without an array that is indexed by a variable.
//!
//! A key is a cost in its top 11 bits over 21 bits that say what it is the cost of, so keys sort as
//! plain integers, and ties fall the same way everywhere.

use super::spread::leading_bits;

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

/// How far above the best error so far a forecast may be, in sixteenths, for it to be followed up.
/// A pattern's forecast is rougher than a mode's.
pub(super) const MODE_SLACK: f32 = 24.0;
pub(super) const PATTERN_SLACK: f32 = 128.0;

#[inline(always)]
pub(super) fn is_promising(key: u32, error: f32, slack: f32) -> bool {
    key_cost(key) <= leading_bits(error) * slack
}

/// Adds a key, unless it is there already.
#[inline(always)]
pub(super) fn insert(list: &mut Shortlist, key: u32) {
    // Without a branch, which would be mispredicted, this is a few vector operations.
    let [a, b, c, d, e, f, g, _] = list.0;
    let is_listed = list.0.iter().fold(false, |found, &listed| found | (listed == key));
    let added = if is_listed { NOTHING } else { key };
    for (place, before) in list.0.iter_mut().zip([0, a, b, c, d, e, f, g]) {
        *place = added.max(before).min(*place);
    }
}
