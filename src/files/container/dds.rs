//! DDS files. They store each layer with all its levels, where we keep each level with all its layers.

use std::io::Write;
use std::num::NonZeroU32;

use dds::header::{
    AlphaMode, Dx9PixelFormat, Dx10Header, DxgiFormat, Header, MiscFlags, ParseOptions,
    PixelFormatFlags, RgbBitCount,
};
use dds::{CubeMapFaces, HeaderError};

use super::encoding::Encoding;
use super::{Container, TextureFile, check_file_layout, truncated, volume_texture};
use crate::vocabulary::shape::{layer_data, level_size};
use crate::{ColorSpace, CompressedTexture, Error, Result, Shape};

pub(super) fn write(
    texture: &CompressedTexture,
    legacy: bool,
    mut file: &mut dyn Write,
) -> Result<()> {
    let header = header(texture, legacy)
        .ok_or_else(|| Error::unsupported("a DDS header cannot describe this texture"))?;
    header.write(&mut file)?;
    for layer in 0..texture.shape().layers() {
        for level in 0..texture.levels().len() as u32 {
            file.write_all(layer_data(texture.levels(), texture.shape(), level, layer)?)?;
        }
    }
    Ok(())
}

fn header(texture: &CompressedTexture, legacy: bool) -> Option<Header> {
    let ((width, height), shape) = (texture.size(), texture.shape());
    let format = DxgiFormat::try_from(texture.format().dxgi_number(texture.color_space())?).ok()?;
    let mut header = Dx10Header::new_image(width, height, format)
        .with_mipmap_count(NonZeroU32::new(texture.levels().len() as u32)?)
        .with_array_size(shape.layers())
        // Direct3D 10 refuses a file with any alpha mode but this one, which means straight.
        .with_alpha_mode(AlphaMode::Unknown);
    if shape.is_cube() {
        header =
            header.with_misc_flags(MiscFlags::TEXTURE_CUBE).with_array_size(shape.layers() / 6);
    }
    if texture.is_premultiplied() {
        header = header.with_alpha_mode(AlphaMode::Premultiplied);
    }
    if legacy { header.to_dx9().map(Header::from) } else { Some(header.into()) }
}

pub(super) fn read(file: &[u8]) -> Result<TextureFile> {
    let mut data = file;
    // Given the file's length, the parser would take a truncated file for one with fewer levels.
    let header =
        Header::read(&mut data, &ParseOptions::new_permissive(None)).map_err(
            |error| match error {
                HeaderError::Io(_) => Error::malformed("the file is truncated within its header"),
                error => Error::malformed(error),
            },
        )?;
    let (size, shape) = ((header.width(), header.height()), shape(&header)?);
    let level_count = header.mipmap_count().get();
    check_file_layout(size, shape, level_count as usize)?;

    let (format, swizzle) = format_and_swizzle(&header)?;
    let encoding = Encoding::Standard(format);
    let lengths: Vec<u64> = (0..level_count)
        .map(|level| encoding.image_bytes(level_size(size, level)))
        .collect::<Option<_>>()
        .ok_or_else(|| Error::malformed("the header describes too much data"))?;
    let expected = lengths.iter().sum::<u64>() * u64::from(shape.layers());
    if (data.len() as u64) < expected {
        return Err(truncated(file.len(), (file.len() - data.len()) as u64 + expected));
    }

    let mut levels = vec![Vec::new(); lengths.len()];
    for _ in 0..shape.layers() {
        for (level, &length) in levels.iter_mut().zip(&lengths) {
            let (image, rest) = data.split_at(length as usize);
            level.extend_from_slice(image);
            data = rest;
        }
    }
    let color_space = if header.is_srgb() { ColorSpace::Srgb } else { ColorSpace::Linear };
    Ok(TextureFile {
        container: Container::Dds,
        encoding,
        color_space: header.dx10().map(|_| color_space),
        premultiplied: header.alpha_mode() == AlphaMode::Premultiplied,
        zstd: false,
        swizzle,
        size,
        shape,
        levels,
    })
}

fn format_and_swizzle(header: &Header) -> Result<(dds::Format, Option<[u8; 4]>)> {
    // Tools disagree on the masks of grey formats, and the crate takes alpha for green.
    if let Some(Dx9PixelFormat::Mask(mask)) = header.dx9().map(|header| &header.pixel_format) {
        match (mask.flags, mask.rgb_bit_count) {
            (PixelFormatFlags::LUMINANCE, RgbBitCount::Count8) => {
                return Ok((dds::Format::R8_UNORM, None));
            }
            (PixelFormatFlags::LUMINANCE_ALPHA, RgbBitCount::Count16) => {
                return Ok((dds::Format::R8G8_UNORM, Some(*b"rrrg")));
            }
            _ => {}
        }
    }
    let format = match dds::Format::from_header(header).map_err(Error::unsupported)? {
        // These two would have their colour divided by alpha. We return what is stored.
        dds::Format::BC2_UNORM_PREMULTIPLIED_ALPHA => dds::Format::BC2_UNORM,
        dds::Format::BC3_UNORM_PREMULTIPLIED_ALPHA => dds::Format::BC3_UNORM,
        format => format,
    };
    Ok((format, None))
}

fn shape(header: &Header) -> Result<Shape> {
    if header.is_volume() {
        return Err(volume_texture());
    }
    let faces = header.dx9().and_then(|header| header.cube_map_faces());
    if faces.is_some_and(|faces| faces != CubeMapFaces::ALL) {
        return Err(Error::unsupported("cubes with fewer than six faces are not supported"));
    }
    // Some tools write an array size of 0 for one image.
    Ok(match (header.is_cube_map(), header.array_size()) {
        (false, 0 | 1) => Shape::Single,
        (false, layers) => Shape::Array(layers),
        (true, 0 | 1) => Shape::Cube,
        (true, cubes) => Shape::CubeArray(cubes),
    })
}
