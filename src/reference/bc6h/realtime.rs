//! BC6H in one pass, with one region.

use super::endpoints::starting_levels;
use super::one_region::*;
use super::texels::{coarse_block, frame_block};
use crate::reference::common::*;

#[inline(always)]
pub(super) fn encode_block(floats: &Block, is_signed: bool) -> [u32; 4] {
    let (block, frame) = frame_block(floats, is_signed);
    let coarse = coarse_block(&block, &frame);
    let axis = principal_axis(&covariance(&coarse, channel_sums(&coarse)));
    let levels = starting_levels(&block, WHOLE_BLOCK, axis, 15.0, frame.blacks != 0, (0.0, 0.0));
    pack_one_region(&fit_one_region(&block, &frame, levels))
}
