//! JPEG files. Left to itself, their decoder hides that one is cut short or damaged, by filling the
//! rest with grey, and takes the methods that it lacks for damage.

use std::io::{BufRead, Read, Seek};
use std::iter::from_fn;

use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::canvas::zeroed;
use super::decoders::exif_orientation;
use super::errors::{invalid, truncated, unsupported, without_panics};
use super::image_file::ImageFile;
use super::to_rgba::widen;
use crate::{Error, Image, Result};

const FORMAT: &str = "JPEG";
const START_OF_SCAN: u8 = 0xDA;
const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];

type Decoder = JpegDecoder<ZCursor<Vec<u8>>>;

pub(super) fn open(mut file: impl Read) -> Result<ImageFile> {
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    if !is_complete(&bytes) {
        return Err(truncated());
    }
    let grey_or_rgb = |stored| if stored == ColorSpace::Luma { stored } else { ColorSpace::RGB };
    let mut decoder = decoder(bytes, grey_or_rgb)?;
    let (width, height) = decoder.dimensions().expect("the headers have been read");
    let size = (width as u32, height as u32);
    let orientation = decoder.exif().and_then(|exif| exif_orientation(exif));
    let file = ImageFile::new(size, 8, move || {
        let channels = decoder.options().jpeg_get_out_colorspace().num_components();
        let mut values = zeroed(width * height * 4)?;
        decoder.decode_into(&mut values[..width * height * channels]).map_err(jpeg_error)?;
        widen(&mut values, channels, 255);
        Image::from_rgba8(size.0, size.1, values)
    })?;
    Ok(file.with_orientation(orientation))
}

/// How many texels the headers claim. No more of the file is read.
pub(crate) fn texels(file: impl BufRead + Seek) -> Option<u64> {
    let mut decoder = JpegDecoder::new_with_options(file, unlimited().set_strict_mode(false));
    without_panics(|| decoder.decode_headers().map_err(jpeg_error)).ok()?;
    decoder.dimensions().map(|(width, height)| (width as u64 * height as u64).max(1))
}

fn unlimited() -> DecoderOptions {
    DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX)
}

/// Reads the headers. `output` says what the stored colour is to become.
pub(super) fn decoder(file: Vec<u8>, output: fn(ColorSpace) -> ColorSpace) -> Result<Decoder> {
    check_method(&file)?;
    let options = unlimited();
    // Stray bytes between the headers do no harm, but a fault in the scans does.
    let mut decoder = Decoder::new_with_options(ZCursor::new(file), options.set_strict_mode(false));
    decoder.decode_headers().map_err(jpeg_error)?;
    let stored = decoder.input_colorspace().expect("the headers have been read");
    decoder.set_options(options.set_strict_mode(true).jpeg_set_out_colorspace(output(stored)));
    Ok(decoder)
}

fn jpeg_error(error: DecodeErrors) -> Error {
    invalid(FORMAT, error.to_string().trim().trim_matches('"'))
}

/// Refuses all but 8-bit Huffman coding, which the marker of the frame tells.
fn check_method(file: &[u8]) -> Result<()> {
    let method = segments(file).find_map(|segment| match segment {
        (0xC0..=0xC2, [_, _, 12, ..]) => Some("12-bit samples"),
        (0xC0..=0xC2, [_, _, _, _, _, _, _, 2, ..]) => Some("two components"),
        (0xC3, _) => Some("lossless coding"),
        (0xC5..=0xC7 | 0xCD..=0xCF, _) => Some("hierarchical coding"),
        (0xC9..=0xCB, _) => Some("arithmetic coding"),
        (0xF7, _) => Some("JPEG-LS"),
        _ => None,
    });
    method.map_or(Ok(()), |method| Err(unsupported(FORMAT, method)))
}

fn is_complete(file: &[u8]) -> bool {
    // A thumbnail before the first scan has an end of its own.
    let scan = segments(file).find(|&(marker, _)| marker == START_OF_SCAN);
    scan.is_some_and(|(_, rest)| rest.windows(2).any(|pair| pair == END_OF_IMAGE))
}

/// Each marker as far as the first scan's, with the rest of the file.
fn segments(file: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    let mut rest = file.get(2..).unwrap_or_default();
    from_fn(move || {
        loop {
            if let [0xFF, marker @ 0xC0..=0xFE, high, low, ..] = *rest {
                let segment = &rest[2..];
                let next = segment.get(u16::from_be_bytes([high, low]).into()..);
                rest = next.filter(|_| marker != START_OF_SCAN).unwrap_or_default();
                return Some((marker, segment));
            }
            rest.split_off_first()?;
        }
    })
}
