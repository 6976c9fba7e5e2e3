//! Expanding one strip or tile.

use std::io::Read;

use weezl::decode::Configuration;
use weezl::{BitOrder, LzwStatus};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::FORMAT;
use crate::files::images::canvas::zeroed;
use crate::files::images::errors::{invalid, unsupported};
use crate::files::images::pack_bits;
use crate::{Image, Result};

pub(super) enum Compression {
    None,
    Fax4,
    Lzw,
    Jpeg { tables: Vec<u8> },
    Deflate,
    PackBits,
    Zstd,
}

/// The data that a chunk should expand to.
#[derive(Clone, Copy)]
pub(super) struct Expected {
    pub bytes: usize,
    pub row_bytes: usize,
    pub width: usize,
}

impl Compression {
    pub fn new(number: u16, tables: Vec<u8>) -> Result<Self> {
        let name = match number {
            1 => return Ok(Self::None),
            4 => return Ok(Self::Fax4),
            5 => return Ok(Self::Lzw),
            7 => return Ok(Self::Jpeg { tables }),
            8 | 32_946 => return Ok(Self::Deflate),
            32_773 => return Ok(Self::PackBits),
            50_000 => return Ok(Self::Zstd),
            2 | 3 => "Group 3 fax",
            6 => "old-style JPEG",
            34_925 => "LZMA",
            50_001 => "WebP",
            _ => &format!("number {number}"),
        };
        Err(unsupported(FORMAT, format!("{name} compression")))
    }

    pub fn expand(&self, stored: Vec<u8>, expected: Expected) -> Result<Vec<u8>> {
        if let Self::None = self {
            return Ok(stored);
        }
        let mut output = zeroed(expected.bytes)?;
        let filled = match self {
            Self::None => Some(()),
            Self::Fax4 => fax4(&stored, &mut output, expected),
            Self::Lzw => lzw(&stored, &mut output),
            Self::Jpeg { tables } => jpeg(tables, &stored, &mut output, expected),
            Self::Deflate => {
                flate2::bufread::ZlibDecoder::new(&stored[..]).read_exact(&mut output).ok()
            }
            Self::PackBits => pack_bits::expand(&stored, &mut output),
            Self::Zstd => zstd::Decoder::with_buffer(&stored[..])?.read_exact(&mut output).ok(),
        };
        filled.map(|()| output).ok_or_else(|| invalid(FORMAT, "its compressed data is damaged"))
    }
}

fn fax4(stored: &[u8], output: &mut [u8], expected: Expected) -> Option<()> {
    let Expected { bytes, row_bytes, width } = expected;
    let (width, height) = (width as u16, (bytes / row_bytes) as u16);
    let mut rows = output.chunks_exact_mut(row_bytes);
    fax::decoder::decode_g4(stored.iter().copied(), width, Some(height), |changes| {
        let Some(row) = rows.next() else { return };
        for (x, colour) in fax::decoder::pels(changes, width).enumerate() {
            row[x / 8] |= u8::from(colour == fax::Color::Black) << (7 - x % 8);
        }
    })
}

fn lzw(mut stored: &[u8], mut output: &mut [u8]) -> Option<()> {
    let configuration = Configuration::with_tiff_size_switch(BitOrder::Msb, 8);
    let mut decoder = configuration.with_yield_on_full_buffer(true).build();
    while !output.is_empty() {
        let step = decoder.decode_bytes(stored, output);
        stored = &stored[step.consumed_in..];
        output = &mut output[step.consumed_out..];
        if !matches!(step.status, Ok(LzwStatus::Ok)) {
            break;
        }
    }
    output.is_empty().then_some(())
}

fn jpeg(tables: &[u8], stored: &[u8], output: &mut [u8], expected: Expected) -> Option<()> {
    // The tables that the chunks share are a JPEG file too: drop its end, and the chunk's start.
    let file = match tables {
        [tables @ .., _, _] => [tables, stored.get(2..)?].concat(),
        _ => stored.to_vec(),
    };
    let side = Image::MAX_SIDE as usize;
    let options = DecoderOptions::default().set_max_width(side).set_max_height(side);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file), options);
    decoder.decode_headers().ok()?;
    // The tags say what the samples mean, so they must come out as they are.
    decoder.set_options(options.jpeg_set_out_colorspace(decoder.input_colorspace()?));
    let (width, height) = decoder.dimensions()?;
    let bytes = decoder.output_buffer_size()?;
    if width != expected.width || bytes != expected.row_bytes * height {
        return None;
    }
    output.copy_from_slice(decoder.decode().ok()?.get(..expected.bytes)?);
    Some(())
}
