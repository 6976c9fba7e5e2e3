//! BC5, which is a BC4 block for red and one for green.

use super::bc4::fit_channel;
use super::bc4::pack::pack_channel;
use super::common::*;
use crate::Quality;
use crate::kernel::Settings;

#[simd]
pub(crate) fn encode_block<S: Simd>(
    block: &Block<S>,
    _settings: &Settings,
    quality: Quality,
    top: f32,
) -> [Word<S>; 4] {
    let red = pack_channel(&fit_channel(block[R], top, true, quality), top);
    let green = pack_channel(&fit_channel(block[G], top, true, quality), top);
    [red[0], red[1], green[0], green[1]]
}
