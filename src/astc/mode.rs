//! The ways to spend a block's bits.

use super::ladder::{Ladder, load_ladder};
use super::spread::NO_CHANNEL;
use super::tables::SEARCH;
use crate::common::*;

/// Weights for all 16 texels, for three rows of four, or for four rows of three.
pub(super) const FULL_GRID: u32 = 0;
pub(super) const THREE_ROWS: u32 = 1;
pub(super) const THREE_COLUMNS: u32 = 2;

/// A mode in 21 bits, so that it sorts along with its forecast. From the low bits: the ranges of
/// weights (4) and endpoints (5), each partition's endpoint class (3 x 2), whether they share one
/// endpoint mode (1), the grid (2), and the channel with the second plane (3).
pub(super) type Recipe<S> = Word<S>;

/// What a block fits, to no effect, while only its neighbours have something to try.
pub(super) const IDLE_RECIPE: u32 = NO_CHANNEL << 18 | 16 << 4 | 8;

#[simd]
pub(super) fn whole_recipe<S: Simd>(
    endpoint_class: Word<S>,
    grid: Word<S>,
    channel: Word<S>,
) -> Recipe<S> {
    endpoint_class << 9 | grid << 16 | channel << 18
}

#[simd]
pub(super) fn split_recipe<S: Simd>(matched: Flag<S>, classes: [Word<S>; 3]) -> Recipe<S> {
    let classes = classes[0] << 9 | classes[1] << 11 | classes[2] << 13;
    classes | matched.to_word() << 15 | NO_CHANNEL << 18
}

/// The number of a partition's endpoint values, halved, less one.
#[simd]
pub(super) fn recipe_class<S: Simd>(recipe: Recipe<S>, partition: usize) -> Word<S> {
    recipe >> (9 + 2 * partition as u32) & 3
}

/// A recipe, unpacked.
#[derive(Clone, Copy)]
pub(super) struct Mode<S: Simd> {
    pub weights: Ladder<S>,
    pub colors: Ladder<S>,
    pub matched: Flag<S>,
    pub grid: Word<S>,
    pub channel: Word<S>,
}

#[simd]
pub(super) fn unpack_mode<S: Simd>(recipe: Recipe<S>) -> Mode<S> {
    let tables = &**SEARCH;
    Mode {
        weights: load_ladder(recipe & 15, |row| tables.weight_ladders[row]),
        colors: load_ladder(recipe >> 4 & 31, |row| tables.color_ladders[row]),
        matched: recipe.has(1 << 15),
        grid: recipe >> 16 & 3,
        channel: recipe >> 18 & 7,
    }
}
