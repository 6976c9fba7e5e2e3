//! Reading KTX2. Every length that a file declares is checked against its dimensions.
//!
//! The `ktx2` crate's `Reader` is not used, because it panics on some damaged descriptors.

use std::io::Read;

use ktx2::dfd::DataFormatFlags;
use ktx2::{
    ColorModel, Header, KeyValueDataIterator, LevelIndex, SupercompressionScheme, TransferFunction,
};

use super::{FORMAT_KEY, IMTC_VALUE};
use crate::files::container::encoding::Encoding;
use crate::files::container::{
    Container, TextureFile, check_file_layout, shape_of, truncated, volume_texture,
};
use crate::vocabulary::shape::level_size;
use crate::{ColorSpace, Error, Result, Shape, Swizzle};

const UASTC_HDR_MODELS: [u8; 2] = [167, 168];

pub(crate) fn read(file: &[u8]) -> Result<TextureFile> {
    let header = file.first_chunk().ok_or_else(|| truncated(file.len(), Header::LENGTH as u64))?;
    let header = Header::from_bytes(header)
        .map_err(|error| Error::malformed(format!("invalid KTX2 header: {error}")))?;
    // A 1D texture has a height of 0, and a file that leaves its mips to the loader has 0 levels.
    let (size, shape) = ((header.pixel_width, header.pixel_height.max(1)), shape(&header)?);
    let level_count = header.level_count.max(1) as usize;
    check_file_layout(size, shape, level_count)?;

    let index = section(file, Header::LENGTH as u64, (level_count * LevelIndex::LENGTH) as u64)?;
    let descriptor = Descriptor::read(section(
        file,
        header.index.dfd_byte_offset,
        header.index.dfd_byte_length,
    )?)?;
    let metadata = section(file, header.index.kvd_byte_offset, header.index.kvd_byte_length)?;
    let (encoding, srgb_format) = match header.format {
        Some(format) => Encoding::from_vulkan(format),
        None => (encoding_without_number(metadata, descriptor.model)?, false),
    };

    let scheme = header.supercompression_scheme;
    let levels = (0..).zip(index.as_chunks().0).map(|(level, entry)| {
        let entry = LevelIndex::from_bytes(entry);
        let stored = section(file, entry.byte_offset, entry.byte_length)?;
        if entry.byte_offset < (Header::LENGTH + index.len()) as u64 {
            return Err(Error::malformed(format!("level {level} starts inside the header")));
        }
        match encoding.image_bytes(level_size(size, level)) {
            Some(bytes) => {
                level_data(level, &entry, stored, bytes * u64::from(shape.layers()), scheme)
            }
            None => Ok(Vec::new()),
        }
    });
    Ok(TextureFile {
        container: Container::Ktx2,
        color_space: Some(if srgb_format || descriptor.srgb {
            ColorSpace::Srgb
        } else {
            ColorSpace::Linear
        }),
        premultiplied: descriptor.premultiplied,
        zstd: scheme == Some(SupercompressionScheme::Zstandard),
        swizzle: swizzle(metadata, header.format),
        size,
        shape,
        levels: levels.collect::<Result<_>>()?,
        encoding,
    })
}

fn section<T: Into<u64>>(file: &[u8], offset: T, length: T) -> Result<&[u8]> {
    let start = offset.into();
    let end = start.saturating_add(length.into());
    if end > file.len() as u64 {
        return Err(truncated(file.len(), end));
    }
    Ok(&file[start as usize..end as usize])
}

fn shape(header: &Header) -> Result<Shape> {
    if header.pixel_depth > 1 {
        return Err(volume_texture());
    }
    shape_of(header.face_count, header.layer_count)
}

/// What the data format descriptor adds to the format's number.
struct Descriptor {
    model: Option<ColorModel>,
    srgb: bool,
    premultiplied: bool,
}

impl Descriptor {
    fn read(bytes: &[u8]) -> Result<Self> {
        // Its length, the basic block's header, and then that block's first four fields.
        let has_its_length = bytes.starts_with(&(bytes.len() as u32).to_le_bytes());
        let Some(&[model, _primaries, transfer, flags]) =
            bytes.get(12..16).filter(|_| has_its_length)
        else {
            return Err(Error::malformed(
                "the data format descriptor is missing or has the wrong length",
            ));
        };
        Ok(Self {
            model: ColorModel::new(model),
            srgb: transfer == TransferFunction::SRGB.value(),
            premultiplied: flags & DataFormatFlags::ALPHA_PREMULTIPLIED.bits() != 0,
        })
    }
}

fn value<'a>(metadata: &'a [u8], key: &str) -> Option<&'a [u8]> {
    KeyValueDataIterator::new(metadata).find(|(name, _)| *name == key).map(|(_, value)| value)
}

fn encoding_without_number(metadata: &[u8], model: Option<ColorModel>) -> Result<Encoding> {
    match (value(metadata, FORMAT_KEY), model) {
        (Some(IMTC_VALUE), _) => Ok(Encoding::Imtc),
        (Some(other), _) => {
            let name = other.strip_suffix(&[0]).unwrap_or(other).escape_ascii();
            Err(Error::unsupported(format!("the format '{name}' needs a newer texelmill")))
        }
        (None, Some(ColorModel::UASTC)) => Ok(Encoding::Opaque("uastc".to_owned())),
        (None, Some(ColorModel::ETC1S)) => Ok(Encoding::Opaque("etc1s".to_owned())),
        (None, Some(model)) if UASTC_HDR_MODELS.contains(&model.value()) => {
            Ok(Encoding::Opaque("uastc_hdr".to_owned()))
        }
        (None, _) => Err(Error::unsupported("the file does not say what format it holds")),
    }
}

fn swizzle(metadata: &[u8], format: Option<ktx2::Format>) -> Option<[u8; 4]> {
    use ktx2::Format as Vk;

    let declared = value(metadata, "KTXswizzle").and_then(<[u8]>::first_chunk).copied();
    let is_valid = |letters: &[u8; 4]| Swizzle::from_letters(*letters).is_some();
    let mut swizzle = declared.filter(is_valid).unwrap_or(*b"rgba");
    // In these two, the index that is otherwise transparent is opaque black.
    if matches!(format, Some(Vk::BC1_RGB_UNORM_BLOCK | Vk::BC1_RGB_SRGB_BLOCK)) {
        swizzle = swizzle.map(|source| if source == b'a' { b'1' } else { source });
    }
    Some(swizzle).filter(|swizzle| swizzle != b"rgba")
}

fn level_data(
    level: u32,
    entry: &LevelIndex,
    stored: &[u8],
    expected: u64,
    scheme: Option<SupercompressionScheme>,
) -> Result<Vec<u8>> {
    let check = |actual: u64| match actual == expected {
        true => Ok(()),
        false => Err(Error::DataLength { what: format!("level {level}"), actual, expected }),
    };
    check(entry.uncompressed_byte_length)?;
    let data = match scheme {
        None => stored.to_vec(),
        Some(SupercompressionScheme::Zstandard) => expand(level, stored, expected)?,
        Some(other) => {
            return Err(Error::unsupported(format!(
                "{other:?} supercompression is not supported; Zstandard is"
            )));
        }
    };
    check(data.len() as u64).map(|()| data)
}

/// The buffer grows with the data, and one byte too many is enough to refuse it.
fn expand(level: u32, stored: &[u8], expected: u64) -> Result<Vec<u8>> {
    let mut data = Vec::new();
    zstd::Decoder::with_buffer(stored)
        .and_then(|decoder| decoder.take(expected + 1).read_to_end(&mut data))
        .map_err(|error| Error::malformed(format!("level {level} has bad zstd data: {error}")))?;
    if data.len() as u64 > expected {
        let reason =
            format!("the zstd data of level {level} expands past its declared {expected} bytes");
        return Err(Error::malformed(reason));
    }
    Ok(data)
}
