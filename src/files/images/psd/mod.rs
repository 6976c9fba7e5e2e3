//! Photoshop's PSD and PSB files, of which the merged image is read.

mod header;
mod merged;

use std::fs::File;
use std::io::BufReader;

use super::canvas::Canvas;
use super::image_file::ImageFile;
use crate::Result;
use header::Header;
use merged::Rows;

/// The first byte of the version is part of it, so that no text passes for one.
pub(super) const SIGNATURE: &[u8] = b"8BPS\0";
const FORMAT: &str = "PSD";

pub(super) fn open(mut file: BufReader<File>) -> Result<ImageFile> {
    let file_bytes = file.get_ref().metadata()?.len();
    let header = Header::read(&mut file)?;
    let rows = Rows::find(&header, &mut file, file_bytes)?;
    let (size, stored_bytes) = (header.size, rows.stored_bytes());
    let texel_bytes = Canvas::texel_bytes(header.sample.is_float);
    let mut file = ImageFile::new(size, texel_bytes, move || rows.decode(&header, file))?;
    file.peak_bytes += stored_bytes;
    Ok(file)
}
