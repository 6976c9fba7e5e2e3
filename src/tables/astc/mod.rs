//! ASTC's tables for 4x4 blocks, from the Khronos Data Format Specification.

mod block_mode;
pub(crate) mod digits;
pub(crate) mod header;
mod ladder;
#[cfg(feature = "containers")]
pub(crate) mod pattern;
pub(crate) mod range;
mod realtime;

pub(crate) use digits::{DigitCodes, FIRST_QUINT_CODE};
pub(crate) use ladder::PackedLadder;
pub(crate) use realtime::REALTIME;

#[cfg(test)]
pub(crate) use {
    ladder::color_ladder,
    range::{COLOR_LEVELS, Range},
};
