//! Writing KTX2: the header, the level index, the descriptor, the metadata, and then the levels
//! from smallest to largest.

use std::borrow::Cow;
use std::io::Write;
use std::num::NonZeroU8;

use ktx2::dfd::{Basic, Block, ChannelTypeQualifiers, DataFormatFlags, SampleInformation};
use ktx2::{ColorPrimaries, Header, Index, LevelIndex, SupercompressionScheme, TransferFunction};

use super::{FORMAT_KEY, IMTC_VALUE};
use crate::{ColorSpace, CompressedTexture, Error, Format, Result, Shape};

const WRITER: &str = concat!("texelmill v", env!("CARGO_PKG_VERSION"), "\0");

pub(crate) fn write(
    texture: &CompressedTexture,
    zstd_level: Option<i32>,
    file: &mut dyn Write,
) -> Result<()> {
    let format = texture.format().vulkan_number(texture.color_space()).and_then(ktx2::Format::new);
    let descriptor = descriptor(texture, format)?;
    let metadata = metadata(texture.format());
    let stored = texture.levels().iter().map(|level| match zstd_level {
        Some(zstd_level) => zstd::bulk::compress(level, zstd_level).map(Cow::Owned),
        None => Ok(Cow::Borrowed(&level[..])),
    });
    let stored = stored.collect::<Result<Vec<_>, _>>()?;

    let descriptor_start = Header::LENGTH + stored.len() * LevelIndex::LENGTH;
    let metadata_start = descriptor_start + descriptor.len();
    let metadata_end = metadata_start + metadata.len();
    // Levels are whole blocks, so once the first is aligned, all are.
    let alignment = if zstd_level.is_some() { 1 } else { texture.format().block_bytes() };
    let levels_start = metadata_end.next_multiple_of(alignment);

    let (pixel_width, pixel_height) = texture.size();
    let header = Header {
        format,
        type_size: 1,
        pixel_width,
        pixel_height,
        pixel_depth: 0,
        layer_count: match texture.shape() {
            Shape::Single | Shape::Cube => 0,
            Shape::Array(count) | Shape::CubeArray(count) => count,
        },
        face_count: if texture.shape().is_cube() { 6 } else { 1 },
        level_count: stored.len() as u32,
        supercompression_scheme: zstd_level.map(|_| SupercompressionScheme::Zstandard),
        index: Index {
            dfd_byte_offset: descriptor_start as u32,
            dfd_byte_length: descriptor.len() as u32,
            kvd_byte_offset: metadata_start as u32,
            kvd_byte_length: metadata.len() as u32,
            sgd_byte_offset: 0,
            sgd_byte_length: 0,
        },
    };
    file.write_all(&header.as_bytes())?;
    for (level, blocks) in texture.levels().iter().enumerate() {
        let smaller: usize = stored[level + 1..].iter().map(|data| data.len()).sum();
        let entry = LevelIndex {
            byte_offset: (levels_start + smaller) as u64,
            byte_length: stored[level].len() as u64,
            uncompressed_byte_length: blocks.len() as u64,
        };
        file.write_all(&entry.as_bytes())?;
    }
    file.write_all(&descriptor)?;
    file.write_all(&metadata)?;
    file.write_all(&vec![0; levels_start - metadata_end])?;
    Ok(stored.iter().rev().try_for_each(|data| file.write_all(data))?)
}

/// The data format descriptor, with its length in front.
fn descriptor(texture: &CompressedTexture, format: Option<ktx2::Format>) -> Result<Vec<u8>> {
    let mut basic = match format {
        Some(format) => Basic::from_format(format).map_err(Error::unsupported)?.0,
        None => imtc_descriptor(texture.color_space()),
    };
    basic.flags.set(DataFormatFlags::ALPHA_PREMULTIPLIED, texture.is_premultiplied());
    let block = Block::Basic(basic).to_vec();
    Ok([&(block.len() as u32 + 4).to_le_bytes(), &block[..]].concat())
}

/// Blocks of 4x4 texels and 128 bits with no colour model, so that no tool takes them for colours.
fn imtc_descriptor(color_space: ColorSpace) -> Basic {
    let non_zero = |value: u8| NonZeroU8::new(value).expect("the value is a constant above 0");
    Basic {
        color_model: None,
        color_primaries: Some(ColorPrimaries::BT709),
        transfer_function: Some(match color_space {
            ColorSpace::Srgb => TransferFunction::SRGB,
            ColorSpace::Linear => TransferFunction::Linear,
        }),
        flags: DataFormatFlags::empty(),
        texel_block_dimensions: [4, 4, 1, 1].map(non_zero),
        bytes_planes: [16, 0, 0, 0, 0, 0, 0, 0],
        sample_information: vec![SampleInformation {
            bit_offset: 0,
            bit_length: non_zero(128),
            channel_type: 0,
            channel_type_qualifiers: ChannelTypeQualifiers::empty(),
            sample_positions: [0; 4],
            lower: 0,
            upper: u32::MAX,
        }],
    }
}

/// The keys and values, which must be in the order of their keys' bytes.
fn metadata(format: Format) -> Vec<u8> {
    let imtc = (format == Format::Imtc).then_some((FORMAT_KEY, IMTC_VALUE));
    let mut bytes = Vec::new();
    for (key, value) in [("KTXwriter", WRITER.as_bytes())].into_iter().chain(imtc) {
        let entry = [key.as_bytes(), &[0], value].concat();
        bytes.extend((entry.len() as u32).to_le_bytes());
        bytes.extend(entry);
        bytes.resize(bytes.len().next_multiple_of(4), 0);
    }
    bytes
}
