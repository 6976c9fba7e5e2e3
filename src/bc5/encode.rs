//! BC5, which is a BC4 block for red and one for green.

use crate::Quality;
use crate::bc4::fit_channel;
use crate::bc4::pack::pack_channel;
use crate::common::*;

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
