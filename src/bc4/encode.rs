//! BC4, which is the red channel.

use super::fit_channel;
use super::pack::pack_channel;
use crate::Quality;
use crate::common::*;

#[simd]
pub(crate) fn encode_block<S: Simd>(
    block: &Block<S>,
    _settings: &Settings,
    quality: Quality,
    top: f32,
) -> [Word<S>; 2] {
    pack_channel(&fit_channel(block[R], top, true, quality), top)
}
