//! Writing image files.

use std::borrow::Cow;
use std::io::Cursor;
use std::path::Path;

use image::{ExtendedColorType, ImageFormat};

use crate::files::atomic;
use crate::{Error, Image, Result};

impl Image {
    /// Writes the image in the lossless format that the extension names: `.png`, `.tga`, `.bmp`,
    /// `.tif`, `.webp` or `.qoi` with 8-bit values, `.exr` with floats, or `.hdr`, which has
    /// neither alpha nor negative values. The file appears whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        self.file_bytes(path)
            .and_then(|bytes| atomic::write(path, |file| Ok(file.write_all(&bytes)?)))
            .map_err(|error| error.in_file(path))
    }

    fn file_bytes(&self, path: &Path) -> Result<Vec<u8>> {
        use ImageFormat::{Bmp, Hdr, OpenExr, Png, Qoi, Tga, Tiff, WebP};

        let float_bytes = |floats: &[f32]| Cow::Owned(bytemuck::cast_slice(floats).to_vec());
        let (format, color, values) = match ImageFormat::from_path(path) {
            Ok(format @ (Png | Tga | Bmp | Tiff | WebP | Qoi)) => {
                (format, ExtendedColorType::Rgba8, self.to_rgba8())
            }
            Ok(OpenExr) => (OpenExr, ExtendedColorType::Rgba32F, float_bytes(&self.to_rgba32f())),
            Ok(Hdr) => {
                let rgba = self.to_rgba32f();
                let rgb = rgba.chunks(4).flat_map(|texel| &texel[..3]).map(|value| value.max(0.0));
                (Hdr, ExtendedColorType::Rgb32F, float_bytes(&rgb.collect::<Vec<_>>()))
            }
            _ => {
                let reason =
                    "must end in .png, .tga, .bmp, .tif, .webp, .qoi, .exr or .hdr".to_owned();
                return Err(Error::InvalidOption { option: "image name", reason });
            }
        };
        let mut file = Cursor::new(Vec::new());
        image::write_buffer_with_format(
            &mut file,
            &values,
            self.width(),
            self.height(),
            color,
            format,
        )
        .map_err(Error::unsupported)?;
        Ok(file.into_inner())
    }
}
