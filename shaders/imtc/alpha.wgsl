// Clustering a block's alpha into at most four values. Three ascending bounds describe the
// clusters: a texel belongs to the one whose number is the count of bounds below its alpha.

// A bound that no alpha is above.
const NO_BOUND = 255.0;

// The values of the clusters, and each texel's cluster.
struct Clusters {
    values: vec4f,
    levels: Plane,
}

// It stays under 255, so that transparent and opaque never merge.
fn alpha_threshold(settings: Settings) -> f32 {
    return f32(min(settings.alpha_threshold, 254u));
}

// Whether every alpha is within `threshold` of the lowest or of the highest.
fn fits_two_clusters(alpha: Plane, threshold: f32) -> bool {
    return highest(min_plane(alpha - splat(lowest(alpha)), splat(highest(alpha)) - alpha)) <= threshold;
}

// The bounds of one cluster, or of two that part at the middle of the range.
fn simple_bounds(alpha: Plane, has_two: bool) -> vec4f {
    let middle = floor(0.5 * (lowest(alpha) + highest(alpha)));
    return vec4f(select(NO_BOUND, middle, has_two), NO_BOUND, NO_BOUND, NO_BOUND);
}

// Each cluster takes all within `threshold` of the lowest alpha that is left. Four clusters hold
// the block if the last bound is not below the highest alpha.
fn greedy_bounds(alpha: Plane, threshold: f32) -> vec4f {
    let first = lowest(alpha) + threshold;
    let second = lowest_above(alpha, first) + threshold;
    let third = lowest_above(alpha, second) + threshold;
    return min(vec4f(first, second, third, lowest_above(alpha, third) + threshold), vec4f(NO_BOUND));
}

// At least 256 if there is none.
fn lowest_above(alpha: Plane, bound: f32) -> f32 {
    return lowest(alpha + below(alpha, splat(bound + 1.0)) * 256.0);
}

// Each cluster's value is its mean. An empty one gets the least alpha that it could have held, so
// that the values ascend.
fn cluster_alpha(alpha: Plane, bounds: vec4f) -> Clusters {
    let first = below(splat(bounds.x), alpha);
    let second = below(splat(bounds.y), alpha);
    let third = below(splat(bounds.z), alpha);
    let counts_above = vec4f(16.0, sum(first), sum(second), sum(third));
    let sums_above = vec4f(sum(alpha), inner(first, alpha), inner(second, alpha), inner(third, alpha));
    let counts = counts_above - vec4f(counts_above.yzw, 0.0);
    let sums = sums_above - vec4f(sums_above.yzw, 0.0);
    let floors = min(vec4f(-1.0, bounds.xyz) + 1.0, vec4f(255));
    // `small_quotient` in each lane.
    let means = floor((2.0 * sums + counts + 0.5) / (2.0 * max(counts, vec4f(1))));
    return Clusters(max(means, floors), first + second + third);
}
