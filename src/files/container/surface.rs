//! The formats that the `dds` crate decodes.

use dds::{ColorFormat, DecodeOptions, Format, ImageViewMut, Precision, Size};

use crate::{Error, Image, Result};

pub(super) fn is_hdr(format: Format) -> bool {
    format.precision() == Precision::F32
}

pub(super) fn decode(format: Format, data: &[u8], (width, height): (u32, u32)) -> Result<Image> {
    let size = Size::new(width, height);
    if is_hdr(format) {
        return Image::from_rgba32f(
            width,
            height,
            values(format, data, size, ColorFormat::RGBA_F32)?,
        );
    }
    let mut texels: Vec<u8> = values(format, data, size, ColorFormat::RGBA_U8)?;
    let (rgba, _) = texels.as_chunks_mut::<4>();
    match format {
        // The crate gives BC3 the three-colour mode of BC1, which it does not have. BC2 has the
        // same colour block, and that one is decoded by the specification.
        Format::BC3_UNORM => {
            let colors: Vec<u8> = values(Format::BC2_UNORM, data, size, ColorFormat::RGB_U8)?;
            for (texel, color) in rgba.iter_mut().zip(colors.as_chunks::<3>().0) {
                texel[..3].copy_from_slice(color);
            }
        }
        Format::BC4_UNORM | Format::BC4_SNORM => {
            rgba.iter_mut().for_each(|texel| texel[1..3].fill(0))
        }
        Format::BC5_SNORM => rgba.iter_mut().for_each(|texel| texel[2] = 0),
        _ => {}
    }
    Image::from_rgba8(width, height, texels)
}

fn values<T: bytemuck::Pod>(
    format: Format,
    mut data: &[u8],
    size: Size,
    color: ColorFormat,
) -> Result<Vec<T>> {
    let mut values =
        vec![T::zeroed(); size.pixels() as usize * usize::from(color.channels.count())];
    let view = ImageViewMut::new(bytemuck::cast_slice_mut(&mut values), size, color)
        .expect("the buffer was sized for the view");
    dds::decode(&mut data, view, format, &DecodeOptions::default()).map_err(Error::malformed)?;
    Ok(values)
}
