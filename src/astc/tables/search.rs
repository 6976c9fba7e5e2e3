//! The tables of the `balanced` and `best` kernels.

use std::sync::LazyLock;

use super::block_mode::BlockMode;
use super::budgets::{BUDGETS, budgets};
use super::digits::{DigitCodes, digit_codes};
use super::ladder::{PackedLadder, color_ladder, weight_ladder};
use super::partitions::{PAIR_PATTERNS, PATTERNS, Pattern, distinct_patterns, nearest_patterns};
use super::range::{COLOR_LEVELS, Range, WEIGHT_LEVELS};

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
    pub block_modes: [u32; 72],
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
    tables.digit_codes = digit_codes();
    tables.block_modes = std::array::from_fn(|index| block_mode(index as u32));
    tables.budgets.copy_from_slice(&budgets());
    tables.nearest_patterns.copy_from_slice(&nearest_patterns(&pairs));
    tables
});

/// The block mode field, and above it the weights' length in bits.
fn block_mode(index: u32) -> u32 {
    let (width, height) = [(4, 4), (4, 3), (3, 4)][index as usize / 12 % 3];
    let range = Range::with_levels(WEIGHT_LEVELS[index as usize % 12]);
    let mode = BlockMode { width, height, planes: 1 + index / 36, range };
    mode.field() | mode.weight_bits() << 16
}
