//! Uncompressed images in memory.

use std::borrow::Cow;
use std::fmt;

use crate::{Error, Result};

/// An uncompressed RGBA image, in rows from the top.
///
/// ```
/// let image = texelmill::Image::from_rgba8(2, 1, vec![255, 0, 0, 255, 0, 255, 0, 255])?;
/// assert_eq!((image.width(), image.height()), (2, 1));
/// # Ok::<(), texelmill::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Image {
    width: u32,
    height: u32,
    texels: Texels,
    premultiplied: bool,
}

/// The values of an [`Image`], four for each texel.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Texels {
    /// Low dynamic range.
    Rgba8(Vec<u8>),
    /// High dynamic range, where 1 stands for 255.
    Rgba32Float(Vec<f32>),
}

impl Image {
    /// The longest side that an image may have.
    pub const MAX_SIDE: u32 = 32_768;
    /// The most texels that an image may have.
    pub const MAX_TEXELS: u64 = 1 << 29;

    /// An image of 8-bit values.
    pub fn from_rgba8(width: u32, height: u32, values: Vec<u8>) -> Result<Self> {
        check_length(width, height, values.len())?;
        Ok(Self { width, height, texels: Texels::Rgba8(values), premultiplied: false })
    }

    /// An image of floating-point values.
    pub fn from_rgba32f(width: u32, height: u32, values: Vec<f32>) -> Result<Self> {
        check_length(width, height, values.len())?;
        Ok(Self { width, height, texels: Texels::Rgba32Float(values), premultiplied: false })
    }

    /// Says whether colour has been multiplied by alpha already. The values stay as they are.
    #[must_use]
    pub fn with_premultiplied(self, premultiplied: bool) -> Self {
        Self { premultiplied, ..self }
    }

    /// Whether colour is known to have been multiplied by alpha, as in an OpenEXR file.
    pub fn is_premultiplied(&self) -> bool {
        self.premultiplied
    }

    /// The width in texels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in texels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// Whether the values are floating-point.
    pub fn is_hdr(&self) -> bool {
        matches!(self.texels, Texels::Rgba32Float(_))
    }

    /// The values as they are stored.
    pub fn texels(&self) -> &Texels {
        &self.texels
    }

    /// The memory of the values.
    pub(crate) fn bytes(&self) -> &[u8] {
        match &self.texels {
            Texels::Rgba8(values) => values,
            Texels::Rgba32Float(values) => bytemuck::cast_slice(values),
        }
    }

    /// Takes the values out of the image.
    pub fn into_texels(self) -> Texels {
        self.texels
    }

    /// The 8-bit values. Floats clamp to 0..1, NaN becomes 0, and the rest round to nearest.
    pub fn to_rgba8(&self) -> Cow<'_, [u8]> {
        match &self.texels {
            Texels::Rgba8(values) => Cow::Borrowed(values),
            Texels::Rgba32Float(values) => values.iter().copied().map(float_to_unorm8).collect(),
        }
    }

    /// The floating-point values. 8-bit values are divided by 255, with no gamma conversion.
    pub fn to_rgba32f(&self) -> Cow<'_, [f32]> {
        match &self.texels {
            Texels::Rgba8(values) => values.iter().copied().map(unorm8_to_float).collect(),
            Texels::Rgba32Float(values) => Cow::Borrowed(values),
        }
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.is_hdr() { "RGBA32F" } else { "RGBA8" };
        write!(formatter, "Image({}x{} {kind})", self.width, self.height)
    }
}

/// `floor(255 * value + 0.5)` with no rounding on the way: the product is exact in an `f64`.
pub(crate) fn float_to_unorm8(value: f32) -> u8 {
    (f64::from(value) * 255.0 + 0.5) as u8
}

pub(crate) fn unorm8_to_float(value: u8) -> f32 {
    f32::from(value) / 255.0
}

/// Refuses dimensions outside the limits, before anything is allocated for them.
pub(crate) fn check_size(width: u32, height: u32) -> Result<()> {
    let sides = 1..=Image::MAX_SIDE;
    let texels = u64::from(width) * u64::from(height);
    if sides.contains(&width) && sides.contains(&height) && texels <= Image::MAX_TEXELS {
        Ok(())
    } else {
        Err(Error::ImageSize { width, height })
    }
}

fn check_length(width: u32, height: u32, length: usize) -> Result<()> {
    check_size(width, height)?;
    let (actual, expected) = (length as u64, u64::from(width) * u64::from(height) * 4);
    if actual != expected {
        let what = format!("the data of a {width}x{height} RGBA image");
        return Err(Error::DataLength { what, actual, expected });
    }
    Ok(())
}
