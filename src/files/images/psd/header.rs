//! What comes before the merged image: the header, the palette, the resources and the layers.

use std::io::{Read, Seek, SeekFrom};

use super::FORMAT;
use crate::Result;
use crate::files::images::colour_model::ColourModel;
use crate::files::images::errors::{invalid, reading_error, unsupported};
use crate::files::images::sample_type::SampleType;
use crate::vocabulary::texels::check_size;

const MAX_CHANNELS: usize = 56;

// The resources that matter.
const TRANSPARENT_INDEX: u64 = 1047;
const VERSION_INFO: u64 = 1057;
const DISPLAY_INFO: u64 = 1077;

pub(super) struct Header {
    pub size: (u32, u32),
    pub channels: usize,
    pub sample: SampleType,
    pub model: ColourModel,
    /// The channel with the layers' transparency, or else the first one saved as a mask.
    pub alpha: Option<usize>,
    /// Whether alpha is transparency, through which Photoshop has let white show in the colour.
    pub is_on_white: bool,
    /// PSB, in which some lengths have twice the bytes.
    pub is_large: bool,
}

#[derive(Default)]
struct Resources {
    transparent_index: Option<usize>,
    /// For each channel after the colour, whether it is a spot ink.
    is_ink: Vec<bool>,
}

impl Header {
    /// Leaves the file at the merged image.
    pub fn read(file: &mut (impl Read + Seek)) -> Result<Self> {
        let _signature = number(file, 4)?;
        let is_large = match number(file, 2)? {
            1 => false,
            2 => true,
            version => return Err(unsupported(FORMAT, format!("version {version}"))),
        };
        let _reserved = number(file, 6)?;
        let channels = number(file, 2)? as usize;
        let (height, width) = (number(file, 4)? as u32, number(file, 4)? as u32);
        let (bits, mode) = (number(file, 2)? as usize, number(file, 2)?);
        check_size(width, height)?;

        let palette = section(file, 4, |file, length| bytes(file, length.min(768)))?;
        let resources = section(file, 4, read_resources)?;
        let length_bytes = if is_large { 8 } else { 4 };
        let is_on_white = section(file, length_bytes, |file, length| {
            // Not every tool writes this section well, and the merged image does not need it.
            Ok(length > 0 && has_transparency(file, length_bytes).unwrap_or(false))
        })?;

        let model = colour_model(mode, bits, &palette, resources.transparent_index)?;
        let colours = model.sample_count();
        if !(colours..=MAX_CHANNELS).contains(&channels) {
            return Err(invalid(
                FORMAT,
                format!("its colour mode cannot have {channels} channels"),
            ));
        }
        let alpha =
            (colours..channels).find(|at| resources.is_ink.get(at - colours) != Some(&true));
        Ok(Self {
            size: (width, height),
            channels,
            sample: SampleType::new(bits, bits == 32, true)?,
            is_on_white: is_on_white && !matches!(model, ColourModel::Palette(_)),
            model,
            alpha,
            is_large,
        })
    }
}

fn colour_model(
    mode: u64,
    bits: usize,
    palette: &[u8],
    transparent_index: Option<usize>,
) -> Result<ColourModel> {
    Ok(match (mode, bits) {
        (0, 1) => ColourModel::InvertedGrey,
        // The specification has duotone (8) read as grey.
        (1 | 8, 8 | 16 | 32) => ColourModel::Grey,
        (2, 8) if palette.len() == 768 => {
            let alpha = |at| if Some(at) == transparent_index { 0 } else { 255 };
            let entry = |at| [palette[at], palette[256 + at], palette[512 + at], alpha(at)];
            ColourModel::Palette((0..256).map(entry).collect())
        }
        (2, 8) => return Err(invalid(FORMAT, "it lacks its palette")),
        (3, 8 | 16 | 32) => ColourModel::Rgb,
        (4, 8 | 16) => ColourModel::InvertedCmyk,
        (7, _) => return Err(unsupported(FORMAT, "multichannel colour")),
        (9, _) => return Err(unsupported(FORMAT, "Lab colour")),
        _ => return Err(invalid(FORMAT, format!("there is no colour mode {mode} of {bits} bits"))),
    })
}

fn read_resources(file: &mut (impl Read + Seek), length: u64) -> Result<Resources> {
    const SHORTEST: u64 = 12;
    const SPOT_INK: u8 = 2;
    let mut resources = Resources::default();
    let end = file.stream_position()? + length;
    while file.stream_position()? + SHORTEST <= end {
        let (_signature, id) = (number(file, 4)?, number(file, 2)?);
        // The name with its length, and the data, are each padded to an even size.
        let name_bytes = number(file, 1)?;
        file.seek_relative(name_bytes as i64 | 1)?;
        let length = number(file, 4)?;
        let start = bytes(file, length.min(1024))?;
        file.seek_relative((length.next_multiple_of(2) - start.len() as u64) as i64)?;
        match (id, &start[..]) {
            (VERSION_INFO, [_, _, _, _, 0, ..]) => {
                let reason = "it has no merged image; save it with Maximize Compatibility";
                return Err(unsupported(FORMAT, reason));
            }
            (TRANSPARENT_INDEX, [0, index]) => resources.transparent_index = Some((*index).into()),
            (DISPLAY_INFO, [_, _, _, _, channels @ ..]) => {
                let kinds = channels.as_chunks::<13>().0.iter().map(|[.., kind]| *kind);
                resources.is_ink = kinds.map(|kind| kind == SPOT_INK).collect();
            }
            _ => {}
        }
    }
    Ok(resources)
}

/// A negative count of layers says so. Files of 16 and 32 bits keep their layers in a tagged block
/// further on, and may have another that only marks transparency.
fn has_transparency<R: Read + Seek>(file: &mut R, length_bytes: usize) -> Result<bool> {
    let count_is_negative = |file: &mut R, length| Ok(length >= 2 && number(file, 1)? >= 0x80);
    if section(file, length_bytes, count_is_negative)? {
        return Ok(true);
    }
    let _global_mask_length = section(file, 4, |_, length| Ok(length))?;
    loop {
        let (signature, key) = (bytes(file, 4)?, bytes(file, 4)?);
        let length_bytes = match (&signature[..], &key[..]) {
            (b"8BIM" | b"8B64", b"Mtrn" | b"Mt16" | b"Mt32") => return Ok(true),
            (b"8BIM" | b"8B64", b"Layr" | b"Lr16" | b"Lr32") => {
                return section(file, length_bytes, count_is_negative);
            }
            (b"8B64", _) => 8,
            (b"8BIM", _) => 4,
            _ => return Ok(false),
        };
        let padding = section(file, length_bytes, |_, length| Ok(length.wrapping_neg() % 4))?;
        file.seek_relative(padding as i64)?;
    }
}

/// Reads a length, lets `read` look at what follows, and moves to the end of that.
fn section<R: Read + Seek, T>(
    file: &mut R,
    length_bytes: usize,
    read: impl FnOnce(&mut R, u64) -> Result<T>,
) -> Result<T> {
    let length = number(file, length_bytes)?;
    let end = file.stream_position()?.saturating_add(length);
    let found = read(file, length)?;
    file.seek(SeekFrom::Start(end)).map_err(|_| invalid(FORMAT, "a section is too long"))?;
    Ok(found)
}

fn bytes(file: &mut impl Read, length: u64) -> Result<Vec<u8>> {
    let mut bytes = vec![0; length as usize];
    file.read_exact(&mut bytes).map_err(reading_error)?;
    Ok(bytes)
}

/// Reads a big-endian number of up to eight bytes.
pub(super) fn number(file: &mut impl Read, length: usize) -> Result<u64> {
    let mut bytes = [0; 8];
    file.read_exact(&mut bytes[8 - length..]).map_err(reading_error)?;
    Ok(u64::from_be_bytes(bytes))
}
