//! Reading KTX2. Every length that a file declares is checked against its dimensions.

use std::io::Read;

use ktx2::{
    ColorModel, Header, Level, ParseError, Reader, SupercompressionScheme, TransferFunction,
};

use super::{FORMAT_KEY, IMTC_VALUE, formats};
use crate::compressed::level_size;
use crate::container::{Container, TextureFile, check_file_layout, volume_texture};
use crate::decode::Encoding;
use crate::{ColorSpace, Error, Result, Shape};

pub(crate) fn read(file: &[u8]) -> Result<TextureFile> {
    let header = file.first_chunk().ok_or(ParseError::UnexpectedEnd);
    let header = header.and_then(Header::from_bytes).map_err(parse_error)?;
    // A 1D texture has a height of 0, and a file that leaves its mips to the loader has 0 levels.
    let (size, shape) = ((header.pixel_width, header.pixel_height.max(1)), shape(&header)?);
    check_file_layout(size, shape, header.level_count.max(1) as usize)?;

    let reader = Reader::new(file).map_err(parse_error)?;
    let (encoding, srgb_format) = match header.format {
        Some(format) => formats::encoding(format),
        None => (encoding_without_number(&reader)?, false),
    };
    let zstd = header.supercompression_scheme == Some(SupercompressionScheme::Zstandard);
    let mut levels = Vec::new();
    for (index, level) in (0..).zip(reader.levels()) {
        let Some(image_bytes) = encoding.image_bytes(level_size(size, index)) else {
            levels.push(Vec::new());
            continue;
        };
        if let Some(scheme) = header.supercompression_scheme.filter(|_| !zstd) {
            let reason = format!("{scheme:?} supercompression is not supported; Zstandard is");
            return Err(Error::unsupported(reason));
        }
        levels.push(level_data(index, &level, image_bytes * u64::from(shape.layers()), zstd)?);
    }

    let srgb = srgb_format || reader.transfer_function() == Some(TransferFunction::SRGB);
    Ok(TextureFile {
        container: Container::Ktx2,
        encoding,
        color_space: Some(if srgb { ColorSpace::Srgb } else { ColorSpace::Linear }),
        premultiplied: reader.is_alpha_premultiplied().unwrap_or(false),
        zstd,
        swizzle: swizzle(&reader),
        size,
        shape,
        levels,
    })
}

fn parse_error(error: ParseError) -> Error {
    match error {
        ParseError::UnexpectedEnd => {
            Error::malformed("the file is truncated, or its index points past its end")
        }
        error => Error::malformed(format!("invalid KTX2 header: {error}")),
    }
}

fn shape(header: &Header) -> Result<Shape> {
    if header.pixel_depth > 1 {
        return Err(volume_texture());
    }
    match (header.face_count, header.layer_count) {
        (1, 0) => Ok(Shape::Single),
        (1, layers) => Ok(Shape::Array(layers)),
        (6, 0) => Ok(Shape::Cube),
        (6, cubes) => Ok(Shape::CubeArray(cubes)),
        (faces, _) => Err(Error::malformed(format!("a texture has 1 or 6 faces, not {faces}"))),
    }
}

fn value<'a>(reader: &'a Reader<&[u8]>, key: &str) -> Option<&'a [u8]> {
    reader.key_value_data().find(|(name, _)| *name == key).map(|(_, value)| value)
}

fn encoding_without_number(reader: &Reader<&[u8]>) -> Result<Encoding> {
    match (value(reader, FORMAT_KEY), reader.color_model()) {
        (Some(IMTC_VALUE), _) => Ok(Encoding::Imtc),
        (Some(other), _) => {
            let name = other.strip_suffix(&[0]).unwrap_or(other).escape_ascii();
            Err(Error::unsupported(format!("the format '{name}' needs a newer texelmill")))
        }
        (None, Some(ColorModel::UASTC)) => Ok(Encoding::Opaque("uastc".to_owned())),
        (None, Some(ColorModel::ETC1S)) => Ok(Encoding::Opaque("etc1s".to_owned())),
        (None, _) => Err(Error::unsupported("the file does not say what format it holds")),
    }
}

fn swizzle(reader: &Reader<&[u8]>) -> Option<[u8; 4]> {
    use ktx2::Format as Vk;

    let declared = value(reader, "KTXswizzle").and_then(<[u8]>::first_chunk).copied();
    let mut swizzle = declared
        .filter(|all| all.iter().all(|source| b"rgba01".contains(source)))
        .unwrap_or(*b"rgba");
    // In these two, the index that is otherwise transparent is opaque black.
    if matches!(reader.header().format, Some(Vk::BC1_RGB_UNORM_BLOCK | Vk::BC1_RGB_SRGB_BLOCK)) {
        swizzle = swizzle.map(|source| if source == b'a' { b'1' } else { source });
    }
    Some(swizzle).filter(|swizzle| swizzle != b"rgba")
}

fn level_data(index: u32, level: &Level<'_>, expected: u64, zstd: bool) -> Result<Vec<u8>> {
    let check = |actual: u64| match actual == expected {
        true => Ok(()),
        false => Err(Error::DataLength { what: format!("level {index}"), actual, expected }),
    };
    check(level.uncompressed_byte_length)?;
    if !zstd {
        check(level.data.len() as u64)?;
        return Ok(level.data.to_vec());
    }
    // The buffer grows with the data, and one byte too many is enough to refuse it.
    let mut data = Vec::new();
    zstd::Decoder::with_buffer(level.data)
        .and_then(|decoder| decoder.take(expected + 1).read_to_end(&mut data))
        .map_err(|error| Error::malformed(format!("level {index} has bad zstd data: {error}")))?;
    if data.len() as u64 > expected {
        let reason =
            format!("the zstd data of level {index} expands past its declared {expected} bytes");
        return Err(Error::malformed(reason));
    }
    check(data.len() as u64)?;
    Ok(data)
}
