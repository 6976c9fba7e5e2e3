//! Images that the tests draw. Only integers are used, so they are the same on every machine.

use std::sync::LazyLock;

use texelmill::Image;

use crate::patterns::Random;

pub fn draw(width: u32, height: u32, mut texel: impl FnMut(u32, u32) -> [u8; 4]) -> Image {
    let values = (0..width * height).flat_map(|index| texel(index % width, index / width));
    Image::from_rgba8(width, height, values.collect()).unwrap()
}

pub static SCENES: LazyLock<[(&str, Image); 3]> = LazyLock::new(|| {
    [
        ("terrain", draw(72, 60, terrain)),
        ("text", draw(72, 60, text)),
        ("leaves", draw(72, 60, leaves)),
    ]
});

/// Smooth noise from 0 to 255 with features of about `cell` texels.
fn noise(x: u32, y: u32, cell: u32, seed: u64) -> u32 {
    let corner = |dx, dy| {
        let place = u64::from(x / cell + dx) << 20 | u64::from(y / cell + dy) << 8;
        Random(place | seed).below(256) as u32
    };
    let (fx, fy) = (x % cell, y % cell);
    let row = |dy| corner(0, dy) * (cell - fx) + corner(1, dy) * fx;
    (row(0) * (cell - fy) + row(1) * fy) / (cell * cell)
}

/// Like a photograph: detail in brightness, slower changes in hue, and a few sharp borders.
pub fn terrain(x: u32, y: u32) -> [u8; 4] {
    let light = (4 * noise(x, y, 13, 1) + 2 * noise(x, y, 5, 2) + noise(x, y, 2, 3)) / 7;
    let ground = match noise(x, y, 17, 4) {
        0..100 => [70, 120, 220],
        100..160 => [230, 200, 130],
        _ => [90, 200, 80],
    };
    let channel = |c: usize| (ground[c] * light / 255 + noise(x, y, 7, 5 + c as u64) / 8) as u8;
    [channel(0), channel(1), channel(2), 255]
}

/// Like an interface: coloured strokes with soft edges on plain grounds.
fn text(x: u32, y: u32) -> [u8; 4] {
    let ground = if x < 38 { [250, 250, 245] } else { [30, 32, 40] };
    let ink = Random(u64::from(x / 14 + y / 10 * 8)).colour();
    let cover = if y % 10 < 7 { (noise(x, y, 2, 9).saturating_sub(120) * 6).min(255) } else { 0 };
    let channel = |c: usize| ((u32::from(ink[c]) * cover + ground[c] * (255 - cover)) / 255) as u8;
    [channel(0), channel(1), channel(2), 255]
}

/// Like foliage: cut-out alpha with soft borders, unrelated to the colour.
fn leaves(x: u32, y: u32) -> [u8; 4] {
    let [r, g, b, _] = terrain(x + 100, y);
    [r, g, b, (noise(x, y, 9, 10).saturating_sub(100) * 8).min(255) as u8]
}
