@group(0) @binding(0) var source: texture_2d_array<f32>;

fn fetch(at: vec2u, layer: u32) -> vec4f {
    return textureLoad(source, at, params.source_first_layer + layer, 0);
}
