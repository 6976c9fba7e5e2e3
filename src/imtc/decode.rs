//! The ImTC decoder. `shaders/imtc/sample.wgsl` gives the same values, and `docs/imtc.md` the bits.

use super::layout::Layout;
use crate::{Image, Result};

/// `weight` steps of `steps` from `start` to `end`, which run to `top`, as the nearest 8-bit value.
fn blend(start: u32, end: u32, weight: u32, steps: u32, top: u32) -> u8 {
    let divisor = steps * top;
    (((start * (steps - weight) + end * weight) * 255 + divisor / 2) / divisor) as u8
}

fn decode_texel(block: u128, texel: u32) -> [u8; 4] {
    let field = |first: u32, bits: u32| (block >> first) as u32 & ((1 << bits) - 1);
    let index = |first: u32, bits: u32| field(first + bits * texel, bits);
    let byte = |number: u32| field(8 * number, 8);
    let layout = Layout::of(block);

    let alpha = match layout {
        Layout::OneAlpha => byte(0) as u8,
        Layout::TwoAlphas => byte(index(16, 1)) as u8,
        Layout::FourAlphas => byte(index(32, 2)) as u8,
        Layout::AlphaRamp => blend(byte(0), byte(1), index(16, 3), 7, 255),
    };
    let [r, g, b] = match layout {
        Layout::OneAlpha => {
            [2, 3, 4].map(|at| blend(byte(at), byte(at + 3), index(64, 4), 15, 255))
        }
        Layout::TwoAlphas => {
            [4, 5, 6].map(|at| blend(byte(at), byte(at + 3), index(80, 3), 7, 255))
        }
        _ => [(75, 5), (69, 6), (64, 5)].map(|(at, bits)| {
            blend(field(at, bits), field(at + 16, bits), index(96, 2), 3, (1 << bits) - 1)
        }),
    };
    [r, g, b, alpha]
}

/// `blocks` must cover the image.
pub(super) fn decode(blocks: &[u8], (width, height): (u32, u32)) -> Result<Image> {
    let (blocks, _) = blocks.as_chunks();
    let blocks_across = width.div_ceil(4) as usize;
    let mut values = Vec::with_capacity(width as usize * height as usize * 4);
    for y in 0..height {
        let row = &blocks[y as usize / 4 * blocks_across..];
        for x in 0..width {
            values
                .extend(decode_texel(u128::from_le_bytes(row[x as usize / 4]), y % 4 * 4 + x % 4));
        }
    }
    Image::from_rgba8(width, height, values)
}
