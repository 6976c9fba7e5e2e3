// Resamples a texture to a slightly larger one. A Catmull-Rom curve keeps the detail that a linear
// filter would blur where the two grids are half a texel apart.

@group(0) @binding(0) var source: texture_2d<f32>;

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Corner {
    let uv = 2.0 * vec2f(vec2u(index & 1u, index >> 1u));
    return Corner(vec4f(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y, 0.0, 1.0), uv);
}

fn texel(at: vec2i) -> vec4f {
    return textureLoad(source, clamp(at, vec2i(0), vec2i(textureDimensions(source)) - 1), 0);
}

// The curve from `b` to `c`, kept between them so that edges do not ring.
fn curve(a: vec4f, b: vec4f, c: vec4f, d: vec4f, t: f32) -> vec4f {
    let bend = 2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a);
    return clamp(b + 0.5 * t * (c - a + t * bend), min(b, c), max(b, c));
}

fn row(at: vec2i, t: f32) -> vec4f {
    let right = vec2i(1, 0);
    return curve(texel(at - right), texel(at), texel(at + right), texel(at + 2 * right), t);
}

@fragment
fn fragment(corner: Corner) -> @location(0) vec4f {
    let place = corner.uv * vec2f(textureDimensions(source)) - 0.5;
    let at = vec2i(floor(place));
    let t = fract(place);
    let down = vec2i(0, 1);
    return curve(row(at - down, t.x), row(at, t.x), row(at + down, t.x), row(at + 2 * down, t.x), t.y);
}
