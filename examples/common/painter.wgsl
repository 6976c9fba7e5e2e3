@group(0) @binding(0) var<uniform> values: vec4f;
@group(0) @binding(1) var trilinear: sampler;

struct Pixel {
    @builtin(position) position: vec4f,
    // From (0, 0) at the top left to (1, 1) at the bottom right.
    @location(0) uv: vec2f,
    @location(1) @interpolate(flat, either) layer: u32,
}

// One triangle that covers the canvas.
@vertex
fn corner(@builtin(vertex_index) index: u32) -> Pixel {
    let uv = 2.0 * vec2f(f32(index % 3u == 1u), f32(index % 3u == 2u));
    return Pixel(vec4f(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y, 0, 1), uv, index / 3u);
}

fn rainbow(turns: f32) -> vec3f {
    let wave = 0.5 + 0.5 * cos(6.2832 * (turns + vec3f(0, 0.33, 0.67)));
    return wave * wave;
}
