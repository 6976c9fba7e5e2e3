// Some texels in some channels, which one line serves. Every mode is one to three such parts.

// What a block must keep exactly.
struct Traits {
    binary_alpha: bool,
    grey: bool,
}

struct Part {
    mask: u32,
    anchor: u32,
    channels: vec4f,
    // With the p-bit, if there is one.
    endpoint_bits: u32,
    p_bits: u32,
    index_bits: u32,
}

fn part_steps(part: Part) -> f32 {
    return f32((1u << part.index_bits) - 1u);
}
