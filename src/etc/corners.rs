//! Trying the planar corners around the least-squares ones, against what a decoder makes of them.

use super::palette::NO_FIT;
use super::planar::*;
use crate::common::*;

#[simd]
fn plane_error<S: Simd>(values: &Plane<S>, [origin, across, down]: [Float<S>; 3]) -> Float<S> {
    let columns = values.splat(std::array::from_fn::<_, 16, _>(|texel| (texel % 4) as f32 / 4.0));
    let rows = values.splat(std::array::from_fn::<_, 16, _>(|texel| (texel / 4) as f32 / 4.0));
    let decoded = (columns * across + rows * down + (origin + 0.5)).floor().clamp(0.0, 255.0);
    let errors = decoded - *values;
    errors.dot(errors)
}

/// The best of `count` codes for each corner, and their error. The channels do not depend on each
/// other, so each keeps its own best.
#[simd]
pub(super) fn fit_corners<S: Simd>(
    block: &Block<S, 3>,
    slopes: &Slopes<S>,
    count: u32,
) -> (Matrix<S, 3>, Float<S>) {
    // A channel without a slope gets none, or a flat area would show its blocks.
    let sloped = slopes.across.abs().max(slopes.down.abs()).above(0.0);
    let first = planar_codes(slopes, sloped * (0.5 - 0.5 * count as f32));
    let (mut best, mut least) = (first.0, block.splat([NO_FIT; 3]));
    for turn in 0..count.pow(3) {
        let offset = |corner: usize| (turn / count.pow(corner as u32) % count) as f32;
        let codes = storable(&Matrix::from_fn(block.token(), |i| first[i] + sloped * offset(i)));
        let rises = Matrix(planar_rises(&codes));
        for channel in 0..3 {
            let error = plane_error(&block[channel], rises.row(channel).0);
            for (kept, corner) in best.iter_mut().zip(&codes.0) {
                kept[channel] = error.lt(least[channel]).select(corner[channel], kept[channel]);
            }
            least[channel] = least[channel].min(error);
        }
    }
    (Matrix(best), least.sum())
}
