//! The grey images that the `image` crate refuses, which is how height maps and masks are saved:
//! TIFF with alpha or floats, and OpenEXR without R, G and B.

use std::io::{BufRead, Seek};

use exr::prelude::{ReadChannels, ReadLayers, ReadSpecificChannel, Vec2};
use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult, Limits};

use super::image_file::ImageFile;
use super::to_rgba::{nearest_8_bits, widen};
use crate::{Error, Image, Result};

/// The float image and the file's own samples.
const PEAK_TEXEL_BYTES: u64 = 24;

/// `None` if the file is not one of these.
pub(super) fn tiff(file: impl BufRead + Seek + 'static) -> Option<Result<ImageFile>> {
    let mut decoder = Decoder::new(file).ok()?.with_limits(Limits::unlimited());
    let (width, height) = decoder.dimensions().ok()?;
    let channels = match decoder.colortype().ok()? {
        ColorType::Gray(32) => 1,
        ColorType::Multiband { bit_depth: 8 | 16 | 32, num_samples: 2 } => 2,
        _ => return None,
    };
    Some(ImageFile::new((width, height), PEAK_TEXEL_BYTES, move || {
        let texels = width as usize * height as usize;
        match decoder.read_image().map_err(Error::malformed)? {
            DecodingResult::U8(values) => {
                Image::from_rgba8(width, height, to_rgba(values, texels, channels, 255)?)
            }
            DecodingResult::U16(values) => {
                let values = values.into_iter().map(nearest_8_bits).collect();
                Image::from_rgba8(width, height, to_rgba(values, texels, channels, 255)?)
            }
            DecodingResult::F32(values) => {
                Image::from_rgba32f(width, height, to_rgba(values, texels, channels, 1.0)?)
            }
            _ => Err(Error::unsupported(
                "TIFF samples must be 8-bit or 16-bit unsigned, or 32-bit floats",
            )),
        }
    }))
}

/// `None` unless the first layer has one channel of any name, and perhaps alpha.
pub(super) fn exr(file: impl BufRead + Seek + 'static) -> Option<Result<ImageFile>> {
    let reader = exr::block::read(file, false).ok()?;
    let header = reader.headers().first()?;
    let names = header.channels.list.iter().map(|channel| channel.name.clone());
    let [name] = names.filter(|name| name != "A").collect::<Vec<_>>().try_into().ok()?;
    let width = u32::try_from(header.layer_size.width()).ok()?;
    let height = u32::try_from(header.layer_size.height()).ok()?;
    Some(ImageFile::new((width, height), PEAK_TEXEL_BYTES, move || {
        let create = move |_, _: &_| vec![[0.0; 4]; width as usize * height as usize];
        let set = move |texels: &mut Vec<[f32; 4]>, at: Vec2<usize>, (grey, alpha): (f32, f32)| {
            texels[at.y() * width as usize + at.x()] = [grey, grey, grey, alpha];
        };
        let channels =
            exr::prelude::read().no_deep_data().largest_resolution_level().specific_channels();
        let pixels = channels.required(name).optional("A", 1.0).collect_pixels(create, set);
        let image = pixels
            .first_valid_layer()
            .all_attributes()
            .from_chunks(reader)
            .map_err(Error::malformed)?;
        Image::from_rgba32f(width, height, image.layer_data.channel_data.pixels.into_flattened())
    }))
}

fn to_rgba<T: Copy>(
    mut values: Vec<T>,
    texels: usize,
    channels: usize,
    opaque: T,
) -> Result<Vec<T>> {
    if values.len() != texels * channels {
        return Err(Error::unsupported(
            "a grey TIFF with alpha in a plane of its own is not supported",
        ));
    }
    values.resize(texels * 4, opaque);
    widen(&mut values, channels, opaque);
    Ok(values)
}
