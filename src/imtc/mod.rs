//! ImTC. `docs/imtc.md` gives the bits and the method.

mod alpha;
mod colours;
mod pack;
mod realtime;
mod search;

mod decode;
mod describe;
mod kernels;
mod layout;

use crate::Quality;
use crate::common::*;
use crate::kernel::Codec;

/// WGSL that fetches and filters ImTC from an `Rgba32Uint` texture. Put it before or after your own
/// shader's source; it declares no bindings, and all its names start with `imtc_` or `Imtc`.
///
/// ```
/// let shader = texelmill::IMTC_WGSL.to_owned()
///     + "@group(0) @binding(0) var blocks: texture_2d<u32>;
///        @group(0) @binding(1) var<uniform> image: ImtcImage;
///        @fragment fn shade(@location(0) uv: vec2f) -> @location(0) vec4f {
///            return imtc_sample(blocks, image, uv);
///        }";
/// ```
///
/// `docs/imtc.md` lists the functions, and says where each mip level lies in the texture.
pub const IMTC_WGSL: &str = wgsl!("imtc/sample.wgsl");

pub(crate) static CODEC: Codec = Codec {
    select: kernels::select,
    describe: |_, block| describe::describe(block),
    decode: Some(|blocks, _, size, _| decode::decode(blocks, size)),
};

/// The shaders choose between these two by which file a kernel includes.
pub(crate) fn encode_block<S: Simd>(
    block: &Block<S>,
    settings: &Settings,
    quality: Quality,
) -> [Word<S>; 4] {
    match quality {
        Quality::Realtime => realtime::encode_block(block, settings),
        _ => search::encode_block(block, settings, quality),
    }
}
