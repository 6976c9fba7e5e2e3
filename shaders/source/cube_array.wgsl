@group(0) @binding(0) var source: texture_cube_array<f32>;

fn fetch(at: vec2u, layer: u32) -> vec4f {
    let face = params.source_first_layer + layer;
    return textureSampleLevel(source, nearest, direction(at, face % 6u), face / 6u, 0.0);
}
