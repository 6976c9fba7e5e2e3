// floor(255 * texel + 0.5) for floats clamped to 0..1, and 0 for NaN. A product in floats would be
// rounded before the floor, so it is taken in 32-bit fixed point.
fn code_values(texel: vec4f) -> vec4f {
    let bits = bitcast<vec4u>(texel);
    // As bit patterns, negative numbers and NaN lie above infinity.
    let below_one = select(min(bits, vec4u(0x3f7fffff)), vec4u(0), bits > vec4u(0x7f800000));
    let fraction = vec4u(bitcast<vec4f>(below_one) * 4294967296.0);
    let low = ((fraction & vec4u(0xffff)) * 255u) >> vec4u(16);
    return vec4f(((fraction >> vec4u(16)) * 255u + low + 0x8000u) >> vec4u(16));
}
