//! DDS files. They store each layer with all its levels, where we keep each level with all its layers.

use std::io::Write;
use std::num::NonZeroU32;

use dds::header::{
    AlphaMode, Caps, Dx9Header, Dx9PixelFormat, Dx10Header, DxgiFormat, FourCC, Header,
    MaskPixelFormat, MiscFlags, ParseOptions, PixelFormatFlags, RawHeader, ResourceDimension,
    RgbBitCount,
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
    file.write_all(&Header::MAGIC)?;
    header.write(&mut file)?;
    for layer in 0..texture.shape().layers() {
        for level in 0..texture.levels().len() as u32 {
            file.write_all(layer_data(texture.levels(), texture.shape(), level, layer)?)?;
        }
    }
    Ok(())
}

fn header(texture: &CompressedTexture, legacy: bool) -> Option<RawHeader> {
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
    let mut raw = if legacy { header.to_dx9()?.into() } else { Header::from(header) }.to_raw();
    if shape.is_cube() {
        raw.caps |= Caps::COMPLEX;
    }
    // More of the older tools know these names.
    raw.pixel_format.four_cc = match raw.pixel_format.four_cc {
        FourCC::BC4U => FourCC::ATI1,
        FourCC::BC5U => FourCC::ATI2,
        other => other,
    };
    Some(raw)
}

pub(super) fn read(file: &[u8]) -> Result<TextureFile> {
    let mut data = &file[Header::MAGIC.len()..];
    let header = read_header(&mut data)?;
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

/// Forgives the mistakes that tools make. A count of levels or cubes is corrected only if the
/// file's length then fits exactly, so that a truncated file is still noticed.
fn read_header(data: &mut &[u8]) -> Result<Header> {
    let file_bytes = (Header::MAGIC.len() + data.len()) as u64;
    let mut raw = RawHeader::read(data)
        .map_err(|_| Error::malformed("the file is truncated within its header"))?;
    if let Some(dx10) = raw.dx10.as_mut().filter(|dx10| dx10.resource_dimension == 0) {
        let dimension =
            if raw.depth > 1 { ResourceDimension::Texture3D } else { ResourceDimension::Texture2D };
        dx10.resource_dimension = dimension.into();
    }
    let parse = |file_bytes: Option<u64>| {
        let header = Header::from_raw(&raw, &ParseOptions::new_permissive(file_bytes));
        header.map_err(|error| match error {
            HeaderError::InvalidDxgiFormat(number) => {
                Error::unsupported(format!("DXGI format {number} is unsupported"))
            }
            error => Error::malformed(error),
        })
    };
    let (declared, fitted) = (parse(None)?, parse(Some(file_bytes))?);
    let most_levels = declared.clone().with_mipmaps().mipmap_count();
    let may_be_truncated =
        fitted.mipmap_count() < declared.mipmap_count() && declared.mipmap_count() <= most_levels;
    // If it is, assuming fewer levels would shift every layer after the first.
    Ok(if may_be_truncated && shape(&declared)? != Shape::Single { declared } else { fitted })
}

fn format_and_swizzle(header: &Header) -> Result<(dds::Format, Option<[u8; 4]>)> {
    // Tools disagree on the masks of grey formats, and the crate takes alpha for green.
    if let Some(Dx9PixelFormat::Mask(mask)) = header.dx9().map(|header| &header.pixel_format) {
        match (mask.flags, mask.rgb_bit_count) {
            (flags, _) if flags.contains(PixelFormatFlags::PAL8) => {
                return Err(Error::unsupported("a DDS file with a palette is unsupported"));
            }
            (PixelFormatFlags::LUMINANCE, RgbBitCount::Count8) => {
                return Ok((dds::Format::R8_UNORM, None));
            }
            (PixelFormatFlags::LUMINANCE_ALPHA, RgbBitCount::Count16) => {
                return Ok((dds::Format::R8G8_UNORM, Some(*b"rrrg")));
            }
            // The crate knows most layouts with unused bits only with alpha in their place.
            (PixelFormatFlags::RGB, bits) if dds::Format::from_header(header).is_err() => {
                let colour = mask.r_bit_mask | mask.g_bit_mask | mask.b_bit_mask;
                let a_bit_mask = u32::MAX >> (32 - u32::from(bits)) & !colour;
                let mask = MaskPixelFormat { flags: PixelFormatFlags::RGBA, a_bit_mask, ..*mask };
                let with_alpha = Dx9Header::new_image(1, 1, mask.into()).into();
                let format = dds::Format::from_header(&with_alpha).map_err(Error::unsupported)?;
                return Ok((format, Some(*b"rgb1")));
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
