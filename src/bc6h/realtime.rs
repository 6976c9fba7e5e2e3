//! BC6H in one pass, with one region.

use super::endpoints::starting_levels;
use super::one_region::*;
use super::texels::{coarse_block, frame_block};
use crate::common::*;

#[simd]
pub(super) fn encode_block<S: Simd>(floats: &Block<S>, is_signed: bool) -> [Word<S>; 4] {
    let (block, frame) = &frame_block(floats, is_signed);
    let axis = principal_axis(&block_moments(&coarse_block(block, frame)).spread());
    let all = block.splat(ALL_TEXELS);
    let levels = starting_levels(block, all, axis, 15.0, frame.blacks.ne(0), (0.0, 0.0));
    pack_one_region(&fit_one_region(block, frame, levels))
}
