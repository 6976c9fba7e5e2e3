//! ASTC's tables, from the Khronos Data Format Specification.

pub(crate) mod block_mode;
pub(crate) mod budgets;
pub(crate) mod digits;
pub(crate) mod footprint;
pub(crate) mod header;
pub(crate) mod infill;
pub(crate) mod ladder;
pub(crate) mod large_patterns;
pub(crate) mod large_search;
pub(crate) mod logarithm;
mod partitions;
pub(crate) mod pattern;
pub(crate) mod plans;
pub(crate) mod range;
mod realtime;
mod search;

pub(crate) use digits::{DIGIT_CODES, FIRST_QUINT_CODE, QUINT_SHARES, TRIT_SHARES};
pub(crate) use partitions::{NEAREST_PATTERN, PAIR_PATTERNS, PATTERN_BITS, PATTERNS};
pub(crate) use range::Range;
pub(crate) use realtime::{REALTIME, TWO_PLANES, VARIANTS};
pub(crate) use search::{GRIDS, SEARCH};

#[cfg(test)]
pub(crate) use {ladder::PackedLadder, ladder::color_ladder, range::COLOR_LEVELS};
