//! An image whose header has been read.

use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer};

use super::errors::without_panics;
use crate::vocabulary::texels::check_size;
use crate::{ColorSpace, Image, Result, Texels};

pub(crate) struct ImageFile {
    /// As it is stored, before any turn.
    pub size: (u32, u32),
    /// The most memory that decoding takes.
    pub peak_bytes: u64,
    /// Whether smaller levels follow the one that is read.
    pub has_mips: bool,
    pub(super) premultiplied: bool,
    orientation: Orientation,
    decode: Box<dyn FnOnce() -> Result<Image>>,
}

impl ImageFile {
    pub(super) fn new(
        (width, height): (u32, u32),
        peak_texel_bytes: u64,
        decode: impl FnOnce() -> Result<Image> + 'static,
    ) -> Result<Self> {
        check_size(width, height)?;
        let texels = u64::from(width * height);
        Ok(Self {
            size: (width, height),
            peak_bytes: texels * peak_texel_bytes,
            has_mips: false,
            premultiplied: false,
            orientation: Orientation::NoTransforms,
            decode: Box::new(decode),
        })
    }

    /// Has the image turned upright, which may take a second buffer.
    pub(super) fn with_orientation(mut self, orientation: Option<Orientation>) -> Self {
        let orientation = orientation.unwrap_or(Orientation::NoTransforms);
        if orientation != Orientation::NoTransforms {
            self.peak_bytes *= 2;
        }
        Self { orientation, ..self }
    }

    pub fn decode(self) -> Result<Image> {
        let image = upright(without_panics(self.decode)?, self.orientation)?;
        // Renderers write alpha whether it is used or not, and an opaque image is straight too.
        let premultiplied = self.premultiplied && !is_opaque(&image);
        Ok(image.with_color_space(ColorSpace::Srgb).with_premultiplied(premultiplied))
    }
}

pub(super) fn is_opaque(image: &Image) -> bool {
    match image.texels() {
        Texels::Rgba8(values) => values.as_chunks::<4>().0.iter().all(|texel| texel[3] == 255),
        Texels::Rgba32Float(values) => {
            values.as_chunks::<4>().0.iter().all(|texel| texel[3] == 1.0)
        }
    }
}

fn upright(image: Image, orientation: Orientation) -> Result<Image> {
    if orientation == Orientation::NoTransforms {
        return Ok(image);
    }
    let (width, height) = (image.width(), image.height());
    let image = match image.into_texels() {
        Texels::Rgba8(values) => {
            ImageBuffer::from_raw(width, height, values).map(DynamicImage::ImageRgba8)
        }
        Texels::Rgba32Float(values) => {
            ImageBuffer::from_raw(width, height, values).map(DynamicImage::ImageRgba32F)
        }
    };
    let mut image = image.expect("an image has four values for each texel");
    image.apply_orientation(orientation);
    let (width, height) = (image.width(), image.height());
    match image {
        DynamicImage::ImageRgba32F(floats) => Image::from_rgba32f(width, height, floats.into_raw()),
        bytes => Image::from_rgba8(width, height, bytes.into_bytes()),
    }
}
