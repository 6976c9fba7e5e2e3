//! OpenEXR files. The `exr` crate expands their blocks, of which the chosen channels are kept.

mod layers;

use std::io::{Read, Seek, Write};

use exr::block::reader::{ChunksReader, Reader};
use exr::meta::attribute::{AttributeValue, LevelMode, SampleType, Text};
use exr::meta::header::Header;
use exr::meta::{BlockDescription, compute_level_count, mip_map_levels};
use exr::prelude::{SpecificChannels, Vec2, WritableImage, f16};

use super::canvas::zeroed;
use super::errors::{invalid, reading_error, truncated, unsupported};
use super::image_file::{ImageFile, is_opaque};
use crate::vocabulary::texels::check_size;
use crate::{Error, Image, Result};
use layers::Choice;

const FORMAT: &str = "OpenEXR";

/// The format's colour is premultiplied by definition. This attribute marks a file in which we
/// saved straight colour, so that it comes back as it was.
const STRAIGHT_ALPHA: &str = "texelmill.straightAlpha";

pub(super) fn open(
    file: impl Read + Seek + 'static,
    layer: Option<&str>,
    level: usize,
) -> Result<ImageFile> {
    let reader = exr::block::read(file, false).map_err(exr_error)?;
    let choice = layers::choose(reader.headers(), layer)?;
    let header = &reader.headers()[choice.part];
    let mut size = checked_size(header.shared_attributes.display_window.size)?;
    checked_size(header.layer_size)?;
    let levels = levels_of(header);
    let &chosen @ (_, data_size) = levels.get(level).ok_or_else(truncated)?;
    if level > 0 {
        if header.data_window() != header.shared_attributes.display_window {
            return Err(unsupported(FORMAT, "mip levels whose data is not the display window"));
        }
        size = checked_size(data_size)?;
    }
    let is_straight = header.own_attributes.other.contains_key(&Text::from(STRAIGHT_ALPHA));
    let premultiplied = choice.alpha.is_some() && !is_straight;
    let has_mips = level + 1 < levels.len();
    let block_bytes = header.max_block_byte_size() as u64;
    let mut file = ImageFile::new(size, 16, move || decode(reader, &choice, size, chosen))?;
    file.peak_bytes += 2 * block_bytes;
    file.premultiplied = premultiplied;
    file.has_mips = has_mips;
    Ok(file)
}

/// The index and the size of the data of a level.
type Level = (Vec2<usize>, Vec2<usize>);

/// Of a rip map, these are the levels that halve both sides.
fn levels_of(header: &Header) -> Vec<Level> {
    let BlockDescription::Tiles(tiles) = header.blocks else {
        return vec![(Vec2(0, 0), header.layer_size)];
    };
    let last = |side| compute_level_count(tiles.rounding_mode, side) - 1;
    let level = |(index, size)| match tiles.level_mode {
        LevelMode::RipMap => {
            let Vec2(width, height) = header.layer_size;
            (Vec2(last(width).min(index), last(height).min(index)), size)
        }
        _ => (Vec2(index, index), size),
    };
    let count = if tiles.level_mode == LevelMode::Singular { 1 } else { usize::MAX };
    mip_map_levels(tiles.rounding_mode, header.layer_size).take(count).map(level).collect()
}

fn checked_size(Vec2(width, height): Vec2<usize>) -> Result<(u32, u32)> {
    let [width, height] = [width, height].map(|side| side.try_into().unwrap_or(u32::MAX));
    check_size(width, height).map(|()| (width, height))
}

/// The image is the display window. Where the file has no data for that, every channel is 0.
fn decode(
    reader: Reader<impl Read + Seek>,
    choice: &Choice,
    size: (u32, u32),
    (index, data_size): Level,
) -> Result<Image> {
    let header: Header = reader.headers()[choice.part].clone();
    let (data, display) =
        (header.own_attributes.layer_position, header.shared_attributes.display_window.position);
    let (left, top) =
        (i64::from(data.0) - i64::from(display.0), i64::from(data.1) - i64::from(display.1));
    let (width, height) = (i64::from(size.0), i64::from(size.1));

    let mut texels: Vec<[f32; 4]> = zeroed((width * height) as usize)?;
    if choice.alpha.is_none() {
        texels.iter_mut().for_each(|texel| texel[3] = 1.0);
    }
    let [red, green, blue] = choice.colour;
    let sources = [red, green, blue, choice.alpha];
    let is_wanted = |part, level| part == choice.part && level == index;
    let chunks = reader.filter_chunks(false, |_, _, block| is_wanted(block.layer, block.level));
    let (mut values, mut missing) = (Vec::new(), data_size.area());
    for block in chunks.map_err(exr_error)?.sequential_decompressor(false) {
        let block = block.map_err(exr_error)?;
        if is_wanted(block.index.layer, block.index.level) {
            missing = missing.saturating_sub(block.index.pixel_size.area());
        }
        for line in block.lines(&header.channels) {
            let (channel, Vec2(x, y)) = (line.location.channel, line.location.position);
            let (x, y) = (left + x as i64, top + y as i64);
            if !sources.contains(&Some(channel)) || !(0..height).contains(&y) || x >= width {
                continue;
            }
            read_line(line.value, header.channels.list[channel].sample_type, &mut values);
            let row = &mut texels[(y * width) as usize..][x.max(0) as usize..width as usize];
            for place in (0..4).filter(|&place| sources[place] == Some(channel)) {
                let visible = values.iter().skip((-x).max(0) as usize);
                row.iter_mut().zip(visible).for_each(|(texel, value)| texel[place] = *value);
            }
        }
    }
    if missing > 0 {
        return Err(invalid(FORMAT, "some of its blocks are missing"));
    }
    Image::from_rgba32f(size.0, size.1, texels.into_flattened())
}

fn read_line(bytes: &[u8], sample_type: SampleType, values: &mut Vec<f32>) {
    let (halves, words) = (bytes.as_chunks().0.iter(), bytes.as_chunks().0.iter());
    values.clear();
    match sample_type {
        SampleType::F16 => values.extend(halves.map(|&half| f16::from_ne_bytes(half).to_f32())),
        SampleType::F32 => values.extend(words.map(|&word| f32::from_ne_bytes(word))),
        SampleType::U32 => values.extend(words.map(|&word| u32::from_ne_bytes(word) as f32)),
    }
}

pub(super) fn write(image: &Image, file: impl Write + Seek) -> exr::error::Result<()> {
    let (width, height) = (image.width() as usize, image.height() as usize);
    let values = image.to_rgba32f();
    let texels = values.as_chunks::<4>().0;
    let channels =
        SpecificChannels::rgba(|Vec2(x, y)| <(f32, f32, f32, f32)>::from(texels[y * width + x]));
    let mut exr = exr::image::Image::from_channels((width, height), channels);
    if !image.is_premultiplied() && !is_opaque(image) {
        exr.layer_data.attributes.other.insert(STRAIGHT_ALPHA.into(), AttributeValue::I32(1));
    }
    exr.write().to_buffered(file)
}

fn exr_error(error: exr::error::Error) -> Error {
    use exr::error::Error::{Invalid, Io, NotSupported};
    match error {
        Io(error) => reading_error(error),
        Invalid(fault) if fault.contains("missing bytes") => truncated(),
        NotSupported(feature) if feature.contains("deep") => unsupported(FORMAT, "deep data"),
        NotSupported(feature) if feature.contains("subsampling") => {
            unsupported(FORMAT, "subsampled channels, as in luminance and chroma")
        }
        NotSupported(feature) => unsupported(FORMAT, feature),
        fault => invalid(FORMAT, fault),
    }
}
