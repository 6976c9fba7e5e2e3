// Three panels over a chequerboard. values.xy is the size of the image, and values.z its number
// of mip levels.

@group(0) @binding(2) var original: texture_2d<f32>;
@group(0) @binding(3) var blocks: texture_2d<u32>;

@fragment
fn paint(pixel: Pixel) -> @location(0) vec4f {
    let panel = u32(3.0 * pixel.uv.x);
    let upright = vec2f(3.0 * pixel.uv.x - f32(panel), 1.25 * pixel.uv.y - 0.125);
    let ground = vec2f(upright.x - 0.5, 1.0) * (1.5 / (pixel.uv.y + 0.05));

    let image = ImtcImage(vec2u(values.xy), u32(values.z), imtc_srgb | select(0u, imtc_repeat, panel == 2u));
    let compressed = imtc_sample(blocks, image, select(upright, ground, panel == 2u));
    let colour = select(compressed, textureSample(original, trilinear, upright), panel == 0u);

    let square = vec2u(pixel.position.xy) / 16u;
    let backdrop = vec3f(select(0.05, 0.1, (square.x + square.y) % 2u == 0u));
    return vec4f(mix(backdrop, colour.rgb, colour.a), 1);
}
