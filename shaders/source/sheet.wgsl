// A 2D texture, whose layers, if there are several, lie one below another.
@group(0) @binding(0) var source: texture_2d<f32>;

fn fetch(at: vec2u, layer: u32) -> vec4f {
    return textureLoad(source, vec2u(at.x, at.y + layer * params.source_layer_rows), 0);
}
