// A float texel reaches the kernel untouched; the kernel works on its bit pattern.
fn code_values(texel: vec4f) -> vec4f {
    return texel;
}

const IS_HALF = false;
