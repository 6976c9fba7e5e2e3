//! ASTC's tables for 4x4 blocks, from the Khronos Data Format Specification.

mod block_mode;
mod budgets;
pub(crate) mod digits;
pub(crate) mod header;
mod ladder;
mod partitions;
pub(crate) mod pattern;
pub(crate) mod range;
mod realtime;
mod search;

pub(crate) use budgets::{CHOICES, MOST_PAIRS, RATIOS};
pub(crate) use digits::FIRST_QUINT_CODE;
pub(crate) use ladder::PackedLadder;
pub(crate) use partitions::{PAIR_PATTERNS, PATTERNS};
pub(crate) use range::Range;
pub(crate) use realtime::REALTIME;
pub(crate) use search::SEARCH;

#[cfg(test)]
pub(crate) use {ladder::color_ladder, range::COLOR_LEVELS};
