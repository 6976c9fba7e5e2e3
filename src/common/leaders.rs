//! Keeping the lowest of many keys. A key is a cost over what it is the cost of, so ties fall the
//! same way everywhere.

use super::*;

/// What a search starts from, so that its first fit is kept.
pub(crate) const ABOVE_ANY_ERROR: f32 = 1e9;

/// A cost, and in the low `SUBJECT_BITS` what it is the cost of.
#[derive(Clone, Copy)]
pub(crate) struct Key<S: Simd, const SUBJECT_BITS: usize> {
    word: Word<S>,
}

varying!(Key<SUBJECT_BITS> { word });

impl<S: Simd, const SUBJECT_BITS: usize> Key<S, SUBJECT_BITS> {
    const SUBJECT: BitField = BitField::lowest(SUBJECT_BITS as u32);
    const COST: BitField = Self::SUBJECT.next(u32::BITS - SUBJECT_BITS as u32);

    #[inline(always)]
    #[track_caller]
    pub fn new(cost: Word<S>, subject: impl Integer<S>) -> Self {
        Self { word: Self::COST.pack(cost) | Self::SUBJECT.pack(cost.splat(subject)) }
    }

    /// The key of an empty place, which is above all others.
    #[inline(always)]
    pub fn nothing(simd: S) -> Self {
        Self { word: simd.splat(u32::MAX) }
    }

    #[inline(always)]
    pub fn cost(self) -> Word<S> {
        Self::COST.read(self.word)
    }

    #[inline(always)]
    pub fn subject(self) -> Word<S> {
        Self::SUBJECT.read(self.word)
    }

    /// The key where `is_wanted`, and nothing elsewhere.
    #[inline(always)]
    pub fn only_if(self, is_wanted: Flag<S>) -> Self {
        is_wanted.select(self, Self::nothing(self.token()))
    }

    #[inline(always)]
    pub fn differs_from(self, other: Self) -> Flag<S> {
        self.word.ne(other.word)
    }

    /// A key that sorts the other way, for a search in which the highest lead. It is its own
    /// inverse.
    #[inline(always)]
    pub fn inverted(self) -> Self {
        Self { word: !self.word }
    }
}

/// Puts `key` in its place among the lowest so far, which are in order.
#[inline(always)]
pub(crate) fn enter<S: Simd, const SUBJECT_BITS: usize>(
    leaders: &mut [Key<S, SUBJECT_BITS>],
    key: Key<S, SUBJECT_BITS>,
) {
    let mut word = key.word;
    for leader in leaders {
        (leader.word, word) = (word.min(leader.word), word.max(leader.word));
    }
}
