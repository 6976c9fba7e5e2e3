// What does not fit in: texels off a line, and texels in another cluster than their partition.

// The direction in which the texels stray most from a line along `axis`: one step of power
// iteration, from the channel that fits the others least.
fn stray_direction(spread: mat4x4f, left: Residuals, axis: vec4f) -> vec4f {
    let seed = narrow(reject(only_channel(lowest_channel(left.without_channel)), axis), 8u);
    return narrow(reject(narrow(narrow_matrix(spread, 13u) * seed, 8u), axis), 8u);
}

// How many of a partition's texels are in another cluster than most of them.
fn strays(mask: u32, clusters: vec3u) -> vec3u {
    let inside = countOneBits(vec3u(mask) & clusters);
    return min(inside, countOneBits(mask) - inside);
}
