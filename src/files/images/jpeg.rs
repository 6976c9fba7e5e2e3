//! JPEG files. Their decoder hides that one is cut short, by filling the rest with grey.

use std::io::{Cursor, Read};

use image::codecs::jpeg::JpegDecoder;

use super::decoders;
use super::errors::{decoding_error, truncated};
use super::image_file::ImageFile;
use crate::Result;

const START_OF_SCAN: u8 = 0xDA;
const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];

pub(super) fn open(mut file: impl Read) -> Result<ImageFile> {
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    if !is_complete(&bytes) {
        return Err(truncated());
    }
    decoders::open(JpegDecoder::new(Cursor::new(bytes)).map_err(decoding_error)?)
}

fn is_complete(file: &[u8]) -> bool {
    // Step over the segments before the first scan, since a thumbnail there has an end of its own.
    let mut rest = file.get(2..).unwrap_or_default();
    loop {
        rest = match *rest {
            [0xFF, START_OF_SCAN, ..] => return rest.windows(2).any(|pair| pair == END_OF_IMAGE),
            [0xFF, 0xC0..=0xFE, high, low, ..] => {
                rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default()
            }
            [_, ..] => &rest[1..],
            [] => return false,
        };
    }
}
