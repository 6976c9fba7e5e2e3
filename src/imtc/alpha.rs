//! Clustering a block's alpha into at most four values.
//!
//! Clusters on a line are runs, so three ascending bounds describe them: a texel belongs to the
//! cluster whose number is the count of bounds below its alpha.

use crate::common::*;

/// A bound that no alpha is above.
const NO_BOUND: f32 = 255.0;

/// The values of the clusters, and each texel's cluster.
#[derive(Clone, Copy)]
pub(super) struct Clusters<S: Simd> {
    pub values: Vec4<S>,
    pub levels: Plane<S>,
}

varying!(Clusters { values, levels });

/// It stays under 255, so that transparent and opaque never merge.
pub(super) fn alpha_threshold(settings: &Settings) -> f32 {
    settings.alpha_threshold.min(254) as f32
}

/// Whether every alpha is within `threshold` of the lowest or of the highest.
#[simd]
pub(super) fn fits_two_clusters<S: Simd>(alpha: Plane<S>, threshold: f32) -> Flag<S> {
    (alpha - alpha.lowest()).min(-alpha + alpha.highest()).highest().le(threshold)
}

/// The bounds of one cluster, or of two that part at the middle of the range.
#[simd]
pub(super) fn simple_bounds<S: Simd>(alpha: Plane<S>, has_two: Flag<S>) -> Vec4<S> {
    let middle = (0.5 * (alpha.lowest() + alpha.highest())).floor();
    vec4(has_two.select(middle, NO_BOUND), NO_BOUND, NO_BOUND, NO_BOUND)
}

/// The paper's clustering: each cluster takes all within `threshold` of the lowest alpha that is
/// left. Four clusters hold the block if the last bound is not below the highest alpha.
#[simd]
pub(super) fn greedy_bounds<S: Simd>(alpha: Plane<S>, threshold: Float<S>) -> Vec4<S> {
    let first = alpha.lowest() + threshold;
    let second = lowest_above(alpha, first) + threshold;
    let third = lowest_above(alpha, second) + threshold;
    vec4(first, second, third, lowest_above(alpha, third) + threshold).min(NO_BOUND)
}

/// At least 256 if there is none.
#[simd]
fn lowest_above<S: Simd>(alpha: Plane<S>, bound: Float<S>) -> Float<S> {
    (alpha + alpha.below(bound + 1.0) * 256.0).lowest()
}

/// Each cluster's value is its mean. An empty one gets the least alpha that it could have held, so
/// that the values ascend.
#[simd]
pub(super) fn cluster_alpha<S: Simd>(alpha: Plane<S>, bounds: Vec4<S>) -> Clusters<S> {
    let (first, second, third) =
        (alpha.above(bounds[0]), alpha.above(bounds[1]), alpha.above(bounds[2]));
    let counts_above = vec4(alpha.splat(16.0), first.sum(), second.sum(), third.sum());
    let sums_above = vec4(alpha.sum(), first.dot(alpha), second.dot(alpha), third.dot(alpha));
    let counts = counts_above - vec4(counts_above[1], counts_above[2], counts_above[3], 0.0);
    let sums = sums_above - vec4(sums_above[1], sums_above[2], sums_above[3], 0.0);
    let floors = (vec4(alpha.splat(-1.0), bounds[0], bounds[1], bounds[2]) + 1.0).min(255.0);
    let means = (sums * 2.0 + counts).zip(counts.max(1.0) * 2.0, small_quotient);
    Clusters { values: means.max(floors), levels: first + second + third }
}
