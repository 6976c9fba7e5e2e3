//! The most promising of many options.

use super::mode::RECIPE_BITS;
use super::spread::leading_bits;
use super::tables::budgets::LOSS_PARTS;
use super::tables::logarithm::*;
use crate::common::*;

/// The logarithm of a cost, over a recipe or a pattern. That of [`Key::nothing`] is above any
/// error.
pub(super) type Forecast<S> = Key<S, { RECIPE_BITS as usize }>;

const _: () = assert!(RECIPE_BITS + LOGARITHM_BITS == u32::BITS);

/// The most that one part of a cost counts for, so that sums stay exact. As a class's `detour`, it
/// rules the class out.
pub(super) const DEAREST: f32 = EXACT_LIMIT / 8.0;

pub(super) const SHORTLIST_LENGTH: usize = 8;

/// The lowest keys so far, in order.
pub(super) type Shortlist<S> = [Forecast<S>; SHORTLIST_LENGTH];

#[inline(always)]
pub(super) fn empty_shortlist<S: Simd>(simd: S) -> Shortlist<S> {
    [Key::nothing(simd); SHORTLIST_LENGTH]
}

#[simd]
pub(super) fn make_key<S: Simd>(cost: Float<S>, subject: Word<S>) -> Forecast<S> {
    Key::new(to_logarithm(cost + 1.0), subject)
}

#[inline(always)]
pub(super) fn key_cost<S: Simd>(key: Forecast<S>) -> Float<S> {
    from_logarithm(key.cost())
}

#[simd]
pub(super) fn rounding_cost<S: Simd>(amount: Float<S>, loss: Float<S>) -> Float<S> {
    (amount * loss * (1.0 / LOSS_PARTS)).floor().min(DEAREST)
}

/// How far above the best error so far a forecast may be, in sixteenths, for it to be followed up.
/// A pattern's forecast is rougher than a mode's.
pub(super) const MODE_SLACK: f32 = 24.0;
pub(super) const PATTERN_SLACK: f32 = 128.0;

#[simd]
pub(super) fn is_promising<S: Simd>(key: Forecast<S>, error: Float<S>, slack: f32) -> Flag<S> {
    key_cost(key).le(leading_bits(error) * slack)
}

/// Adds a key, unless it is there already.
#[simd]
pub(super) fn insert<S: Simd>(key: Forecast<S>, list: &mut Shortlist<S>) {
    let mut added = key;
    for &listed in list.iter() {
        added = added.only_if(key.differs_from(listed));
    }
    enter(list, added);
}
