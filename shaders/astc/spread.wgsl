// What a covariance says about a block's error, without an eigenvector. The 2x2 minors on its
// diagonal add up to the sum of its eigenvalues' pairwise products. Divided by the trace, that is
// close to the squared distance of the texels from their principal axis.

// In place of the channel that has the second plane, where there is one plane.
const NO_CHANNEL = 4u;

// Squared distances from the principal axis, in the units of the covariance.
struct Residuals {
    all_channels: f32,
    // With each channel left out, as when it has a plane of weights to itself.
    without_channel: vec4f,
}

fn total(v: vec4f) -> f32 {
    return v.x + v.y + v.z + v.w;
}

fn residuals(spread: mat4x4f) -> Residuals {
    let scale = fitting_scale(total(diagonal(spread)), 10u);
    let scaled = spread * scale;
    let m = mat4x4f(round(scaled[0]), round(scaled[1]), round(scaled[2]), round(scaled[3]));
    let variances = diagonal(m);
    let trace = total(variances);
    // The matrix is symmetric, so this holds the sum of the minors that each channel is part of.
    let minors = variances * trace - (m[0] * m[0] + m[1] * m[1] + m[2] * m[2] + m[3] * m[3]);
    let all_minors = 0.5 * total(minors);
    let without = floor((all_minors - minors + 0.5) / max(trace - variances, vec4f(1)));
    return Residuals(small_quotient(all_minors, max(trace, 1.0)) * inverse_scale(scale), without * inverse_scale(scale));
}

// Whether the three colour channels of a set of texels are equal.
fn is_grey(sums: vec4f, spread: mat4x4f) -> bool {
    let varies_alike = all(vec4f(spread[0].yz, spread[1].y, spread[2].z) == spread[0].xxxx);
    return varies_alike & all(sums.gb == sums.rr);
}

// Whether a block has both 0 and 255 as alpha, and nothing between: no other values vary as much
// for their sum.
fn is_cutout(sums: vec4f, spread: mat4x4f) -> bool {
    return (spread[3].w > 0.0) & (spread[3].w == sums.a * (4080.0 - sums.a));
}

// The covariance of the channels for which `kept` is 1.
fn keep_channels(spread: mat4x4f, kept: vec4f) -> mat4x4f {
    return mat4x4f(
        spread[0] * (kept * kept.r), spread[1] * (kept * kept.g), spread[2] * (kept * kept.b), spread[3] * (kept * kept.a));
}

// 1 for `channel` and 0 for the others; all 0 for NO_CHANNEL.
fn only_channel(channel: u32) -> vec4f {
    return vec4f(vec4u(channel) == vec4u(0, 1, 2, 3));
}

fn channel_plane(block: Block, channel: u32) -> Plane {
    return project(block, only_channel(channel));
}

// The first channel that has the lowest of `values`.
fn lowest_channel(values: vec4f) -> u32 {
    let is_lowest = values == vec4f(-largest(-values));
    return select(select(select(3u, 2u, is_lowest.z), 1u, is_lowest.y), 0u, is_lowest.x);
}

// One channel as a block, for the functions that fit lines.
fn lone_channel(values: Plane) -> Block {
    return Block(values, Plane(), Plane(), Plane());
}
