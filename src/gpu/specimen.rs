//! Texels that take a shader down each of its paths.
//!
//! A kernel chooses its mode by how many lines a block's colours lie on, how long and how clean
//! those are, and how alpha goes with them. Each block here draws these traits at random.

use std::array::from_fn;

use crate::common::shader::Encoding;
use crate::{Image, Result};

/// By rows.
type Block<T> = Vec<[T; 4]>;

/// The size of an image, and the side of its blocks.
type Extent = ((u32, u32), u32);

/// Values that a float source may hold, and that shaders treat apart.
const ODD_FLOATS: [f32; 8] = [0.0, -0.0, 1e-40, 1e-13, 1e9, -1e9, f32::INFINITY, f32::NAN];

/// An 8-bit image.
pub(super) fn bytes(extent @ ((width, height), side): Extent) -> Result<Image> {
    Image::from_rgba8(width, height, lay_out(extent, |dice| colours(dice, side)))
}

/// A float image, of many magnitudes and both signs. A device may flush a denormal or alter a NaN
/// that it only copies, which changes no block, so a copy is tried without `odd_values`.
pub(super) fn floats(extent @ ((width, height), side): Extent, odd_values: bool) -> Result<Image> {
    let block = |dice: &mut Dice| {
        let texels = colours(dice, side);
        let scale = dice.pick(&[1.0, 1.0, 1.0, 1e-5, 0.01, 40.0, 7e4]) / 255.0;
        // A large offset leaves the narrow ranges for which BC6H has its precise modes.
        let offset = dice.pick(&[0.0, 0.0, 0.3, -128.0, -300.0, 300.0, 2e3, 1e4, 6e4]);
        let odd_at = if odd_values { dice.below(128) } else { u32::MAX };
        let odd = dice.pick(&ODD_FLOATS);
        let float = |value: u8| (f32::from(value) + offset) * scale;
        let texel =
            |(at, texel): (u32, [u8; 4])| if at == odd_at { [odd; 4] } else { texel.map(float) };
        (0..).zip(texels).map(texel).collect()
    };
    Image::from_rgba32f(width, height, lay_out(extent, block))
}

fn lay_out<T: Copy>((size, side): Extent, block: impl Fn(&mut Dice) -> Block<T>) -> Vec<T> {
    let (width, height, side) = (size.0 as usize, size.1 as usize, side as usize);
    let (across, mut dice) = (width.div_ceil(side), Dice(1));
    let blocks: Vec<_> = (0..across * height.div_ceil(side)).map(|_| block(&mut dice)).collect();
    let texel =
        |x: usize, y: usize| blocks[y / side * across + x / side][y % side * side + x % side];
    (0..width * height).flat_map(|at| texel(at % width, at / width)).collect()
}

fn colours(dice: &mut Dice, block_side: u32) -> Block<u8> {
    let centre: [i32; 4] = from_fn(|_| dice.below(256) as i32);
    let (apart, length) = (dice.pick(&[2, 10, 40, 255]), dice.pick(&[0, 2, 8, 24, 80, 255]));
    let fades_to_black = dice.below(5) == 0;
    let lines: [[[i32; 4]; 2]; 3] = from_fn(|_| {
        let start = centre.map(|value| dice.near(value, apart));
        let shade = dice.below(length as u32 + 1) as i32;
        let darker = |value: i32| value - value * shade / 255;
        [
            start,
            start
                .map(|value| if fades_to_black { darker(value) } else { dice.near(value, length) }),
        ]
    });
    let (parts, slope) = (dice.pick(&[1, 1, 2, 2, 3]), [dice.below(5), dice.below(5)]);
    let (is_scattered, is_ramp) = (dice.below(4) == 0, dice.below(3) == 0);
    let (noise, loose_channel) = (dice.pick(&[0, 0, 0, 1, 3, 20]), dice.below(10) as usize);
    let (is_grey, alpha_kind) = (dice.below(5) == 0, dice.below(10));
    let last = block_side - 1;
    let texel = |at: u32| {
        let (x, y) = (at % block_side, at / block_side);
        let side = (x * slope[0] + y * slope[1]) * parts / (last * (slope[0] + slope[1]) + 1);
        let [start, end] = lines[if is_scattered { dice.below(parts) } else { side } as usize];
        let along = if is_ramp { 21 * (x + 2 * y) / last } else { dice.below(64) };
        let [r, g, b, a] = from_fn(|channel| {
            let along = if channel == loose_channel { dice.below(64) } else { along } as i32;
            dice.near(start[channel] + (end[channel] - start[channel]) * along / 63, noise) as u8
        });
        let alpha = match alpha_kind {
            0..=4 => 255,
            5 => dice.pick(&[0, 0, 255]),
            6 => centre[3] as u8 & dice.pick(&[255, 255, 255, 255, 255, 255, 255, 0]),
            _ => a,
        };
        if is_grey { [r, r, r, alpha] } else { [r, g, b, alpha] }
    };
    (0..block_side * block_side).map(texel).collect()
}

/// Xorshift: the same numbers on every machine.
struct Dice(u32);

impl Dice {
    fn below(&mut self, bound: u32) -> u32 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        self.0 % bound
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }

    fn near(&mut self, value: i32, reach: i32) -> i32 {
        (value - reach + self.below(2 * reach as u32 + 1) as i32).clamp(0, 255)
    }
}

/// Texels that a source with this encoding can hold.
pub(crate) fn for_encoding(encoding: Encoding, extent: Extent, odd_values: bool) -> Result<Image> {
    match encoding {
        Encoding::Unorm | Encoding::Srgb => bytes(extent),
        Encoding::Float | Encoding::Hdr => floats(extent, odd_values),
        Encoding::Half => {
            let to_half = |texel: [f32; 4]| texel.map(|value| half::f16::from_f32(value).to_f32());
            Ok(floats(extent, odd_values)?.map_texels(|texel| texel, to_half))
        }
    }
}
