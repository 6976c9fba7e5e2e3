// For each texel: a sample near it, and its own values by way of sRGB. The sample lies where every
// weight is a whole number of 128ths, so that its rounded result is the same everywhere.

@group(0) @binding(0) var blocks: texture_2d<u32>;
@group(0) @binding(1) var<storage, read_write> results: array<vec4u>;
@group(0) @binding(2) var<uniform> image: ImtcImage;

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let first = 2u * (id.y * image.size.x + id.x);
    let texel = 1.0 / vec2f(image.size);
    let uv = (vec2f(id.xy) + vec2f(0.25, 0.75)) * texel;
    // A diagonal step asks for half of each level.
    let filtered = imtc_sample_grad(blocks, image, uv, texel, vec2f(0));
    results[first] = vec4u(round(filtered * (255.0 * 128.0)));
    let light = imtc_load(blocks, ImtcImage(image.size, image.levels, imtc_srgb), id.xy, 0u);
    results[first + 1u] = vec4u(round(vec4f(srgb_code(light.rgb), light.a * 255.0)));
}
