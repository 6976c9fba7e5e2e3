//! The generator of samples/tiles.png: glazed tiles with bevels, speckles and inlaid rings, so that
//! it has gradients, noise and sharp edges. It uses only integers, and is the same everywhere.

use texelmill::Image;

use crate::support::{SAMPLE, image};

const TILE: i32 = 64;
const GROUT: i32 = 2;
const BEVEL: i32 = 5;
const GLAZES: [[i32; 3]; 5] =
    [[28, 92, 168], [232, 222, 198], [196, 84, 48], [40, 142, 134], [228, 172, 56]];

fn hash(x: i32, y: i32) -> i32 {
    let mixed = (x as u32).wrapping_mul(0x9E37_79B1) ^ (y as u32).wrapping_mul(0x85EB_CA77);
    ((mixed ^ mixed >> 15).wrapping_mul(0xC2B2_AE3D) >> 24) as i32
}

fn blend(from: i32, to: i32, share: i32, whole: i32) -> i32 {
    from + (to - from) * share.clamp(0, whole) / whole
}

/// Smooth noise from -128 to 127, with features `size` texels across.
fn clouds(x: i32, y: i32, size: i32) -> i32 {
    let row = |row| blend(hash(x / size, row), hash(x / size + 1, row), x % size, size);
    blend(row(y / size), row(y / size + 1), y % size, size) - 128
}

fn texel(x: i32, y: i32) -> [u8; 4] {
    let (u, v) = (x % TILE, y % TILE);
    let (to_lit_edge, to_dark_edge) = (u.min(v), TILE - 1 - u.max(v));
    let inset = to_lit_edge.min(to_dark_edge) - GROUT;
    let grain = hash(x, y) - 128;

    let glaze = (x / TILE + 2 * (y / TILE)) as usize;
    let (ground, inlay) = (GLAZES[glaze % 5], GLAZES[(glaze + 1) % 5]);
    // In sixteenths of a texel, which gives the inlay a smooth edge.
    let (across, down) = (16 * u - 8 * (TILE - 1), 16 * v - 8 * (TILE - 1));
    let ring = 48 - ((across * across + down * down).isqrt() - 290).abs();
    let diamond = 170 - across.abs() - down.abs();
    let color = |channel: usize| blend(ground[channel], inlay[channel], ring.max(diamond), 16);

    let slope = (BEVEL - inset).max(0) * if to_lit_edge < to_dark_edge { 12 } else { -20 };
    let light = 290 - (x + y) / 6 + slope + clouds(x, y, 24) / 6 + clouds(x, y, 5) / 14;
    let [red, green, blue] = match inset {
        ..0 => [104, 98, 90].map(|grout| grout + grain / 7),
        _ => [0, 1, 2].map(|channel| color(channel) * light / 256 + grain / 48),
    };
    [red, green, blue, 255].map(|value| value.clamp(0, 255) as u8)
}

#[test]
fn the_sample_is_what_its_generator_makes() {
    let generated = image(256, 256, |x, y| texel(x as i32, y as i32));
    if std::env::var_os("TEXELMILL_WRITE_SAMPLE").is_some() {
        generated.save(SAMPLE).unwrap();
    }
    assert_eq!(Image::open(SAMPLE).unwrap(), generated, "TEXELMILL_WRITE_SAMPLE=1 rewrites it");
}
