// The covariance of a block's channels, or of some of its texels. A format with three channels
// passes a plane of zeros as alpha, and the compiler drops its terms.

// 256 times the covariance of the channels.
fn covariance(block: Block, sums: vec4f) -> mat4x4f {
    let g = weighted_sums(block, block.g).gba;
    let b = weighted_sums(block, block.b).ba;
    return centre_products(weighted_sums(block, block.r), g, b, inner(block.a, block.a), sums, 16.0);
}

// A covariance times `count` squared, from the upper triangle of the sums of products.
fn centre_products(r: vec4f, g: vec3f, b: vec2f, a: f32, sums: vec4f, count: f32) -> mat4x4f {
    return mat4x4f(
        count * r - sums * sums.r,
        count * vec4f(r.y, g) - sums * sums.g,
        count * vec4f(r.z, g.y, b) - sums * sums.b,
        count * vec4f(r.w, g.z, b.y, a) - sums * sums.a,
    );
}

fn diagonal(matrix: mat4x4f) -> vec4f {
    return vec4f(matrix[0].x, matrix[1].y, matrix[2].z, matrix[3].w);
}

// A covariance, rescaled to whole numbers below 2^bits.
fn narrow_matrix(matrix: mat4x4f, bits: u32) -> mat4x4f {
    let scaled = matrix * fitting_scale(largest(diagonal(matrix)), bits);
    return mat4x4f(trunc(scaled[0]), trunc(scaled[1]), trunc(scaled[2]), trunc(scaled[3]));
}

// The sums of some texels' channels, and of the products of those.
struct Moments {
    count: f32,
    sums: vec4f,
    products: mat4x4f,
}

// It takes a channel at a time, so that only one masked plane is in registers.
fn subset_moments(block: Block, members: Plane) -> Moments {
    let own_r = times(block.r, members);
    let r = weighted_sums(block, own_r);
    let sum_r = sum(own_r);
    let own_g = times(block.g, members);
    let g = weighted_sums(block, own_g).gba;
    let sum_g = sum(own_g);
    let own_b = times(block.b, members);
    let b = weighted_sums(block, own_b).ba;
    let sum_b = sum(own_b);
    let own_a = times(block.a, members);
    let a = inner(block.a, own_a);
    let products = mat4x4f(r, vec4f(r.y, g), vec4f(r.z, g.y, b), vec4f(r.w, g.z, b.y, a));
    return Moments(sum(members), vec4f(sum_r, sum_g, sum_b, sum(own_a)), products);
}

// The covariance of some texels, times their number squared.
fn subset_spread(moments: Moments) -> mat4x4f {
    let p = moments.products;
    return centre_products(p[0], p[1].yzw, p[2].zw, p[3].w, moments.sums, moments.count);
}

// The covariance of the channels for which `kept` is 1.
fn keep_channels(spread: mat4x4f, kept: vec4f) -> mat4x4f {
    return mat4x4f(
        spread[0] * (kept * kept.r), spread[1] * (kept * kept.g), spread[2] * (kept * kept.b), spread[3] * (kept * kept.a));
}

// Which lane is `channel`'s, if any. Unlike `only_channel`, it takes no register for each
// invocation.
fn is_channel(channel: u32) -> vec4<bool> {
    return vec4u(channel) == vec4u(0, 1, 2, 3);
}

// 1 for `channel` and 0 for the others.
fn only_channel(channel: u32) -> vec4f {
    return vec4f(is_channel(channel));
}

// The first channel that has the lowest of `values`.
fn lowest_channel(values: vec4f) -> u32 {
    let is_lowest = values == vec4f(-largest(-values));
    return select(select(select(3u, 2u, is_lowest.z), 1u, is_lowest.y), 0u, is_lowest.x);
}

// For each channel, the sum of the covariance's 2x2 minors that it is part of.
fn channel_minors(m: mat4x4f, trace: f32) -> vec4f {
    return diagonal(m) * trace - (m[0] * m[0] + m[1] * m[1] + m[2] * m[2] + m[3] * m[3]);
}

// Whether every alpha is 0 or 255: only those values have a square of 255 times themselves.
fn has_binary_alpha(spread: mat4x4f, sums: vec4f) -> bool {
    return spread[3].a == sums.a * (4080.0 - sums.a);
}
