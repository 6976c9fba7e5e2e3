//! ASTC's tables for 4x4 blocks, from the Khronos Data Format Specification.

mod block_mode;
pub(crate) mod budgets;
pub(crate) mod digits;
pub(crate) mod header;
pub(crate) mod ladder;
pub(crate) mod logarithm;
mod partitions;
pub(crate) mod pattern;
pub(crate) mod range;
mod realtime;
mod search;

pub(crate) use digits::{FIRST_QUINT_CODE, QUINT_SHARES, TRIT_SHARES};
pub(crate) use partitions::{NEAREST_PATTERN, PAIR_PATTERNS, PATTERN_BITS, PATTERNS};
pub(crate) use range::Range;
pub(crate) use realtime::{REALTIME, TWO_PLANES, VARIANTS};
pub(crate) use search::SEARCH;

#[cfg(test)]
pub(crate) use {ladder::PackedLadder, ladder::color_ladder, range::COLOR_LEVELS};
