//! TIFF files. The `tiff` crate reads their tags, and other crates expand their data. The samples
//! are put in place here, since that crate knows few of the layouts that tools write.

mod chunks;
mod compression;
mod layout;
mod predictor;

use std::fs::File;
use std::io::{BufReader, Seek, Write};

use image::metadata::Orientation;
use tiff::decoder::Decoder;
use tiff::encoder::{TiffEncoder, colortype};
use tiff::tags::{ExtraSamples, Tag};
use tiff::{TiffError, TiffFormatError, TiffResult};

use super::canvas::Canvas;
use super::errors::{invalid, outside_limits, reading_error, unsupported};
use super::image_file::ImageFile;
use crate::{Error, Image, Result};
use layout::Layout;

const FORMAT: &str = "TIFF";

pub(super) fn open(mut file: BufReader<File>, level: usize) -> Result<ImageFile> {
    let mut decoder = Decoder::new(&mut file).map_err(tag_error)?;
    if level > 0 {
        decoder.seek_to_image(level).map_err(tag_error)?;
    }
    let layout = Layout::read(&mut decoder)?;
    let orientation = decoder.find_tag_unsigned(Tag::Orientation).ok().flatten();
    let orientation = orientation.and_then(Orientation::from_exif);
    let (size, premultiplied) = (layout.size, layout.premultiplied);
    let next_size = decoder.next_image().and_then(|()| decoder.dimensions());

    let (texel_bytes, working_bytes) =
        (Canvas::texel_bytes(layout.sample.is_float), layout.working_bytes());
    let mut file = ImageFile::new(size, texel_bytes, move || chunks::decode(&layout, file))?;
    file.peak_bytes += working_bytes;
    file.premultiplied = premultiplied;
    // Tools round either way.
    let is_half = |next: u32, side: u32| next == side / 2 || next == side.div_ceil(2);
    file.has_mips = next_size
        .is_ok_and(|next| next != size && is_half(next.0, size.0) && is_half(next.1, size.1));
    Ok(file.with_orientation(orientation))
}

pub(super) fn write(image: &Image, file: impl Write + Seek) -> TiffResult<()> {
    let alpha = match image.is_premultiplied() {
        true => ExtraSamples::AssociatedAlpha,
        false => ExtraSamples::UnassociatedAlpha,
    };
    let mut encoder = TiffEncoder::new(file)?;
    let mut page = encoder.new_image::<colortype::RGBA8>(image.width(), image.height())?;
    page.encoder().write_tag(Tag::ExtraSamples, alpha.to_u16())?;
    page.write_data(&image.to_rgba8())
}

fn tag_error(error: TiffError) -> Error {
    match error {
        TiffError::IoError(error) => reading_error(error),
        TiffError::UnsupportedError(feature) => unsupported(FORMAT, feature),
        TiffError::LimitsExceeded => outside_limits(),
        TiffError::FormatError(TiffFormatError::UnknownPredictor(number)) => {
            unsupported(FORMAT, format!("predictor {number}"))
        }
        TiffError::FormatError(fault) => invalid(FORMAT, fault),
        fault => invalid(FORMAT, fault),
    }
}
