@group(0) @binding(0) var compressed: texture_2d<f32>;

@vertex
fn cover(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(vec2u(index & 1, index >> 1)) * 4 - 1, 0, 1);
}

// Rings on two ramps.
@fragment
fn scene(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let p = vec2u(position.xy);
    return vec4f(vec4u(p, (dot(p, p) >> 3) & 255, 255)) / 255;
}

// The largest level, and the smaller ones in a column beside it.
@fragment
fn levels(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let p = vec2u(position.xy);
    var corner = vec2u(0);
    for (var level = 0u; level < textureNumLevels(compressed); level++) {
        let size = textureDimensions(compressed, level);
        if all(p >= corner) && all(p < corner + size) {
            return textureLoad(compressed, p - corner, level);
        }
        corner += select(vec2u(0, size.y), vec2u(size.x, 0), level == 0);
    }
    return vec4f(1);
}
