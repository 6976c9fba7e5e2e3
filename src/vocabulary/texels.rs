//! Uncompressed images in memory.

use std::borrow::Cow;
use std::fmt;

use crate::{ColorSpace, Error, Result};

/// An uncompressed RGBA image, in rows from the top. Two are equal if their sizes and values are.
///
/// ```
/// let image = texelmill::Image::from_rgba8(2, 1, vec![255, 0, 0, 255, 0, 255, 0, 255])?;
/// assert_eq!((image.width(), image.height()), (2, 1));
/// # Ok::<(), texelmill::Error>(())
/// ```
#[derive(Clone)]
pub struct Image {
    width: u32,
    height: u32,
    texels: Texels,
    premultiplied: bool,
    color_space: Option<ColorSpace>,
    /// Whether it comes from a texture, whose encoder may have converted its source.
    #[cfg_attr(not(feature = "containers"), expect(dead_code, reason = "comparisons read it"))]
    pub(crate) is_decoded: bool,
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
        Ok(Self::new((width, height), Texels::Rgba8(values)))
    }

    /// An image of floating-point values.
    pub fn from_rgba32f(width: u32, height: u32, values: Vec<f32>) -> Result<Self> {
        check_length(width, height, values.len())?;
        Ok(Self::new((width, height), Texels::Rgba32Float(values)))
    }

    fn new((width, height): (u32, u32), texels: Texels) -> Self {
        Self { width, height, texels, premultiplied: false, color_space: None, is_decoded: false }
    }

    /// Says whether colour has been multiplied by alpha already. The values stay as they are.
    ///
    /// An [`Encoder`](crate::Encoder) then neither multiplies it again nor weighs its mips by
    /// alpha, and flags a result that has alpha as premultiplied, unless the image is opaque.
    #[must_use]
    pub fn with_premultiplied(self, premultiplied: bool) -> Self {
        Self { premultiplied, ..self }
    }

    /// Whether colour is known to have been multiplied by alpha, as in an OpenEXR file.
    pub fn is_premultiplied(&self) -> bool {
        self.premultiplied
    }

    /// What the values are taken to be if they are colour. An image file's 8-bit values are sRGB
    /// and its floats linear, and a decoded texture's are as that says. An image that was made from
    /// values has none, and only [`Options::with_source_color_space`](crate::Options) converts it.
    pub fn color_space(&self) -> Option<ColorSpace> {
        self.color_space
    }

    /// Floats from a file are linear whatever else is said.
    #[cfg(feature = "containers")]
    pub(crate) fn with_color_space(self, of_bytes: ColorSpace) -> Self {
        Self {
            color_space: Some(if self.is_hdr() { ColorSpace::Linear } else { of_bytes }),
            ..self
        }
    }

    /// Marks the texels of a texture that has this colour space.
    #[cfg(feature = "containers")]
    pub(crate) fn decoded_from(self, color_space: ColorSpace) -> Self {
        Self { is_decoded: true, ..self.with_color_space(color_space) }
    }

    /// The same values, taken to mean what those of `other` do.
    #[cfg(feature = "images")]
    pub(crate) fn described_as(self, other: &Self) -> Self {
        Self { width: self.width, height: self.height, texels: self.texels, ..*other }
    }

    /// The width in texels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in texels.
    pub fn height(&self) -> u32 {
        self.height
    }

    pub(crate) fn size(&self) -> (u32, u32) {
        (self.width, self.height)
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

    /// Whether one of R, G, B and A has this 8-bit value in every texel.
    pub(crate) fn channel_is(&self, channel: u8, code: u8) -> bool {
        let channel = usize::from(channel);
        match &self.texels {
            Texels::Rgba8(values) => values.chunks_exact(4).all(|texel| texel[channel] == code),
            Texels::Rgba32Float(values) => {
                values.chunks_exact(4).all(|texel| float_to_unorm8(texel[channel]) == code)
            }
        }
    }

    /// Changes each texel with whichever function suits its values.
    pub(crate) fn map_texels(
        mut self,
        bytes: impl Fn([u8; 4]) -> [u8; 4],
        floats: impl Fn([f32; 4]) -> [f32; 4],
    ) -> Self {
        fn map<T: Copy>(values: &mut [T], change: impl Fn([T; 4]) -> [T; 4]) {
            values.as_chunks_mut().0.iter_mut().for_each(|texel| *texel = change(*texel));
        }
        match &mut self.texels {
            Texels::Rgba8(values) => map(values, bytes),
            Texels::Rgba32Float(values) => map(values, floats),
        }
        self
    }

    /// The texels at which these columns and rows cross.
    pub(crate) fn pick(&self, columns: &[u16], rows: &[u16]) -> Self {
        let texels = match &self.texels {
            Texels::Rgba8(values) => Texels::Rgba8(pick(values, self.width, columns, rows)),
            Texels::Rgba32Float(values) => {
                Texels::Rgba32Float(pick(values, self.width, columns, rows))
            }
        };
        Self { width: columns.len() as u32, height: rows.len() as u32, texels, ..*self }
    }

    /// A rectangle that lies within the image.
    #[cfg(feature = "images")]
    pub(crate) fn part(&self, origin: (u32, u32), size @ (width, height): (u32, u32)) -> Self {
        let texels = match &self.texels {
            Texels::Rgba8(values) => Texels::Rgba8(crop(values, self.width, origin, size).into()),
            Texels::Rgba32Float(values) => {
                Texels::Rgba32Float(crop(values, self.width, origin, size).into())
            }
        };
        Self { width, height, texels, ..*self }
    }
}

impl PartialEq for Image {
    fn eq(&self, other: &Self) -> bool {
        (self.width, self.height, &self.texels) == (other.width, other.height, &other.texels)
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.is_hdr() { "RGBA32F" } else { "RGBA8" };
        write!(formatter, "Image({}x{} {kind})", self.width, self.height)
    }
}

/// A rectangle of the values of an image that is `image_width` texels wide.
pub(crate) fn crop<T: Copy>(
    values: &[T],
    image_width: u32,
    origin: (u32, u32),
    (width, height): (u32, u32),
) -> Cow<'_, [T]> {
    let [stride, left, length] = [image_width, origin.0, width].map(|x| 4 * x as usize);
    let band = &values[origin.1 as usize * stride..][..height as usize * stride];
    if length == stride {
        return Cow::Borrowed(band);
    }
    let rows: Vec<_> = band.chunks_exact(stride).map(|row| &row[left..][..length]).collect();
    Cow::Owned(rows.concat())
}

/// The values at which these columns and rows cross, in an image that is `width` texels wide.
pub(crate) fn pick<T: Copy>(values: &[T], width: u32, columns: &[u16], rows: &[u16]) -> Vec<T> {
    let mut picked = Vec::with_capacity(columns.len() * rows.len());
    for &y in rows {
        let row = &values.as_chunks::<4>().0[usize::from(y) * width as usize..];
        picked.extend(columns.iter().map(|&x| row[usize::from(x)]));
    }
    picked.into_flattened()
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
