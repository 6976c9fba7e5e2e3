//! Keeping the lowest of many keys. A key is a cost over what it is the cost of, so ties fall the
//! same way everywhere.

use super::*;

/// The key of an empty place.
pub(crate) const NOTHING: u32 = u32::MAX;

/// Puts `key` in its place among the lowest so far, which are in order.
#[inline(always)]
pub(crate) fn enter<S: Simd>(leaders: &mut [Word<S>], mut key: Word<S>) {
    for leader in leaders {
        (*leader, key) = (key.min(*leader), key.max(*leader));
    }
}
