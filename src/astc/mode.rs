//! The ways to spend a block's bits.

use super::ladder::{Ladder, load_ladder};
use super::spread::NO_CHANNEL;
use super::tables::SEARCH;
use super::tables::budgets::{Budget, COLOR_RANGE, WEIGHT_RANGE};
use crate::common::*;

/// Weights for all 16 texels, for three rows of four, or for four rows of three.
pub(super) const FULL_GRID: u32 = 0;
pub(super) const THREE_ROWS: u32 = 1;
pub(super) const THREE_COLUMNS: u32 = 2;

/// A recipe's fields after its two ranges: the endpoint class of each of three partitions, whether
/// they share one endpoint mode, the grid, and the channel with the second plane.
const CLASS: BitField = COLOR_RANGE.next(2);
const MATCHED: BitField = CLASS.nth(2).next(1);
const GRID: BitField = MATCHED.next(2);
const CHANNEL: BitField = GRID.next(3);
pub(super) const RECIPE_BITS: u32 = CHANNEL.end();

/// One plane with 16 levels, and endpoints with 256.
const IDLE_RECIPE: u32 =
    WEIGHT_RANGE.pack_plain(8) | COLOR_RANGE.pack_plain(16) | CHANNEL.pack_plain(NO_CHANNEL);

/// A mode in so few bits that it sorts along with its forecast.
#[derive(Clone, Copy)]
pub(super) struct Recipe<S: Simd> {
    word: Word<S>,
}

varying!(Recipe { word });

impl<S: Simd> Recipe<S> {
    /// One partition, without its ranges.
    #[inline(always)]
    pub fn whole(endpoint_class: Word<S>, grid: Word<S>, channel: Word<S>) -> Self {
        Self { word: CLASS.pack(endpoint_class) | GRID.pack(grid) | CHANNEL.pack(channel) }
    }

    /// Several partitions, without their ranges.
    #[inline(always)]
    pub fn split(matched: Flag<S>, [first, second, third]: [Word<S>; 3]) -> Self {
        let classes = CLASS.pack(first) | CLASS.nth(1).pack(second) | CLASS.nth(2).pack(third);
        Self { word: classes | MATCHED.pack(matched.to_word()) | CHANNEL.pack_plain(NO_CHANNEL) }
    }

    /// What a key for it holds, with the ranges of `budget`.
    #[inline(always)]
    pub fn to_subject(self, budget: Budget<S>) -> Word<S> {
        self.word | budget.ranges()
    }

    /// The recipe that a key holds, where it `is_tried`. Elsewhere it is one that a block fits to
    /// no effect, while only its neighbours have something to try.
    #[inline(always)]
    pub fn from_subject(subject: Word<S>, is_tried: Flag<S>) -> Self {
        Self { word: is_tried.select(subject, IDLE_RECIPE) }
    }

    /// The number of a partition's endpoint values, halved, less one.
    #[inline(always)]
    pub fn class(self, partition: usize) -> Word<S> {
        CLASS.nth(partition as u32).read(self.word)
    }
}

/// A recipe, unpacked.
#[derive(Clone, Copy)]
pub(super) struct Mode<S: Simd> {
    /// The place of the weights' range among all that they can have.
    pub weight_range: Word<S>,
    pub weights: Ladder<S>,
    pub colors: Ladder<S>,
    pub matched: Flag<S>,
    pub grid: Word<S>,
    pub channel: Word<S>,
}

#[simd]
pub(super) fn unpack_mode<S: Simd>(recipe: Recipe<S>) -> Mode<S> {
    let tables = &**SEARCH;
    let weight_range = WEIGHT_RANGE.read(recipe.word);
    Mode {
        weight_range,
        weights: load_ladder(weight_range, |row| tables.weight_ladders[row]),
        colors: load_ladder(COLOR_RANGE.read(recipe.word), |row| tables.color_ladders[row]),
        matched: recipe.word.has(MATCHED.pack_plain(1)),
        grid: GRID.read(recipe.word),
        channel: CHANNEL.read(recipe.word),
    }
}
