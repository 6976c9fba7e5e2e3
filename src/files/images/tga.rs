//! TGA files. The decoder expands runs and turns the image upright. It refuses the headers of many
//! tools and knows no extension area, so it gets a plain header, in which palette indices and
//! 16-bit colours pass for grey, and their meaning is settled here, within the same buffer.

use std::fs::File;
use std::io::{BufReader, Cursor, Read, Seek, SeekFrom};

use image::codecs::tga::TgaDecoder;

use super::decoders::{self, make_opaque, make_opaque_if_invisible};
use super::errors::{decoding_error, invalid, reading_error, unsupported};
use super::image_file::ImageFile;
use crate::Result;

const FORMAT: &str = "TGA";

// The image types, to which `RUN_LENGTH` may be added.
const MAPPED: u8 = 1;
const COLOUR: u8 = 2;
const GREY: u8 = 3;
const RUN_LENGTH: u8 = 8;

/// The descriptor's count of attribute bits. The bits above it give the origin.
const ATTRIBUTE_BITS: u8 = 0x0F;

/// What the attribute bits of each texel are.
#[derive(Clone, Copy, PartialEq)]
enum Attribute {
    Padding,
    /// Tools that do not declare alpha often have it all the same. The others write zeros.
    AlphaUnlessZero,
    Alpha,
    PremultipliedAlpha,
}

/// What the decoder's output stands for.
enum Stored {
    Rgba,
    FiveBitsEach,
    Indices { first: usize, palette: Vec<[u8; 4]>, are_16_bits: bool },
}

pub(super) fn open(mut file: BufReader<File>) -> Result<ImageFile> {
    let declared = attribute_in_extension_area(&mut file)?;
    let mut header = [0; 18];
    file.read_exact(&mut header).map_err(reading_error)?;
    let [id_length, has_palette, image_type, .., depth, descriptor] = header;
    let word = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
    let (first_entry, entries, entry_bits) = (word(3), word(5), header[7]);

    let entry_bytes = usize::from(entry_bits.div_ceil(8));
    let palette_bytes = if has_palette == 1 { entries * entry_bytes } else { 0 };
    let mut id_and_palette = vec![0; usize::from(id_length) + palette_bytes];
    file.read_exact(&mut id_and_palette).map_err(reading_error)?;

    let (stored, plain_type, attribute_bits) = match (image_type & !RUN_LENGTH, depth) {
        (COLOUR, 24 | 32) => (Stored::Rgba, COLOUR, depth - 24),
        (COLOUR, 15 | 16) => (Stored::FiveBitsEach, GREY, depth - 15),
        (GREY, 8 | 16) => (Stored::Rgba, GREY, depth - 8),
        (MAPPED, 8 | 16) => {
            let palette = palette(&id_and_palette[id_length.into()..], entry_bits)?;
            let indices = Stored::Indices { first: first_entry, palette, are_16_bits: depth == 16 };
            (indices, GREY, entry_bits - if entry_bits < 24 { 15 } else { 24 })
        }
        _ => return Err(unsupported(FORMAT, format!("type {image_type} with {depth} bits"))),
    };
    let attribute = match (attribute_bits, descriptor & ATTRIBUTE_BITS, declared) {
        // The decoder makes these opaque.
        (0, ..) if matches!(stored, Stored::Rgba) => Attribute::Alpha,
        (0, ..) => Attribute::Padding,
        (.., Some(declared)) => declared,
        (8, 0, None) | (1, 1, None) => Attribute::AlphaUnlessZero,
        (8, ..) => Attribute::Alpha,
        _ => Attribute::Padding,
    };

    let plain_depth = depth.next_multiple_of(8);
    let plain_attribute_bits = if plain_depth.is_multiple_of(16) { 8 } else { 0 };
    header[..8].copy_from_slice(&[0, 0, plain_type | image_type & RUN_LENGTH, 0, 0, 0, 0, 0]);
    header[16] = plain_depth;
    header[17] = descriptor & !ATTRIBUTE_BITS | plain_attribute_bits;
    let decoder = TgaDecoder::new(Cursor::new(header).chain(file)).map_err(decoding_error)?;
    let mut file =
        decoders::image_file(decoder, 1, move |texels| interpret(texels, &stored, attribute))?;
    file.premultiplied = attribute == Attribute::PremultipliedAlpha;
    Ok(file)
}

/// Leaves the file at its start.
fn attribute_in_extension_area(file: &mut BufReader<File>) -> Result<Option<Attribute>> {
    const AREA_BYTES: usize = 495;
    // A pipe has no end to look at.
    if !file.get_ref().metadata()?.is_file() {
        return Ok(None);
    }
    let mut read = || {
        let (mut footer, mut area) = ([0; 26], [0; AREA_BYTES]);
        file.seek(SeekFrom::End(-26)).and_then(|_| file.read_exact(&mut footer)).ok()?;
        let offset = u32::from_le_bytes(*footer.first_chunk()?);
        if offset == 0 || !footer.ends_with(b"TRUEVISION-XFILE.\0") {
            return None;
        }
        file.seek(SeekFrom::Start(offset.into())).and_then(|_| file.read_exact(&mut area)).ok()?;
        match area[AREA_BYTES - 1] {
            _ if !area.starts_with(&(AREA_BYTES as u16).to_le_bytes()) => None,
            0 | 1 => Some(Attribute::Padding),
            2 => Some(Attribute::AlphaUnlessZero),
            3 => Some(Attribute::Alpha),
            4 => Some(Attribute::PremultipliedAlpha),
            _ => None,
        }
    };
    let attribute = read();
    file.rewind()?;
    Ok(attribute)
}

fn palette(bytes: &[u8], entry_bits: u8) -> Result<Vec<[u8; 4]>> {
    Ok(match entry_bits {
        _ if bytes.is_empty() => return Err(invalid(FORMAT, "it lacks its palette")),
        15 | 16 => bytes.as_chunks().0.iter().copied().map(five_bits_each).collect(),
        24 => bytes.as_chunks().0.iter().map(|&[b, g, r]| [r, g, b, 255]).collect(),
        32 => bytes.as_chunks().0.iter().map(|&[b, g, r, a]| [r, g, b, a]).collect(),
        _ => return Err(unsupported(FORMAT, format!("palette entries of {entry_bits} bits"))),
    })
}

fn five_bits_each(bytes: [u8; 2]) -> [u8; 4] {
    let word = u16::from_le_bytes(bytes);
    let [red, green, blue] = [10, 5, 0].map(|shift| (((word >> shift & 31) * 255 + 15) / 31) as u8);
    [red, green, blue, if word >> 15 == 1 { 255 } else { 0 }]
}

fn interpret(texels: &mut [[u8; 4]], stored: &Stored, attribute: Attribute) -> Result<()> {
    // Of 16 bits that passed for grey, the low byte is now in red and the high one in alpha.
    match stored {
        Stored::Rgba => {}
        Stored::FiveBitsEach => {
            texels.iter_mut().for_each(|texel| *texel = five_bits_each([texel[0], texel[3]]));
        }
        Stored::Indices { first, palette, are_16_bits } => {
            for texel in texels.iter_mut() {
                let index = u16::from_le_bytes([texel[0], if *are_16_bits { texel[3] } else { 0 }]);
                let entry = usize::from(index).checked_sub(*first).and_then(|at| palette.get(at));
                *texel =
                    *entry.ok_or_else(|| invalid(FORMAT, "an index is outside the palette"))?;
            }
        }
    }
    match attribute {
        Attribute::Padding => make_opaque(texels),
        Attribute::AlphaUnlessZero => make_opaque_if_invisible(texels),
        Attribute::Alpha | Attribute::PremultipliedAlpha => {}
    }
    Ok(())
}
