// An sRGB texel's stored values, from the light that the device decoded them to.
fn code_values(texel: vec4f) -> vec4f {
    return round(vec4f(srgb_code(texel.rgb), texel.a * 255.0));
}
