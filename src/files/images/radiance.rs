//! Radiance files. The decoder knows one of their eight orders of texels, so it is given a header
//! in that order, and the image is turned afterwards.

use std::io::{BufRead, Cursor, Read};

use image::ImageDecoder;
use image::codecs::hdr::HdrDecoder;
use image::metadata::Orientation;

use super::errors::{decoding_error, invalid, truncated, unsupported};
use super::image_file::ImageFile;
use super::to_rgba;
use crate::Result;

const FORMAT: &str = "Radiance";

pub(super) fn open(mut file: impl BufRead + 'static) -> Result<ImageFile> {
    loop {
        match read_line(&mut file)?.as_str() {
            "" => break,
            "FORMAT=32-bit_rle_xyze" => return Err(unsupported(FORMAT, "XYZ colour")),
            _ => {}
        }
    }
    let resolution = read_line(&mut file)?;
    let unknown = || invalid(FORMAT, "the header is not followed by a size");
    let [slow_axis, lines, fast_axis, length, ..] =
        resolution.split_whitespace().collect::<Vec<_>>()[..]
    else {
        return Err(unknown());
    };
    // Y points up.
    let orientation = match (slow_axis, fast_axis) {
        ("-Y", "+X") => Orientation::NoTransforms,
        ("-Y", "-X") => Orientation::FlipHorizontal,
        ("+Y", "+X") => Orientation::FlipVertical,
        ("+Y", "-X") => Orientation::Rotate180,
        ("+X", "-Y") => Orientation::Rotate90FlipH,
        ("-X", "-Y") => Orientation::Rotate90,
        ("+X", "+Y") => Orientation::Rotate270,
        ("-X", "+Y") => Orientation::Rotate270FlipH,
        _ => return Err(unknown()),
    };
    let header = Cursor::new(format!("#?RADIANCE\n\n-Y {lines} +X {length}\n"));
    let decoder = HdrDecoder::new(header.chain(file)).map_err(decoding_error)?;
    ImageFile::new(decoder.dimensions(), 16, move || to_rgba::floats(decoder))
        .map(|file| file.with_orientation(Some(orientation)))
}

fn read_line(file: &mut impl BufRead) -> Result<String> {
    let mut line = Vec::new();
    file.read_until(b'\n', &mut line)?;
    let line = line.strip_suffix(b"\n").ok_or_else(truncated)?;
    Ok(String::from_utf8_lossy(line.strip_suffix(b"\r").unwrap_or(line)).into_owned())
}
