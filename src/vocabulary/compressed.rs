//! Compressed textures in memory: what an encoder returns and a container stores.

use std::fmt;

use crate::vocabulary::shape::{check_layout, layer_data, level_size};
use crate::{ColorSpace, Error, Format, Result, Shape};

/// The blocks of every level and layer of a texture.
///
/// ```
/// use texelmill::{Encoder, Format, Image, Options, Quality};
///
/// let image = Image::from_rgba8(8, 4, vec![255; 8 * 4 * 4])?;
/// let options = Options::new(Format::Bc1, Quality::Balanced).with_mips(true);
/// let texture = Encoder::cpu().encode(&image, &options)?;
/// let lengths: Vec<_> = texture.levels().iter().map(Vec::len).collect();
/// assert_eq!(lengths, [16, 8, 8, 8]);
/// # Ok::<(), texelmill::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct CompressedTexture {
    format: Format,
    color_space: ColorSpace,
    premultiplied: bool,
    size: (u32, u32),
    shape: Shape,
    levels: Vec<Vec<u8>>,
}

impl CompressedTexture {
    /// Wraps existing blocks. `size` is the true size in texels, whole blocks or not. Each of
    /// `levels`, largest first, holds its layers one after another, and each layer its blocks in
    /// rows from the top, without padding.
    pub fn new(
        format: Format,
        color_space: ColorSpace,
        size: (u32, u32),
        shape: Shape,
        levels: Vec<Vec<u8>>,
    ) -> Result<Self> {
        check_layout(size, shape, levels.len())?;
        for (level, blocks) in (0..).zip(&levels) {
            let (width, height) = level_size(size, level);
            let expected = format.encoded_bytes(width, height) * u64::from(shape.layers());
            let actual = blocks.len() as u64;
            if actual != expected {
                let what = format!("level {level} ({width}x{height}, {format})");
                return Err(Error::DataLength { what, actual, expected });
            }
        }
        Ok(Self { format, color_space, premultiplied: false, size, shape, levels })
    }

    /// Records whether colour is already multiplied by alpha. The blocks do not change.
    #[must_use]
    pub fn with_premultiplied(mut self, premultiplied: bool) -> Self {
        self.premultiplied = premultiplied;
        self
    }

    /// The format of the blocks.
    pub fn format(&self) -> Format {
        self.format
    }

    /// How a sampler is to read the values.
    pub fn color_space(&self) -> ColorSpace {
        self.color_space
    }

    /// Whether colour is already multiplied by alpha.
    pub fn is_premultiplied(&self) -> bool {
        self.premultiplied
    }

    /// The width and height of the largest level, in texels.
    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// The width and height of a level, in texels.
    pub fn level_size(&self, level: u32) -> (u32, u32) {
        level_size(self.size, level)
    }

    /// How the images are arranged.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The blocks of each level, laid out as [`CompressedTexture::new`] describes.
    pub fn levels(&self) -> &[Vec<u8>] {
        &self.levels
    }

    /// The blocks of one image, if the texture has that level and layer.
    pub fn blocks(&self, level: u32, layer: u32) -> Option<&[u8]> {
        layer_data(&self.levels, self.shape, level, layer).ok()
    }
}

impl fmt::Debug for CompressedTexture {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("CompressedTexture")
            .field("format", &self.format)
            .field("color_space", &self.color_space)
            .field("premultiplied", &self.premultiplied)
            .field("size", &self.size)
            .field("shape", &self.shape)
            .field("levels", &self.levels.len())
            .finish()
    }
}
