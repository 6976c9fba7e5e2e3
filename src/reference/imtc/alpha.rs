//! Clustering a block's alpha into at most four values.
//!
//! Clusters on a line are runs, so three ascending bounds describe them: a texel belongs to the
//! cluster whose number is the count of bounds below its alpha.

use crate::kernel::Settings;
use crate::reference::common::*;

/// A bound that no alpha is above.
const NO_BOUND: f32 = 255.0;

/// The values of the clusters, and each texel's cluster.
#[derive(Clone, Copy)]
pub(super) struct Clusters {
    pub values: Vec4,
    pub levels: Plane,
}

/// It stays under 255, so that transparent and opaque never merge.
#[inline(always)]
pub(super) fn alpha_threshold(settings: &Settings) -> f32 {
    settings.alpha_threshold.min(254) as f32
}

/// Whether every alpha is within `threshold` of the lowest or of the highest.
#[inline(always)]
pub(super) fn fits_two_clusters(alpha: Plane, threshold: f32) -> bool {
    (alpha - alpha.lowest()).min(-alpha + alpha.highest()).highest() <= threshold
}

/// The bounds of one cluster, or of two that part at the middle of the range.
#[inline(always)]
pub(super) fn simple_bounds(alpha: Plane, has_two: bool) -> Vec4 {
    let middle = (0.5 * (alpha.lowest() + alpha.highest())).floor();
    vec4(if has_two { middle } else { NO_BOUND }, NO_BOUND, NO_BOUND, NO_BOUND)
}

/// The paper's clustering: each cluster takes all within `threshold` of the lowest alpha that is
/// left. Four clusters hold the block if the last bound is not below the highest alpha.
#[inline(always)]
pub(super) fn greedy_bounds(alpha: Plane, threshold: f32) -> Vec4 {
    let first = alpha.lowest() + threshold;
    let second = lowest_above(alpha, first) + threshold;
    let third = lowest_above(alpha, second) + threshold;
    vec4(first, second, third, lowest_above(alpha, third) + threshold).min(NO_BOUND)
}

/// At least 256 if there is none.
#[inline(always)]
fn lowest_above(alpha: Plane, bound: f32) -> f32 {
    (alpha + alpha.below(bound + 1.0) * 256.0).lowest()
}

/// Each cluster's value is its mean. An empty one gets the least alpha that it could have held, so
/// that the values ascend.
#[inline(always)]
pub(super) fn cluster_alpha(alpha: Plane, bounds: Vec4) -> Clusters {
    let first = Plane::splat(bounds[0]).below(alpha);
    let second = Plane::splat(bounds[1]).below(alpha);
    let third = Plane::splat(bounds[2]).below(alpha);
    let counts_above = vec4(16.0, first.sum(), second.sum(), third.sum());
    let sums_above = vec4(alpha.sum(), first.dot(alpha), second.dot(alpha), third.dot(alpha));
    let counts = counts_above - vec4(counts_above[1], counts_above[2], counts_above[3], 0.0);
    let sums = sums_above - vec4(sums_above[1], sums_above[2], sums_above[3], 0.0);
    let floors = (vec4(-1.0, bounds[0], bounds[1], bounds[2]) + 1.0).min(255.0);
    let divisors = counts.max(1.0) * 2.0;
    let means = Vec4::from_fn(|i| small_quotient(2.0 * sums[i] + counts[i], divisors[i]));
    Clusters { values: means.max(floors), levels: first + second + third }
}
