//! Reading the image files that artists save.

use std::path::Path;

use image::{DynamicImage, ImageDecoder, ImageReader};

use crate::texels::check_size;
use crate::{Error, Image, Result};

impl Image {
    /// Reads a PNG, JPEG, TGA, BMP, WebP, TIFF, QOI, Radiance or OpenEXR file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        read(path).map_err(|error| error.in_file(path))
    }
}

fn read(path: &Path) -> Result<Image> {
    let mut reader = ImageReader::open(path)?.with_guessed_format()?;
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(Error::malformed)?;
    let (width, height) = decoder.dimensions();
    check_size(width, height)?;
    let orientation = decoder.orientation().map_err(Error::malformed)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(Error::malformed)?;
    image.apply_orientation(orientation);
    let (width, height) = (image.width(), image.height());
    match image {
        DynamicImage::ImageRgb32F(_) | DynamicImage::ImageRgba32F(_) => {
            Image::from_rgba32f(width, height, image.into_rgba32f().into_raw())
        }
        _ => Image::from_rgba8(width, height, image.into_rgba8().into_raw()),
    }
}
