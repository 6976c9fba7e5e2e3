//! The tables of the `balanced` and `best` kernels.

use std::sync::LazyLock;

use super::block_mode::BlockMode;
use super::budgets::{BUDGETS, budgets};
use super::digits::{DIGIT_CODES, DigitCodes};
use super::ladder::{PackedLadder, color_ladder, weight_ladder};
use super::partitions::{PAIR_PATTERNS, PATTERNS, Pattern, distinct_patterns, nearest_patterns};
use super::range::{COLOR_LEVELS, Range, WEIGHT_LEVELS};

/// The width and the height of each grid, by its number.
pub(crate) const GRIDS: [(u32, u32); 3] = [(4, 4), (4, 3), (3, 4)];

/// It matches `Tables` in `shaders/astc/tables.wgsl`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct SearchTables {
    pub weight_ladders: [PackedLadder; WEIGHT_LEVELS.len()],
    pub color_ladders: [PackedLadder; COLOR_LEVELS.len()],
    /// Those with two partitions, then those with three.
    pub patterns: [Pattern; PATTERNS],
    pub digit_codes: DigitCodes,
    /// By number of planes, grid and weight range.
    pub block_modes: [u32; 2 * GRIDS.len() * WEIGHT_LEVELS.len()],
    pub budgets: [u32; BUDGETS],
    pub nearest_patterns: [u32; 1 << 16],
}

pub(crate) static SEARCH: LazyLock<Box<SearchTables>> = LazyLock::new(|| {
    // It is too large to pass through the stack.
    let mut tables = bytemuck::zeroed_box::<SearchTables>();
    tables.weight_ladders = WEIGHT_LEVELS.map(Range::with_levels).map(weight_ladder);
    tables.color_ladders = COLOR_LEVELS.map(Range::with_levels).map(color_ladder);
    let pairs = distinct_patterns(2);
    tables.patterns[..PAIR_PATTERNS].copy_from_slice(&pairs);
    tables.patterns[PAIR_PATTERNS..].copy_from_slice(&distinct_patterns(3));
    tables.digit_codes = *DIGIT_CODES;
    tables.block_modes = std::array::from_fn(block_mode_entry);
    tables.budgets.copy_from_slice(&budgets());
    tables.nearest_patterns.copy_from_slice(&nearest_patterns(&pairs));
    tables
});

fn block_mode_entry(index: usize) -> u32 {
    let layout = index / WEIGHT_LEVELS.len();
    let ((width, height), planes) = (GRIDS[layout % GRIDS.len()], 1 + layout / GRIDS.len());
    let range = Range::with_levels(WEIGHT_LEVELS[index % WEIGHT_LEVELS.len()]);
    BlockMode { width, height, planes: planes as u32, range }.entry()
}
