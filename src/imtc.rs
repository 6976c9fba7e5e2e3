//! What it takes to read ImTC, which no GPU samples by itself.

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

/// How a block divides its bits between alpha and colour.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Layout {
    OneAlpha,
    TwoAlphas,
    FourAlphas,
    AlphaRamp,
}

impl Layout {
    pub fn of(block: u128) -> Self {
        let [first, second, ..] = block.to_le_bytes();
        match first.cmp(&second) {
            std::cmp::Ordering::Equal => Layout::OneAlpha,
            std::cmp::Ordering::Less if block >> 127 == 0 => Layout::TwoAlphas,
            std::cmp::Ordering::Less => Layout::FourAlphas,
            std::cmp::Ordering::Greater => Layout::AlphaRamp,
        }
    }
}
