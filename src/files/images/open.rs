//! Reading the image files that artists save.

use std::fs::File;
use std::io::{BufReader, Cursor, Read, Seek};
use std::path::Path;

use image::codecs::hdr::HdrDecoder;
use image::codecs::jpeg::JpegDecoder;
use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer, ImageDecoder, ImageFormat, ImageReader, Limits};

use super::errors::{decoding_error, truncated, without_panics};
use super::image_file::ImageFile;
use super::kind::{Kind, identify, not_an_image};
use super::{grey, jpeg, to_rgba};
use crate::{Image, Result, Texels, TextureFile};

impl Image {
    /// Reads a PNG, JPEG, TGA, BMP, WebP, TIFF, QOI, Radiance or OpenEXR file, or the first image
    /// of a texture file. All but TGA are recognised by content.
    ///
    /// Values are kept as stored, whatever gamma or profile the file names; 16-bit ones are rounded
    /// to the nearest 8-bit value. An EXIF orientation is applied.
    ///
    /// ```
    /// let image = texelmill::Image::open("samples/tiles.png")?;
    /// assert_eq!((image.width(), image.height()), (256, 256));
    /// # Ok::<(), texelmill::Error>(())
    /// ```
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let read = || match Opened::new(path)? {
            Opened::Image(file) => file.decode(),
            Opened::Texture(file) => file.decode(0, 0),
        };
        read().map_err(|error| error.in_file(path))
    }
}

/// A file whose size is known and within the limits, and whose texels are not yet decoded.
pub(crate) enum Opened {
    Image(ImageFile),
    Texture(TextureFile),
}

impl Opened {
    pub fn new(path: &Path) -> Result<Self> {
        match identify(path)?.ok_or_else(not_an_image)? {
            (Kind::Image(format), file) => read_header(format, file).map(Opened::Image),
            (Kind::Texture, file) => TextureFile::read(file).map(Opened::Texture),
        }
    }
}

pub(crate) fn read_header(format: ImageFormat, file: BufReader<File>) -> Result<ImageFile> {
    without_panics(|| {
        let mut spare = file.get_ref().try_clone()?;
        let refusal = match decoder(format, file) {
            Ok(decoder) => return with_decoder(format, decoder),
            Err(refusal) => refusal,
        };
        let grey = match (format, spare.rewind()) {
            (ImageFormat::Tiff, Ok(())) => grey::tiff(BufReader::new(spare)),
            (ImageFormat::OpenExr, Ok(())) => grey::exr(BufReader::new(spare)),
            _ => None,
        };
        grey.unwrap_or(Err(refusal))
    })
}

fn with_decoder(format: ImageFormat, mut decoder: Box<dyn ImageDecoder>) -> Result<ImageFile> {
    use ImageFormat::{Bmp, Hdr, Png, Tga};

    let (color, size) = (decoder.color_type(), decoder.dimensions());
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let texel_bytes =
        if to_rgba::is_float(color) { 16 } else { color.bytes_per_pixel().max(4).into() };
    // The other decoders, and turning an image, need a second buffer.
    let in_place =
        matches!(format, Png | Tga | Bmp | Hdr) && orientation == Orientation::NoTransforms;
    let peak_texel_bytes = if in_place { texel_bytes } else { 2 * texel_bytes };
    ImageFile::new(size, peak_texel_bytes, move || upright(to_rgba::decode(decoder)?, orientation))
}

fn decoder(format: ImageFormat, mut file: BufReader<File>) -> Result<Box<dyn ImageDecoder>> {
    Ok(match format {
        ImageFormat::Jpeg => {
            let mut bytes = Vec::new();
            file.read_to_end(&mut bytes)?;
            if !jpeg::is_complete(&bytes) {
                return Err(truncated());
            }
            Box::new(JpegDecoder::new(Cursor::new(bytes)).map_err(decoding_error)?)
        }
        // The strict decoder refuses the signature `#?RGBE`, which many tools write.
        ImageFormat::Hdr => Box::new(HdrDecoder::new_nonstrict(file).map_err(decoding_error)?),
        _ => {
            let mut reader = ImageReader::with_format(file, format);
            // Our own limits apply. This one only bounds metadata and working buffers.
            let mut limits = Limits::no_limits();
            limits.max_alloc = Some(Image::MAX_TEXELS * 32);
            reader.limits(limits);
            Box::new(reader.into_decoder().map_err(decoding_error)?)
        }
    })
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
