//! Two mistakes in BMP files that their decoder takes at their word.

use std::fs::File;
use std::io::{BufRead, BufReader};

use image::codecs::bmp::BmpDecoder;
use image::{ImageDecoder, ImageFormat};

use super::decoders::{self, make_opaque_if_invisible};
use super::errors::decoding_error;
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
