// An 8-bit texel's stored values. The device's conversion to float is inexact, but by far less
// than the half step that would change the rounding.
fn code_values(texel: vec4f) -> vec4f {
    return round(texel * 255.0);
}
