//! BMP files. Their decoder takes two common mistakes at their word, and rare kinds for damage.

use std::fs::File;
use std::io::{BufRead, BufReader};

use image::codecs::bmp::BmpDecoder;
use image::{ImageDecoder, ImageFormat};

use super::decoders::{self, make_opaque_if_invisible};
use super::errors::{decoding_error, unsupported};
use super::image_file::ImageFile;
use crate::Result;

const FILE_HEADER_BYTES: u32 = 14;
/// Tools that write this header declare an alpha mask, whether they use it or not.
const UNOFFICIAL_HEADER_BYTES: u32 = 56;

pub(super) fn open(mut file: BufReader<File>) -> Result<ImageFile> {
    let start = file.fill_buf()?;
    let word = |at: usize| {
        start.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |word| u32::from_le_bytes(*word))
    };
    let (texels_at, header_bytes, bits) = (word(10), word(14), word(28) as u16);
    if let Some(feature) = unread_feature(header_bytes, bits, word) {
        return Err(unsupported("BMP", feature));
    }
    let offset_forgets_palette = header_bytes >= 40
        && bits <= 8
        && texels_at == header_bytes.saturating_add(FILE_HEADER_BYTES);
    let decoder: Box<dyn ImageDecoder> = if offset_forgets_palette {
        file.consume(FILE_HEADER_BYTES as usize);
        Box::new(BmpDecoder::new_without_file_header(file).map_err(decoding_error)?)
    } else {
        decoders::new(ImageFormat::Bmp, file)?
    };
    decoders::image_file(decoder, 1, move |texels| {
        if header_bytes == UNOFFICIAL_HEADER_BYTES {
            make_opaque_if_invisible(texels);
        }
        Ok(())
    })
}

/// `word` reads the file at an offset.
fn unread_feature(
    header_bytes: u32,
    bits: u16,
    word: impl Fn(usize) -> u32,
) -> Option<&'static str> {
    const BIT_MASKS: u32 = 3;
    const ALPHA_MASKS: u32 = 6;
    let (method, colours, masks) = (word(30), word(46), [54, 58, 62].map(&word));
    match (header_bytes, method) {
        (16 | 64, _) => Some("an OS/2 2.x header"),
        (..40, _) => None,
        (_, ALPHA_MASKS) => Some("the alpha masks of Windows CE"),
        (_, BIT_MASKS) if masks.contains(&0) => Some("a colour channel of no bits"),
        _ if (1..=8).contains(&bits) && colours > 1 << bits => Some("an oversized palette"),
        _ => None,
    }
}
