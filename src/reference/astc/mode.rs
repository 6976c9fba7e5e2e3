//! The ways to spend a block's bits.

use super::ladder::{Ladder, unpack_ladder};
use super::spread::NO_CHANNEL;
use crate::tables::astc::SEARCH;

/// Weights for all 16 texels, for three rows of four, or for four rows of three.
pub(super) const FULL_GRID: u32 = 0;
pub(super) const THREE_ROWS: u32 = 1;
pub(super) const THREE_COLUMNS: u32 = 2;

/// A mode in 21 bits, so that it sorts along with its forecast. From the low bits: the ranges of
/// weights (4) and endpoints (5), each partition's endpoint class (3 x 2), whether they share one
/// endpoint mode (1), the grid (2), and the channel with the second plane (3).
#[derive(Clone, Copy, Debug)]
pub(super) struct Recipe(pub u32);

#[inline(always)]
pub(super) fn whole_recipe(endpoint_class: u32, grid: u32, channel: u32) -> Recipe {
    Recipe(endpoint_class << 9 | grid << 16 | channel << 18)
}

#[inline(always)]
pub(super) fn split_recipe(classes: [u32; 3], matched: bool) -> Recipe {
    let classes = classes[0] << 9 | classes[1] << 11 | classes[2] << 13;
    Recipe(classes | u32::from(matched) << 15 | NO_CHANNEL << 18)
}

/// The number of a partition's endpoint values, halved, less one.
#[inline(always)]
pub(super) fn recipe_class(recipe: Recipe, partition: u32) -> u32 {
    recipe.0 >> (9 + 2 * partition) & 3
}

/// A recipe, unpacked.
#[derive(Clone, Copy)]
pub(super) struct Mode {
    pub weights: Ladder,
    pub colors: Ladder,
    pub matched: bool,
    pub grid: u32,
    pub channel: u32,
}

#[inline(always)]
pub(super) fn unpack_mode(recipe: Recipe) -> Mode {
    let (tables, Recipe(bits)) = (&*SEARCH, recipe);
    Mode {
        weights: unpack_ladder(tables.weight_ladders[bits as usize & 15]),
        colors: unpack_ladder(tables.color_ladders[bits as usize >> 4 & 31]),
        matched: bits >> 15 & 1 == 1,
        grid: bits >> 16 & 3,
        channel: bits >> 18 & 7,
    }
}
