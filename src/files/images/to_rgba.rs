//! Decoding any colour type to RGBA within one buffer, so that a huge image is never held twice.

use bytemuck::Pod;
use image::ImageDecoder;

use super::canvas::zeroed;
use super::errors::decoding_error;
use crate::{Image, Result};

pub(super) fn floats(decoder: impl ImageDecoder) -> Result<Image> {
    let (width, height) = decoder.dimensions();
    let channels = decoder.color_type().channel_count().into();
    let mut values = read::<f32>(decoder, width as usize * height as usize * 4)?;
    widen(&mut values, channels, 1.0);
    Image::from_rgba32f(width, height, values)
}

/// Of a decoder that gives 8 or 16 bits.
pub(super) fn bytes(decoder: impl ImageDecoder) -> Result<Vec<u8>> {
    let (width, height) = decoder.dimensions();
    let color = decoder.color_type();
    let channels = usize::from(color.channel_count());
    let texels = width as usize * height as usize;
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
    Ok(values)
}

pub(super) fn nearest_8_bits(value: u16) -> u8 {
    ((u32::from(value) + 128) / 257) as u8
}

/// Decodes into the start of a buffer of `length` values.
fn read<T: Pod>(decoder: impl ImageDecoder, length: usize) -> Result<Vec<T>> {
    let mut values = zeroed::<T>(length)?;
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
