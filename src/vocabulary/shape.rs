//! The layers and levels that a texture can have.

use crate::vocabulary::texels::check_size;
use crate::{Error, Result};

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

/// The part of `levels` that holds one image.
pub(crate) fn layer_data(
    levels: &[Vec<u8>],
    shape: Shape,
    level: u32,
    layer: u32,
) -> Result<&[u8]> {
    let layers = shape.layers();
    match levels.get(level as usize) {
        Some(data) if layer < layers => {
            let length = data.len() / layers as usize;
            Ok(&data[layer as usize * length..][..length])
        }
        _ => Err(Error::NoSuchImage { level, layer, levels: levels.len() as u32, layers }),
    }
}
