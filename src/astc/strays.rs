//! What does not fit in: texels off a line, and texels in another cluster than their partition.

use super::spread::Residuals;
use crate::common::*;

/// The direction in which the texels stray most from a line along `axis`: one step of power
/// iteration, from the channel that fits the others least.
#[simd]
pub(super) fn stray_direction<S: Simd>(
    spread: &Matrix<S, 4>,
    left: &Residuals<S>,
    axis: Vec4<S>,
) -> Vec4<S> {
    let seed = narrow(reject(only_channel(lowest_channel(left.without_channel)), axis), 8);
    narrow(reject(narrow(narrow_matrix(spread, 13).transform(seed), 8), axis), 8)
}

/// How many texels of a partition's `mask` are on another side of `cluster` than most of them.
#[inline(always)]
pub(super) fn strays<S: Simd>(cluster: Word<S>, mask: u32) -> Word<S> {
    let inside = (cluster & mask).count_ones();
    inside.min(mask.count_ones() - inside)
}
