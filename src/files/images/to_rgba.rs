//! Decoding any colour type to RGBA within one buffer, so that a huge image is never held twice.

use std::io;

use bytemuck::Pod;
use image::{ColorType, ImageDecoder};

use super::errors::decoding_error;
use crate::{Error, Image, Result};

pub(super) fn decode(decoder: impl ImageDecoder) -> Result<Image> {
    let (width, height) = decoder.dimensions();
    let color = decoder.color_type();
    let channels = usize::from(color.channel_count());
    let texels = width as usize * height as usize;
    if is_float(color) {
        let mut values = read::<f32>(decoder, texels * 4)?;
        widen(&mut values, channels, 1.0);
        return Image::from_rgba32f(width, height, values);
    }
    let mut values = read::<u8>(decoder, texels * usize::from(color.bytes_per_pixel()).max(4))?;
    if usize::from(color.bytes_per_pixel()) == 2 * channels {
        for at in 0..texels * channels {
            let value = u16::from_ne_bytes([values[2 * at], values[2 * at + 1]]);
            values[at] = nearest_8_bits(value);
        }
        values.truncate(texels * 4);
        values.shrink_to_fit();
    }
    widen(&mut values, channels, 255);
    Image::from_rgba8(width, height, values)
}

pub(super) fn nearest_8_bits(value: u16) -> u8 {
    ((u32::from(value) + 128) / 257) as u8
}

pub(super) fn is_float(color: ColorType) -> bool {
    matches!(color, ColorType::Rgb32F | ColorType::Rgba32F)
}

/// Decodes into the start of a buffer of `length` values.
fn read<T: Pod>(decoder: impl ImageDecoder, length: usize) -> Result<Vec<T>> {
    let mut values = bytemuck::allocation::try_zeroed_vec::<T>(length)
        .map_err(|()| Error::Io(io::ErrorKind::OutOfMemory.into()))?;
    let start = &mut bytemuck::cast_slice_mut(&mut values)[..decoder.total_bytes() as usize];
    decoder.read_image(start).map_err(decoding_error)?;
    Ok(values)
}

/// Spreads the texels at the start of `values` over all of it.
pub(super) fn widen<T: Copy>(values: &mut [T], channels: usize, opaque: T) {
    match channels {
        1 => widen_with(values, |[grey]| [grey, grey, grey, opaque]),
        2 => widen_with(values, |[grey, alpha]| [grey, grey, grey, alpha]),
        3 => widen_with(values, |[red, green, blue]| [red, green, blue, opaque]),
        _ => {}
    }
}

/// Works from the end, so that no texel is overwritten before it is read.
fn widen_with<T: Copy, const N: usize>(values: &mut [T], to_rgba: impl Fn([T; N]) -> [T; 4]) {
    for texel in (0..values.len() / 4).rev() {
        let narrow = values.as_chunks::<N>().0[texel];
        values.as_chunks_mut::<4>().0[texel] = to_rgba(narrow);
    }
}
