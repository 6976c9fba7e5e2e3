// Averages of float texels, in fixed point. The twin explains them.

alias Sheet = texture_storage_2d<rgba32float, write>;
const ONE = 1.0;

// The bit patterns of 2^-40 and of 65504.
const SMALLEST = 0x2b800000u;
const LARGEST = 0x477fe000u;

fn stored(texel: vec4f) -> vec4f {
    return texel;
}

// A texel in workgroup memory.
alias Held = vec4f;

fn hold(texel: vec4f) -> Held {
    return texel;
}

fn release(held: Held) -> vec4f {
    return held;
}

// No HDR format stores alpha or normals.
fn edited(texel: vec4f, premultiply: bool, rebuild_z: bool) -> vec4f {
    return texel;
}

fn finite(texel: vec4f) -> vec4f {
    let bits = bitcast<vec4u>(texel);
    let size = bits & vec4u(select(0xffffffffu, 0x7fffffffu, AVERAGE == HDR_SIGNED));
    let is_kept = size - SMALLEST <= vec4u(0x7f800000u - SMALLEST);
    return bitcast<vec4f>(select(vec4u(0), min(size, vec4u(LARGEST)) | (bits ^ size), is_kept));
}

fn row_peak(row: mat3x4f) -> vec4f {
    return max(abs(finite(row[0])), max(abs(finite(row[1])), abs(finite(row[2]))));
}

fn blend(a: vec4i, b: vec4i, c: vec4i, weights: vec3u) -> vec4i {
    let w = vec3i(weights);
    return (a * w.x + b * w.y + c * w.z + 2048) >> vec4u(12);
}

fn blend_row(row: mat3x4f, scale: vec4f, weights: vec3u) -> vec4i {
    let a = vec4i(finite(row[0]) * scale);
    return blend(a, vec4i(finite(row[1]) * scale), vec4i(finite(row[2]) * scale), weights);
}

fn average(a: mat3x4f, b: mat3x4f, c: mat3x4f, across: vec3u, down: vec3u) -> vec4f {
    let peak = bitcast<vec4u>(max(row_peak(a), max(row_peak(b), row_peak(c))));
    let unit = (max(peak, vec4u(SMALLEST)) & vec4u(0x7f800000)) - (17u << 23u);
    let scale = bitcast<vec4f>(0x7f000000u - unit);
    let top = blend_row(a, scale, across);
    let mean = blend(top, blend_row(b, scale, across), blend_row(c, scale, across), down);
    return vec4f(mean) * bitcast<vec4f>(unit);
}

fn even_average(a: vec4f, b: vec4f, c: vec4f, d: vec4f) -> vec4f {
    const HALVES = vec3u(2048, 2048, 0);
    return average(mat3x4f(a, b, b), mat3x4f(c, d, d), mat3x4f(c, d, d), HALVES, HALVES);
}
