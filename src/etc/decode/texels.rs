//! The texels of a colour block.

use std::array::from_fn;

use super::color::{DIFFERENTIAL_BIT, Mode, differential_codes};
use super::field;
use crate::etc::tables::{LARGE_STEPS, SMALL_STEPS, SPACINGS};
use crate::etc::words::place_of;

type Color = [i32; 3];

/// The index that is transparent in a punch-through block that is not opaque.
const HOLE: usize = 2;

/// The number whose bits lie in these fields, each a first bit and a width, from the highest.
fn gather(block: u64, fields: &[(u32, u32)]) -> i32 {
    fields.iter().fold(0, |number, &(first, width)| number << width | field(block, first, width))
}

/// The same as eight bits, which repeat those that are stored.
fn widen(block: u64, fields: &[(u32, u32)]) -> i32 {
    repeat(gather(block, fields), fields.iter().map(|&(_, width)| width).sum())
}

fn repeat(code: i32, bits: u32) -> i32 {
    code << (8 - bits) | code >> (2 * bits - 8)
}

fn stepped(color: Color, step: i32) -> Color {
    color.map(|value| value + step)
}

fn half_palette(block: u64, half: u32, base: Color, has_holes: bool) -> [Color; 4] {
    let table = field(block, 37 - 3 * half, 3) as usize;
    let small = if has_holes { 0 } else { SMALL_STEPS[table].into() };
    let large = i32::from(LARGE_STEPS[table]);
    [small, large, -small, -large].map(|step| stepped(base, step))
}

fn t_palette(block: u64) -> [Color; 4] {
    let first =
        [&[(59, 2), (56, 2)][..], &[(52, 4)], &[(48, 4)]].map(|fields| widen(block, fields));
    let second = [44, 40, 36].map(|first| widen(block, &[(first, 4)]));
    let step = i32::from(SPACINGS[gather(block, &[(34, 2), (32, 1)]) as usize]);
    [first, stepped(second, step), second, stepped(second, -step)]
}

fn h_palette(block: u64) -> [Color; 4] {
    let first = [&[(59, 4)][..], &[(56, 3), (52, 1)], &[(51, 1), (47, 3)]];
    let first = first.map(|fields| widen(block, fields));
    let second = [43, 39, 35].map(|first| widen(block, &[(first, 4)]));
    let spacing = 2 * gather(block, &[(34, 1), (32, 1)]) as usize + usize::from(first >= second);
    let step = i32::from(SPACINGS[spacing]);
    [stepped(first, step), stepped(first, -step), stepped(second, step), stepped(second, -step)]
}

fn planar(block: u64) -> [Color; 16] {
    let corner = |channels: [&[(u32, u32)]; 3]| channels.map(|fields| widen(block, fields));
    let origin = corner([&[(57, 6)], &[(56, 1), (49, 6)], &[(48, 1), (43, 2), (39, 3)]]);
    let across = corner([&[(34, 5), (32, 1)], &[(25, 7)], &[(19, 6)]]);
    let down = corner([&[(13, 6)], &[(6, 7)], &[(0, 6)]]);
    from_fn(|texel| {
        let (x, y) = (texel as i32 % 4, texel as i32 / 4);
        from_fn(|c| (x * across[c] + y * down[c] + (4 - x - y) * origin[c] + 2) >> 2)
    })
}

fn opaque([r, g, b]: Color) -> [u8; 4] {
    [r, g, b, 255].map(|value| value.clamp(0, 255) as u8)
}

/// By rows.
pub(super) fn decode_color(block: u64, has_punch_through: bool) -> [[u8; 4]; 16] {
    let has_holes = has_punch_through && field(block, DIFFERENTIAL_BIT, 1) == 0;
    let halves = |base: &dyn Fn(u32, u32) -> i32| {
        [0, 1].map(|half| half_palette(block, half, [0, 1, 2].map(|c| base(half, c)), has_holes))
    };
    let palettes = match Mode::of(block, has_punch_through) {
        Mode::Individual => halves(&|half, c| widen(block, &[(60 - 8 * c - 4 * half, 4)])),
        Mode::Differential => {
            halves(&|half, c| repeat(differential_codes(block, c)[half as usize], 5))
        }
        Mode::T => [t_palette(block); 2],
        Mode::H => [h_palette(block); 2],
        Mode::Planar => return planar(block).map(opaque),
    };
    from_fn(|texel| {
        let half = if field(block, 32, 1) == 1 { texel / 8 } else { texel % 4 / 2 };
        let index = gather(block, &[(16 + place_of(texel), 1), (place_of(texel), 1)]) as usize;
        if has_holes && index == HOLE { [0; 4] } else { opaque(palettes[half][index]) }
    })
}
