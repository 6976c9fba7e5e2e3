//! Writing image files.

use std::io::Cursor;
use std::path::Path;

use image::ExtendedColorType::{Rgb32F, Rgba8};
use image::ImageFormat;
use image::codecs::tga::TgaEncoder;

use super::{exr, tiff};
use crate::files::atomic;
use crate::{Error, Image, Result};

impl Image {
    /// Writes the image in the lossless format that the extension names: `.png`, `.tga`, `.bmp`,
    /// `.tif`, `.webp` or `.qoi` with 8-bit values, `.exr` with floats, or `.hdr`, which has
    /// neither alpha nor negative values. The file appears whole or not at all.
    ///
    /// Values are written as they are, never multiplied or divided by alpha. Whether they are
    /// premultiplied is recorded in `.tif` and `.exr` only. Other programs take every `.exr` for
    /// premultiplied, and the remaining kinds for straight.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        self.file_bytes(path)
            .and_then(|bytes| atomic::write(path, |file| Ok(file.write_all(&bytes)?)))
            .map_err(|error| error.in_file(path))
    }

    pub(crate) fn file_bytes(&self, path: &Path) -> Result<Vec<u8>> {
        use ImageFormat::{Bmp, Hdr, OpenExr, Png, Qoi, Tga, Tiff, WebP};

        let (width, height) = (self.width(), self.height());
        let mut file = Cursor::new(Vec::new());
        let mut write = |values: &[u8], color, format| {
            image::write_buffer_with_format(&mut file, values, width, height, color, format)
                .map_err(Error::unsupported)
        };
        match ImageFormat::from_path(path) {
            Ok(format @ (Png | Bmp | WebP | Qoi)) => write(&self.to_rgba8(), Rgba8, format)?,
            // The encoder's runs cross rows, which the format forbids and Pillow refuses.
            Ok(Tga) => TgaEncoder::new(&mut file)
                .disable_rle()
                .encode(&self.to_rgba8(), width, height, Rgba8)
                .map_err(Error::unsupported)?,
            Ok(Tiff) => tiff::write(self, &mut file).map_err(Error::unsupported)?,
            Ok(OpenExr) => exr::write(self, &mut file).map_err(Error::unsupported)?,
            Ok(Hdr) => {
                let rgba = self.to_rgba32f();
                let rgb = rgba.chunks(4).flat_map(|texel| &texel[..3]).map(|value| value.max(0.0));
                write(bytemuck::cast_slice(&rgb.collect::<Vec<_>>()), Rgb32F, Hdr)?;
            }
            _ => {
                let reason =
                    "must end in .png, .tga, .bmp, .tif, .webp, .qoi, .exr or .hdr".to_owned();
                return Err(Error::InvalidOption { option: "image name", reason });
            }
        }
        Ok(file.into_inner())
    }
}
