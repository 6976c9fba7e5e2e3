//! What the readers that use the `image` crate's decoders share.

use std::fs::File;
use std::io::BufReader;

use image::metadata::Orientation;
use image::{ImageDecoder, ImageFormat, ImageReader, Limits};

use super::errors::decoding_error;
use super::image_file::ImageFile;
use super::to_rgba;
use crate::{Image, Result};

pub(super) fn new(format: ImageFormat, file: BufReader<File>) -> Result<Box<dyn ImageDecoder>> {
    let mut reader = ImageReader::with_format(file, format);
    // Our own limits apply. This one only bounds metadata and working buffers.
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(Image::MAX_TEXELS * 32);
    reader.limits(limits);
    Ok(Box::new(reader.into_decoder().map_err(decoding_error)?))
}

/// For a decoder of integers that needs so many `buffers` of the image's size. `correct` may
/// change the texels that it gives.
pub(super) fn image_file(
    decoder: impl ImageDecoder + 'static,
    buffers: u64,
    correct: impl FnOnce(&mut [[u8; 4]]) -> Result<()> + 'static,
) -> Result<ImageFile> {
    let (width, height) = decoder.dimensions();
    let texel_bytes = u64::from(decoder.color_type().bytes_per_pixel().max(4));
    ImageFile::new((width, height), buffers * texel_bytes, move || {
        let mut values = to_rgba::bytes(decoder)?;
        correct(values.as_chunks_mut().0)?;
        Image::from_rgba8(width, height, values)
    })
}

/// For WebP and QOI, whose decoders need a second buffer and no correction.
pub(super) fn open(mut decoder: impl ImageDecoder + 'static) -> Result<ImageFile> {
    let orientation = orientation(&mut decoder);
    Ok(image_file(decoder, 2, |_| Ok(()))?.with_orientation(orientation))
}

pub(super) fn orientation(decoder: &mut impl ImageDecoder) -> Option<Orientation> {
    exif_orientation(&decoder.exif_metadata().ok()??)
}

pub(super) fn exif_orientation(exif: &[u8]) -> Option<Orientation> {
    // This prefix belongs in JPEG only, but tools copy it into WebP and PNG.
    Orientation::from_exif_chunk(exif.strip_prefix(b"Exif\0\0").unwrap_or(exif))
}

pub(super) fn make_opaque(texels: &mut [[u8; 4]]) {
    texels.iter_mut().for_each(|texel| texel[3] = 255);
}

pub(super) fn make_opaque_if_invisible(texels: &mut [[u8; 4]]) {
    if texels.iter().all(|texel| texel[3] == 0) {
        make_opaque(texels);
    }
}
