//! Telling what a file is: by its signature, and by its name only for TGA, which has none.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use image::ImageFormat;

use super::{psd, unreadable};
use crate::{Container, Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Image(ImageFormat),
    Psd,
    Texture,
}

const READABLE: [ImageFormat; 9] = {
    use ImageFormat::*;
    [Png, Jpeg, Tga, Bmp, WebP, Tiff, Qoi, Hdr, OpenExr]
};

/// Opens a file and finds its kind. It is `None` for a file that neither is an image nor is named
/// like one. An image of a kind that we cannot read is an error, and so is a file that only has
/// the name.
pub(crate) fn identify(path: &Path) -> Result<Option<(Kind, BufReader<File>)>> {
    let mut file = BufReader::new(File::open(path)?);
    let start = file.fill_buf()?;
    let reason = if let Some(kind) = by_signature(start) {
        return Ok(Some((kind, file)));
    } else if let Some(error) = unreadable::by_signature(start) {
        return Err(error);
    } else if is_attributes(path) {
        return Ok(None);
    } else if let Some(error) = unreadable::by_name(path) {
        return Err(error);
    } else if !has_image_name(path) && !has_companion_name(path) {
        return Ok(None);
    } else if start.is_empty() {
        "the file is empty"
    } else if start.starts_with(b"version https://git-lfs") {
        "this is a Git LFS pointer, not the image; run git lfs pull"
    } else if ImageFormat::from_path(path).is_ok_and(|format| format == ImageFormat::Tga) {
        return Ok(Some((Kind::Image(ImageFormat::Tga), file)));
    } else {
        "the file is named like an image, but does not start like one that can be read"
    };
    Err(Error::malformed(reason))
}

pub(crate) fn not_an_image() -> Error {
    Error::unsupported(
        "not a PNG, JPEG, TGA, BMP, WebP, TIFF, PSD, QOI, Radiance, OpenEXR, DDS, KTX, KTX2 or .astc file",
    )
}

/// Whether it is named like a texture file, or like any image that we read but a PSD. KTX 1 does not count.
pub(crate) fn has_image_name(path: &Path) -> bool {
    let is_image = ImageFormat::from_path(path).is_ok_and(|format| READABLE.contains(&format));
    !is_attributes(path) && (is_image || Container::from_path(path).is_ok())
}

/// PSD and KTX 1 files often lie beside an image of the same name, as its source or an old result.
pub(crate) fn has_companion_name(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    !is_attributes(path)
        && ["psd", "psb", "ktx"].iter().any(|end| extension.eq_ignore_ascii_case(end))
}

/// macOS keeps a file's attributes in `._NAME` on disks that have no place for them.
fn is_attributes(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"))
}

fn by_signature(start: &[u8]) -> Option<Kind> {
    // `DDS ` and `BM` could begin a text, which would not go on with the size of a header.
    let size_follows = |at: usize| start.get(at + 1..at + 4) == Some(&[0; 3]);
    let format = match (Container::detect(start), image::guess_format(start)) {
        (Some(Container::Dds), _) if !size_follows(4) => return None,
        (Some(_), _) => return Some(Kind::Texture),
        (_, Ok(ImageFormat::Bmp)) if !size_follows(14) => return None,
        (_, Ok(format)) if READABLE.contains(&format) => format,
        _ if start.starts_with(psd::SIGNATURE) => return Some(Kind::Psd),
        _ if start.starts_with(b"#?RGBE") => ImageFormat::Hdr,
        _ if start.starts_with(b"II+\0") || start.starts_with(b"MM\0+") => ImageFormat::Tiff,
        _ => return None,
    };
    Some(Kind::Image(format))
}
