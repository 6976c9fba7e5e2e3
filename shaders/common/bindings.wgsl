// What every kernel binds.

struct Settings {
    srgb: u32,
    alpha_cutoff: u32,
    anneal_steps: u32,
    alpha_threshold: u32,
}

struct Params {
    // The top left texel of the first block.
    first_texel: vec2u,
    // The bottom right texel of the image. Texels past it repeat the edge.
    last_texel: vec2u,
    block_count: vec2u,
    // In blocks: where the first one goes in the output, and the distance between rows.
    output_offset: u32,
    output_stride: u32,
    settings: Settings,
}

@group(0) @binding(0) var source: texture_2d<f32>;
@group(0) @binding(1) var<storage, read_write> blocks: array<Encoded>;
@group(0) @binding(2) var<uniform> params: Params;
