// A wall of screens that runs into the distance, so that many mip levels show, over a glossy
// floor. values.zw is the target's UV scale.

@group(0) @binding(2) var compressed: texture_2d<f32>;

@fragment
fn paint(pixel: Pixel) -> @location(0) vec4f {
    let depth = 1.0 / (1.04 - pixel.uv.x);
    let wall = vec2f(1.3 * (depth - 0.99), 0.5 + 1.5 * (pixel.uv.y - 0.4) * depth);
    let uv = vec2f(fract(wall.x) * 1.05, min(wall.y, 2.04 - wall.y));
    let scale = values.zw;
    let colour = textureSampleGrad(compressed, trilinear, uv * scale, dpdx(wall) * scale, dpdy(wall) * scale);
    let is_screen = wall.x > 0.0 && uv.x < 1.0 && uv.y > 0.0 && uv.y < 1.0;
    let gloss = select(1.0, 0.3 * uv.y, wall.y > 1.0);
    return vec4f(select(vec3f(0.01), max(colour.rgb * gloss, vec3f(0.01)), is_screen), 1);
}
