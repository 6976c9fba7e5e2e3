//! Expanding one strip or tile.

use std::io::Read;

use weezl::decode::Configuration;
use weezl::{BitOrder, LzwStatus};

use super::FORMAT;
use crate::files::images::canvas::zeroed;
use crate::files::images::errors::{invalid, unsupported};
use crate::files::images::{jpeg, pack_bits};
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
            Self::Jpeg { tables } => jpeg(tables, &stored, &mut output, expected)?,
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
    // The data opens with code 256, which shows the other bit order of files from before TIFF 6.
    let configuration = match stored {
        [0, second, ..] if second & 1 == 1 => Configuration::new(BitOrder::Lsb, 8),
        _ => Configuration::with_tiff_size_switch(BitOrder::Msb, 8),
    };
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

fn jpeg(tables: &[u8], stored: &[u8], output: &mut [u8], expected: Expected) -> Result<Option<()>> {
    // The tables that the chunks share are a JPEG file too: drop its end, and the chunk's start.
    let file = match (tables, stored) {
        ([tables @ .., _, _], [_, _, stored @ ..]) => [tables, stored].concat(),
        _ => stored.to_vec(),
    };
    // The tags say what the samples mean, so they must come out as they are.
    let mut decoder = jpeg::decoder(file, |stored| stored)?;
    let mut fill = || {
        let (width, height) = decoder.dimensions()?;
        if width != expected.width
            || height > Image::MAX_SIDE as usize
            || decoder.output_buffer_size()? != expected.row_bytes * height
        {
            return None;
        }
        output.copy_from_slice(decoder.decode().ok()?.get(..expected.bytes)?);
        Some(())
    };
    Ok(fill())
}
