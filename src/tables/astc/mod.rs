//! ASTC's tables for 4x4 blocks, from the Khronos Data Format Specification.

mod block_mode;
mod digits;
mod ladder;
mod range;
mod realtime;

pub(crate) use block_mode::BlockMode;
pub(crate) use digits::{DigitCodes, FIRST_QUINT_CODE};
pub(crate) use ladder::PackedLadder;
pub(crate) use realtime::REALTIME;

#[cfg(test)]
pub(crate) use {
    ladder::color_ladder,
    range::{COLOR_LEVELS, Range},
};
