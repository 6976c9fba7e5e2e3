//! BC4, which is the red channel.

use super::fit_channel;
use super::pack::pack_channel;
use crate::Quality;
use crate::kernel::Settings;
use crate::reference::common::Block;

#[inline(always)]
pub(crate) fn encode_block(
    block: &Block,
    _settings: &Settings,
    quality: Quality,
    top: f32,
) -> [u32; 2] {
    pack_channel(&fit_channel(block.r, top, true, quality), top)
}
