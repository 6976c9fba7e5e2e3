//! The block formats, and the table of facts about each.

use wgpu::{AstcBlock, AstcChannel, TextureFormat};

use crate::ColorSpace;

/// A block-compressed format that texelmill writes.
///
/// ```
/// let format: texelmill::Format = "bc7".parse()?;
/// assert_eq!(format.encoded_bytes(1920, 1080), 1920 * 1080);
/// # Ok::<(), texelmill::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// RGB in 4 bits a texel, with optional one-bit alpha. Also called DXT1.
    Bc1,
    /// BC1's colour and a separate alpha channel in 8 bits a texel. Also called DXT5.
    Bc3,
    /// The red channel in 4 bits a texel.
    Bc4,
    /// BC4 that samples as -1 to 1. Source values 0 to 255 span that range.
    Bc4Signed,
    /// The red and green channels in 8 bits a texel.
    Bc5,
    /// BC5 that samples as -1 to 1. Source values 0 to 255 span that range.
    Bc5Signed,
    /// High-dynamic-range RGB, without negative values, in 8 bits a texel.
    Bc6h,
    /// High-dynamic-range RGB, with negative values, in 8 bits a texel.
    Bc6hSigned,
    /// RGB or RGBA in 8 bits a texel: the best that desktop GPUs sample.
    Bc7,
    /// RGB or RGBA in 8 bits a texel: what phones sample.
    Astc4x4,
    /// RGBA in 8 bits a texel, decoded in a shader: BC3 that gives unused alpha bits to colour.
    Imtc,
    /// ASTC in 5.12 bits a texel.
    Astc5x5,
    /// ASTC in 3.56 bits a texel: what most mobile games ship.
    Astc6x6,
    /// ASTC in 2 bits a texel.
    Astc8x8,
    /// ASTC in 1.28 bits a texel.
    Astc10x10,
    /// ASTC in 0.89 bits a texel.
    Astc12x12,
    /// ETC2 RGB8: RGB in 4 bits a texel, for phones without ASTC.
    Etc2,
    /// ETC2 RGBA8: the same colour and a separate alpha channel in 8 bits a texel.
    Etc2Alpha,
    /// EAC R11: the red channel in 4 bits a texel.
    EacR,
    /// EAC RG11: the red and green channels in 8 bits a texel.
    EacRg,
}

/// The folder under `src/` and `shaders/` that encodes a format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    Bc1,
    Bc3,
    Bc4,
    Bc5,
    Bc6h,
    Bc7,
    Astc,
    Etc,
    Imtc,
}

/// One row of the format table.
struct Facts {
    format: Format,
    name: &'static str,
    family: Family,
    footprint: (u32, u32),
    block_bytes: usize,
    channels: usize,
    color_space: ColorSpace,
    texture: TextureFormat,
    /// Its linear number in KTX2 (Vulkan's) and in DDS (DXGI's), or 0 where none is written. In
    /// both, the sRGB variant has the next number.
    #[cfg_attr(not(feature = "containers"), expect(dead_code))]
    numbers: (u32, u32),
}

const fn row(
    (format, name, family): (Format, &'static str, Family),
    (footprint, block_bytes): ((u32, u32), usize),
    (channels, color_space): (usize, ColorSpace),
    texture: TextureFormat,
    numbers: (u32, u32),
) -> Facts {
    Facts { format, name, family, footprint, block_bytes, channels, color_space, texture, numbers }
}

const fn astc(block: AstcBlock) -> TextureFormat {
    TextureFormat::Astc { block, channel: AstcChannel::Unorm }
}

/// In the order of the variants of [`Format`]. ASTC's DXGI numbers were withdrawn.
#[rustfmt::skip]
const TABLE: &[Facts] = {
    use {AstcBlock::*, ColorSpace::*, Format::*, TextureFormat::*};
    &[
        row((Bc1,        "bc1",       Family::Bc1),  (( 4,  4),  8), (3, Srgb),   Bc1RgbaUnorm,  (133, 71)),
        row((Bc3,        "bc3",       Family::Bc3),  (( 4,  4), 16), (4, Srgb),   Bc3RgbaUnorm,  (137, 77)),
        row((Bc4,        "bc4",       Family::Bc4),  (( 4,  4),  8), (1, Linear), Bc4RUnorm,     (139, 80)),
        row((Bc4Signed,  "bc4s",      Family::Bc4),  (( 4,  4),  8), (1, Linear), Bc4RSnorm,     (140, 81)),
        row((Bc5,        "bc5",       Family::Bc5),  (( 4,  4), 16), (2, Linear), Bc5RgUnorm,    (141, 83)),
        row((Bc5Signed,  "bc5s",      Family::Bc5),  (( 4,  4), 16), (2, Linear), Bc5RgSnorm,    (142, 84)),
        row((Bc6h,       "bc6h",      Family::Bc6h), (( 4,  4), 16), (3, Linear), Bc6hRgbUfloat, (143, 95)),
        row((Bc6hSigned, "bc6hs",     Family::Bc6h), (( 4,  4), 16), (3, Linear), Bc6hRgbFloat,  (144, 96)),
        row((Bc7,        "bc7",       Family::Bc7),  (( 4,  4), 16), (4, Srgb),   Bc7RgbaUnorm,  (145, 98)),
        row((Astc4x4,    "astc4x4",   Family::Astc), (( 4,  4), 16), (4, Srgb),   astc(B4x4),    (157,  0)),
        row((Imtc,       "imtc",      Family::Imtc), (( 4,  4), 16), (4, Srgb),   Rgba32Uint,    (  0,  0)),
        row((Astc5x5,    "astc5x5",   Family::Astc), (( 5,  5), 16), (4, Srgb),   astc(B5x5),    (161,  0)),
        row((Astc6x6,    "astc6x6",   Family::Astc), (( 6,  6), 16), (4, Srgb),   astc(B6x6),    (165,  0)),
        row((Astc8x8,    "astc8x8",   Family::Astc), (( 8,  8), 16), (4, Srgb),   astc(B8x8),    (171,  0)),
        row((Astc10x10,  "astc10x10", Family::Astc), ((10, 10), 16), (4, Srgb),   astc(B10x10),  (179,  0)),
        row((Astc12x12,  "astc12x12", Family::Astc), ((12, 12), 16), (4, Srgb),   astc(B12x12),  (183,  0)),
        row((Etc2,       "etc2",      Family::Etc),  (( 4,  4),  8), (3, Srgb),   Etc2Rgb8Unorm, (147,  0)),
        row((Etc2Alpha,  "etc2a",     Family::Etc),  (( 4,  4), 16), (4, Srgb),   Etc2Rgba8Unorm, (151,  0)),
        row((EacR,       "eacr",      Family::Etc),  (( 4,  4),  8), (1, Linear), EacR11Unorm,   (153,  0)),
        row((EacRg,      "eacrg",     Family::Etc),  (( 4,  4), 16), (2, Linear), EacRg11Unorm,  (155,  0)),
    ]
};

impl Format {
    /// Every format.
    pub const ALL: &'static [Format] = &{
        let mut all = [Format::Bc1; TABLE.len()];
        let mut index = 0;
        while index < all.len() {
            all[index] = TABLE[index].format;
            assert!(all[index] as usize == index, "the table is in the order of the variants");
            index += 1;
        }
        all
    };

    fn facts(self) -> &'static Facts {
        &TABLE[self as usize]
    }

    pub(crate) fn family(self) -> Family {
        self.facts().family
    }

    /// The format's number in a KTX2 file.
    #[cfg(feature = "containers")]
    pub(crate) fn vulkan_number(self, color_space: ColorSpace) -> Option<u32> {
        self.number_in(color_space, self.facts().numbers.0)
    }

    /// The format's number in a DDS file.
    #[cfg(feature = "containers")]
    pub(crate) fn dxgi_number(self, color_space: ColorSpace) -> Option<u32> {
        self.number_in(color_space, self.facts().numbers.1)
    }

    #[cfg(feature = "containers")]
    fn number_in(self, color_space: ColorSpace, linear: u32) -> Option<u32> {
        let is_srgb = [color_space, self.default_color_space()] == [ColorSpace::Srgb; 2];
        (linear != 0).then(|| linear + u32::from(is_srgb))
    }

    /// The name that the command line and [`str::parse`] take, such as `bc7`.
    pub fn name(self) -> &'static str {
        self.facts().name
    }

    /// The width and height of a block, in texels.
    pub fn footprint(self) -> (u32, u32) {
        self.facts().footprint
    }

    pub(crate) fn block_texels(self) -> u64 {
        let (width, height) = self.footprint();
        u64::from(width * height)
    }

    /// The size of one block.
    pub fn block_bytes(self) -> usize {
        self.facts().block_bytes
    }

    /// How many of R, G, B and A, in that order, the format stores. BC1's optional one-bit alpha
    /// does not count.
    pub fn channels(self) -> usize {
        self.facts().channels
    }

    /// Whether the format stores floating-point values, which may exceed 1.
    pub fn is_hdr(self) -> bool {
        matches!(self.facts().texture, TextureFormat::Bc6hRgbUfloat | TextureFormat::Bc6hRgbFloat)
    }

    /// sRGB for the colour formats. The others are linear and have no sRGB variant.
    pub fn default_color_space(self) -> ColorSpace {
        self.facts().color_space
    }

    /// The format of a wgpu texture that holds these blocks. No GPU samples ImTC, so its texture
    /// is `Rgba32Uint` with one texel for each block.
    pub fn texture_format(self, color_space: ColorSpace) -> TextureFormat {
        match color_space {
            ColorSpace::Srgb => self.facts().texture.add_srgb_suffix(),
            ColorSpace::Linear => self.facts().texture,
        }
    }

    /// How many blocks across and down cover an image of this size.
    pub fn blocks(self, width: u32, height: u32) -> (u32, u32) {
        let (block_width, block_height) = self.footprint();
        (width.div_ceil(block_width), height.div_ceil(block_height))
    }

    /// The size of the blocks that cover an image of this size.
    pub fn encoded_bytes(self, width: u32, height: u32) -> u64 {
        let (across, down) = self.blocks(width, height);
        (u64::from(across) * u64::from(down)).saturating_mul(self.block_bytes() as u64)
    }
}

print_and_parse_by_name!(Format, "format");
