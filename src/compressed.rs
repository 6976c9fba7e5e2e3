//! Compressed textures in memory: what an encoder returns and a container stores.

use std::fmt;

use crate::texels::check_size;
use crate::{ColorSpace, Error, Format, Result};

/// How a texture's images are arranged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// One image.
    Single,
    /// This many images.
    Array(u32),
    /// Six square faces: +X, -X, +Y, -Y, +Z, -Z.
    Cube,
    /// This many cubes.
    CubeArray(u32),
}

impl Shape {
    /// The number of images in each level, where every face of a cube counts as one.
    pub fn layers(self) -> u32 {
        match self {
            Shape::Single => 1,
            Shape::Array(layers) => layers,
            Shape::Cube => 6,
            Shape::CubeArray(cubes) => cubes.saturating_mul(6),
        }
    }

    /// Whether the layers are the faces of cubes.
    pub fn is_cube(self) -> bool {
        matches!(self, Shape::Cube | Shape::CubeArray(_))
    }
}

/// The blocks of every level and layer of a texture.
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
        let layers = self.levels.get(level as usize)?;
        layers.chunks_exact(layers.len() / self.shape.layers() as usize).nth(layer as usize)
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

pub(crate) fn level_size((width, height): (u32, u32), level: u32) -> (u32, u32) {
    let shrink = |side: u32| side.checked_shr(level).unwrap_or(0).max(1);
    (shrink(width), shrink(height))
}

/// The number of levels from this size down to 1x1.
pub(crate) fn full_chain_levels((width, height): (u32, u32)) -> u32 {
    width.max(height).max(1).ilog2() + 1
}

/// Refuses a size, shape and number of levels that no texture can have.
pub(crate) fn check_layout(size: (u32, u32), shape: Shape, levels: usize) -> Result<()> {
    let (width, height) = size;
    check_size(width, height)?;
    let most_levels = full_chain_levels(size) as usize;
    let reason = if shape.layers() == 0 {
        "an array needs at least one layer".to_owned()
    } else if shape.is_cube() && width != height {
        format!("the faces of a cube must be square, not {width}x{height}")
    } else if !(1..=most_levels).contains(&levels) {
        format!("a size of {width}x{height} allows 1 to {most_levels} levels, not {levels}")
    } else {
        return Ok(());
    };
    Err(Error::InvalidTexture { reason })
}
