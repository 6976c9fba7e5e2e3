// A texel of half floats reaches the kernel untouched, and the kernel need not round it.
fn code_values(texel: vec4f) -> vec4f {
    return texel;
}

const IS_HALF = true;
