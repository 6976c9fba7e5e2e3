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
}

/// One row of the format table.
struct Facts {
    format: Format,
    name: &'static str,
    footprint: (u32, u32),
    block_bytes: usize,
    channels: usize,
    color_space: ColorSpace,
    texture: TextureFormat,
}

const fn row(
    format: Format,
    name: &'static str,
    footprint: (u32, u32),
    block_bytes: usize,
    channels: usize,
    color_space: ColorSpace,
    texture: TextureFormat,
) -> Facts {
    Facts { format, name, footprint, block_bytes, channels, color_space, texture }
}

const ASTC_4X4: TextureFormat =
    TextureFormat::Astc { block: AstcBlock::B4x4, channel: AstcChannel::Unorm };

/// In the order of the variants of [`Format`].
#[rustfmt::skip]
const TABLE: &[Facts] = {
    use {ColorSpace::*, Format::*, TextureFormat::*};
    &[
        row(Bc1,        "bc1",     (4, 4),  8, 3, Srgb,   Bc1RgbaUnorm),
        row(Bc3,        "bc3",     (4, 4), 16, 4, Srgb,   Bc3RgbaUnorm),
        row(Bc4,        "bc4",     (4, 4),  8, 1, Linear, Bc4RUnorm),
        row(Bc4Signed,  "bc4s",    (4, 4),  8, 1, Linear, Bc4RSnorm),
        row(Bc5,        "bc5",     (4, 4), 16, 2, Linear, Bc5RgUnorm),
        row(Bc5Signed,  "bc5s",    (4, 4), 16, 2, Linear, Bc5RgSnorm),
        row(Bc6h,       "bc6h",    (4, 4), 16, 3, Linear, Bc6hRgbUfloat),
        row(Bc6hSigned, "bc6hs",   (4, 4), 16, 3, Linear, Bc6hRgbFloat),
        row(Bc7,        "bc7",     (4, 4), 16, 4, Srgb,   Bc7RgbaUnorm),
        row(Astc4x4,    "astc4x4", (4, 4), 16, 4, Srgb,   ASTC_4X4),
        row(Imtc,       "imtc",    (4, 4), 16, 4, Srgb,   Rgba32Uint),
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

    /// The name that the command line and [`str::parse`] take, such as `bc7`.
    pub fn name(self) -> &'static str {
        self.facts().name
    }

    /// The width and height of a block, in texels.
    pub fn footprint(self) -> (u32, u32) {
        self.facts().footprint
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
