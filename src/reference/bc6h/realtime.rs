//! BC6H in one pass, with one region.

use super::one_region::*;
use super::texels::frame_block;
use crate::reference::common::*;

#[inline(always)]
pub(super) fn encode_block(floats: &Block, is_signed: bool) -> [u32; 4] {
    let (block, frame) = frame_block(floats, is_signed);
    pack_one_region(&fit_one_region(&block, &frame, one_region_levels(&block, &frame, (0.0, 0.0))))
}
