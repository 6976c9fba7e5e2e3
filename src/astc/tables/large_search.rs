//! The tables of the `balanced` and `best` kernels for blocks of 5x5 and more.

use std::sync::LazyLock;

use super::block_mode::{BlockMode, MOST_WEIGHTS};
use super::budgets::{LARGE_FRAMES, RATIOS, large_budgets};
use super::digits::{DIGIT_CODES, DigitCodes};
use super::footprint::{Footprint, PerFootprint};
use super::header::MOST_PAIRS;
use super::infill::{Shares, shares};
use super::ladder::{PackedLadder, color_ladder, weight_ladder};
use super::large_patterns::{SEEDS, large_patterns};
use super::range::{COLOR_LEVELS, Range, WEIGHT_LEVELS};
use crate::common::MOST_SIDE;

/// But for its last field, it matches `Tables` in `shaders/astc/large/tables.wgsl`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct LargeTables {
    pub shares: Shares,
    pub budgets: [u32; LARGE_FRAMES.len() * MOST_PAIRS * MOST_WEIGHTS as usize * RATIOS],
    /// From 0 those with two partitions, and from [`SEEDS`] those with three.
    pub patterns: [[u32; 4]; 2 * SEEDS],
    pub pair_masks: [u32; SEEDS],
    pub triple_masks: [[u32; 2]; SEEDS],
    pub weight_ladders: [PackedLadder; WEIGHT_LEVELS.len()],
    pub color_ladders: [PackedLadder; COLOR_LEVELS.len()],
    digit_codes: DigitCodes,
    /// By number of planes, height, width and weight range.
    pub block_modes: [u32; 2 * MOST_SIDE * MOST_SIDE * WEIGHT_LEVELS.len()],
    /// How many patterns there are with two partitions, and with three. It fills WGSL's padding.
    pub pattern_counts: [u32; 2],
}

pub(crate) fn large_tables(footprint: Footprint) -> &'static LargeTables {
    static BUDGETS: LazyLock<Vec<u32>> = LazyLock::new(large_budgets);
    static TABLES: PerFootprint<Box<LargeTables>> = PerFootprint::new();
    TABLES.get(footprint, |footprint| {
        // It is too large to pass through the stack.
        let mut tables = bytemuck::zeroed_box::<LargeTables>();
        tables.shares = shares(footprint);
        let [pairs, triples] = [2, 3].map(|partitions| large_patterns(footprint, partitions));
        for (index, pair) in pairs.iter().enumerate() {
            (tables.patterns[index], tables.pair_masks[index]) = (pair.entry, pair.masks[0]);
        }
        for (index, triple) in triples.iter().enumerate() {
            tables.patterns[SEEDS + index] = triple.entry;
            tables.triple_masks[index] = triple.masks;
        }
        tables.pattern_counts = [pairs.len() as u32, triples.len() as u32];
        tables.weight_ladders = WEIGHT_LEVELS.map(Range::with_levels).map(weight_ladder);
        tables.color_ladders = COLOR_LEVELS.map(Range::with_levels).map(color_ladder);
        tables.digit_codes = *DIGIT_CODES;
        tables.block_modes = std::array::from_fn(block_mode_entry);
        tables.budgets.copy_from_slice(&BUDGETS);
        tables
    })
}

/// Zero for a grid that no block can have.
fn block_mode_entry(index: usize) -> u32 {
    let (grid, side) = ((index / WEIGHT_LEVELS.len()) as u32, MOST_SIDE as u32);
    let (width, height, planes) = (grid % side + 1, grid / side % side + 1, grid / side / side + 1);
    let range = Range::with_levels(WEIGHT_LEVELS[index % WEIGHT_LEVELS.len()]);
    let exists = width.min(height) >= 2 && width * height * planes <= MOST_WEIGHTS;
    if exists { BlockMode { width, height, planes, range }.entry() } else { 0 }
}
