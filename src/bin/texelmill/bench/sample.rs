//! The image that `bench` uses when it is given none.

use texelmill::Image;

use crate::failure::Outcome;

const PNG: &[u8] = include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/samples/tiles.png"));

/// The HDR version is in linear light, and eight stops brighter at the bottom than at the top.
pub fn load(is_hdr: bool) -> Outcome<Image> {
    let decoded = image::load_from_memory(PNG)?.into_rgba8();
    let (width, height) = decoded.dimensions();
    if !is_hdr {
        return Ok(Image::from_rgba8(width, height, decoded.into_raw())?);
    }
    let values = decoded.enumerate_pixels().flat_map(|(_, y, texel)| {
        let exposure = (8.0 * y as f32 / height as f32 - 2.0).exp2();
        let [red, green, blue, _] =
            texel.0.map(|value| (f32::from(value) / 255.0).powf(2.2) * exposure);
        [red, green, blue, 1.0]
    });
    Ok(Image::from_rgba32f(width, height, values.collect())?)
}

/// `copies` by `copies` of `tile`.
pub fn tiled(tile: &Image, copies: u32) -> Outcome<Image> {
    fn repeat<T: Copy>(values: &[T], width: u32, copies: usize) -> Vec<T> {
        let band: Vec<T> =
            values.chunks(width as usize * 4).flat_map(|row| row.repeat(copies)).collect();
        band.repeat(copies)
    }
    let (width, height) = (tile.width() * copies, tile.height() * copies);
    Ok(match tile.is_hdr() {
        true => Image::from_rgba32f(
            width,
            height,
            repeat(&tile.to_rgba32f(), tile.width(), copies as usize),
        )?,
        false => Image::from_rgba8(
            width,
            height,
            repeat(&tile.to_rgba8(), tile.width(), copies as usize),
        )?,
    })
}
