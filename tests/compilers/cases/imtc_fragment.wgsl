// `imtc_sample` takes derivatives, which only a fragment shader has.

@group(0) @binding(0) var blocks: texture_2d<u32>;
@group(0) @binding(1) var<uniform> image: ImtcImage;

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    return imtc_sample(blocks, image, uv);
}
