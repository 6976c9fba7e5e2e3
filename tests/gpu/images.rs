//! Images and options for the tests.

use texelmill::{ColorSpace, CompressedTexture, Encoder, Format, Image, Options, Quality};

pub fn realtime(format: Format) -> Options {
    Options::new(format, Quality::Realtime)
}

pub fn linear_bc7() -> Options {
    realtime(Format::Bc7).with_color_space(ColorSpace::Linear)
}

pub fn draw<T>((width, height): (u32, u32), texel: impl Fn(u32, u32) -> [T; 4]) -> Vec<T> {
    (0..width * height).flat_map(|index| texel(index % width, index / width)).collect()
}

pub fn ldr(size: (u32, u32), texel: impl Fn(u32, u32) -> [u8; 4]) -> Image {
    Image::from_rgba8(size.0, size.1, draw(size, texel)).unwrap()
}

pub fn hdr(size: (u32, u32), texel: impl Fn(u32, u32) -> [f32; 4]) -> Image {
    Image::from_rgba32f(size.0, size.1, draw(size, texel)).unwrap()
}

pub fn hash(x: u32, y: u32, seed: u32) -> u32 {
    let mix = |value: u32| (value ^ (value >> 15)).wrapping_mul(0x2c1b_3c6d).rotate_left(13);
    mix(mix(mix(seed ^ 0x9e37_79b9) ^ x).wrapping_add(y))
}

/// Noise, with patches that are transparent, nearly transparent, opaque and dark.
pub fn noise(size: (u32, u32), seed: u32) -> Image {
    ldr(size, |x, y| {
        let [r, g, b, a] = hash(x, y, seed).to_le_bytes();
        match hash(x / 7, y / 7, !seed) % 6 {
            0 => [r, g, b, 0],
            1 => [r, g, b, a & 1],
            2 => [r, g, b, 255],
            3 => [r / 16, g / 16, b / 16, a],
            _ => [r, g, b, a],
        }
    })
}

/// Floats of many magnitudes and both signs, and now and then one that no format stores.
pub fn float_noise(size: (u32, u32), seed: u32) -> Image {
    const WILD: [f32; 7] = [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, 1e30, 1e-42, 1e-20, -0.0];
    hdr(size, |x, y| {
        let scale = 2f32.powi((hash(x / 9, y / 9, seed) % 30) as i32 - 16);
        [1, 2, 3, 4].map(|channel| match hash(x, y, seed + channel) {
            bits if bits % 200 == 0 => WILD[(bits >> 8) as usize % WILD.len()],
            bits => ((bits >> 8) as f32 / 8_388_608.0 - 0.2) * scale,
        })
    })
}

pub fn reference(image: &Image, options: &Options) -> CompressedTexture {
    Encoder::cpu().encode(image, options).unwrap()
}

pub fn texels(image: &Image) -> Vec<[u8; 4]> {
    image.to_rgba8().as_chunks().0.to_vec()
}

/// The one texel of the smallest level, which BC7 stores exactly.
pub fn last_texel(image: &Image, options: &Options) -> [u8; 4] {
    let texture = reference(image, &options.clone().with_mips(true));
    texels(&texture.decode(texture.levels().len() as u32 - 1, 0).unwrap())[0]
}

pub fn srgb_to_light(value: f64) -> f64 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}
