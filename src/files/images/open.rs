//! Reading the image files that artists save.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use image::ImageFormat;

use super::errors::without_panics;
use super::image_file::ImageFile;
use super::kind::{Kind, identify, not_an_image};
use super::{bmp, decoders, exr, jpeg, png, psd, radiance, tga, tiff};
use crate::{Image, Result, TextureFile};

impl Image {
    /// Reads a PNG, JPEG, TGA, BMP, WebP, TIFF, PSD, QOI, Radiance or OpenEXR file, or the first
    /// image of a texture file. All but TGA are recognised by content.
    ///
    /// Values are kept as stored, whatever gamma or profile the file names; 16-bit ones are rounded
    /// to the nearest 8-bit value. An EXIF orientation is applied. [`Image::is_premultiplied`]
    /// tells whether the file's colour has been multiplied by its alpha.
    ///
    /// If a decoder panics on a damaged file, that becomes an error. So that nothing is printed,
    /// the first call wraps the panic hook, which goes on hearing of every other panic.
    ///
    /// ```
    /// let image = texelmill::Image::open("samples/tiles.png")?;
    /// assert_eq!((image.width(), image.height()), (256, 256));
    /// # Ok::<(), texelmill::Error>(())
    /// ```
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        open(path.as_ref(), None)
    }

    /// Like [`Image::open`], but of an OpenEXR file it reads the layer of this name, such as
    /// `ViewLayer.Normal`, or this one channel as grey. The parts of the name before a dot may be
    /// left out. If there is no such layer, the error lists those that there are.
    ///
    /// Files of other kinds open as usual.
    pub fn open_exr_layer(path: impl AsRef<Path>, layer: &str) -> Result<Self> {
        open(path.as_ref(), Some(layer))
    }
}

fn open(path: &Path, exr_layer: Option<&str>) -> Result<Image> {
    let read = || match Opened::new(path, exr_layer)? {
        Opened::Image(file) => file.decode(),
        Opened::Texture(file) => file.decode(0, 0),
    };
    read().map_err(|error| error.in_file(path))
}

/// A file whose size is known and within the limits, and whose texels are not yet decoded.
pub(crate) enum Opened {
    Image(ImageFile),
    Texture(TextureFile),
}

impl Opened {
    /// The size of the largest level, and the number of layers.
    pub fn extent(&self) -> ((u32, u32), u32) {
        match self {
            Self::Image(file) => (file.size, 1),
            Self::Texture(file) => (file.size(), file.shape().layers()),
        }
    }

    pub fn new(path: &Path, exr_layer: Option<&str>) -> Result<Self> {
        let (kind, file) = identify(path)?.ok_or_else(not_an_image)?;
        Self::read(kind, file, exr_layer)
    }

    pub fn read(kind: Kind, file: BufReader<File>, exr_layer: Option<&str>) -> Result<Self> {
        let read = || match kind {
            Kind::Texture => TextureFile::read(file).map(Opened::Texture),
            Kind::Psd => psd::open(file).map(Opened::Image),
            Kind::Image(format) => read_header(format, file, exr_layer, 0).map(Opened::Image),
        };
        without_panics(read)
    }
}

/// The levels below the largest, of an image file that [has mips](ImageFile::has_mips).
pub(crate) fn read_mips(path: &Path, exr_layer: Option<&str>) -> Result<Vec<Image>> {
    let mut mips = Vec::new();
    while let Some((Kind::Image(format), file)) = identify(path)? {
        let level = without_panics(|| read_header(format, file, exr_layer, mips.len() + 1))?;
        let is_last = !level.has_mips;
        mips.push(level.decode()?);
        if is_last {
            break;
        }
    }
    Ok(mips)
}

fn read_header(
    format: ImageFormat,
    file: BufReader<File>,
    exr_layer: Option<&str>,
    level: usize,
) -> Result<ImageFile> {
    match format {
        ImageFormat::Hdr => radiance::open(file),
        ImageFormat::OpenExr => exr::open(file, exr_layer, level),
        ImageFormat::Tga => tga::open(file),
        ImageFormat::Tiff => tiff::open(file, level),
        ImageFormat::Bmp => bmp::open(file),
        ImageFormat::Jpeg => jpeg::open(file),
        ImageFormat::Png => png::open(file),
        _ => decoders::open(decoders::new(format, file)?),
    }
}
