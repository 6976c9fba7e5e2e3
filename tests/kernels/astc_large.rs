//! What is particular to ASTC with blocks of 5x5 and more.

use texelmill::{Encoder, Format, Image, Quality};

use crate::images::{SCENES, draw};
use crate::linear;

const FORMATS: [Format; 5] =
    [Format::Astc5x5, Format::Astc6x6, Format::Astc8x8, Format::Astc10x10, Format::Astc12x12];

fn round_trip(image: &Image, format: Format, quality: Quality) -> Vec<u8> {
    let encoded = Encoder::cpu().encode(image, &linear(format, quality)).unwrap();
    encoded.decode(0, 0).unwrap().to_rgba8().into_owned()
}

fn values_of(image: &Image, format: Format, quality: Quality, property: &str) -> Vec<String> {
    let encoded = Encoder::cpu().encode(image, &linear(format, quality)).unwrap();
    let counts = encoded.block_statistics().into_iter();
    counts.filter(|count| count.property == property).map(|count| count.value).collect()
}

/// In place of exact cut-outs: an alpha test at 128 moves a smooth outline by little.
#[test]
fn a_cutout_keeps_its_outline() {
    let ground = SCENES[0].1.to_rgba8();
    let distance = |x: u32, y: u32| f64::hypot(f64::from(x) - 35.3, f64::from(y) - 29.6) - 24.0;
    let disc = draw(72, 60, |x, y| {
        let [r, g, b, _] = ground.as_chunks().0[(72 * y + x) as usize];
        [r, g, b, if distance(x, y) < 0.0 { 255 } else { 0 }]
    });
    for format in FORMATS {
        for &quality in Quality::ALL {
            let decoded = round_trip(&disc, format, quality);
            let moved = (0..).zip(decoded.chunks(4)).map(|(index, texel)| {
                let distance = distance(index % 72, index / 72);
                if (texel[3] >= 128) == (distance < 0.0) { 0.0 } else { distance.abs() }
            });
            let furthest = moved.fold(0.0, f64::max);
            assert!(furthest < 1.0, "{format} {quality} moves it by {furthest}");
        }
    }
}

#[test]
fn stripes_get_a_grid_that_is_fine_across_them() {
    let level =
        |at: u32| [[10, 30, 20, 255], [130, 150, 120, 255], [250, 240, 220, 255]][at as usize % 3];
    for &quality in Quality::ALL {
        for (image, axis) in [(draw(6, 6, |x, _| level(x)), 0), (draw(6, 6, |_, y| level(y)), 1)] {
            let grid = values_of(&image, Format::Astc6x6, quality, "weight grid").remove(0);
            let sides: Vec<u32> = grid.split('x').map(|side| side.parse().unwrap()).collect();
            assert!(sides[axis] == 6 && sides[1 - axis] < 6, "{quality} took {grid}");
        }
    }
}

#[test]
fn searches_use_partitions_and_a_second_plane() {
    for format in FORMATS {
        for (quality, most) in [(Quality::Balanced, "2"), (Quality::Best, "3")] {
            let partitions = values_of(&SCENES[1].1, format, quality, "partitions");
            assert_eq!(partitions.iter().max().unwrap(), most, "{format} {quality}");
        }
        let side = format.footprint().0;
        let crossed = draw(side, side, |x, y| [20 * x as u8, 20 * x as u8, 90, 20 * y as u8]);
        assert_eq!(values_of(&crossed, format, Quality::Balanced, "planes"), ["2"], "{format}");
    }
}

/// Large blocks show their seams first in a sky.
#[test]
fn a_sky_is_within_two_code_values() {
    let sky = draw(120, 120, |x, y| {
        [
            60 + (y / 3 + x / 9) as u8,
            110 + (y / 4 + x / 12) as u8,
            200 + (y / 6 + x / 18) as u8,
            255,
        ]
    });
    for format in FORMATS {
        for &quality in Quality::ALL {
            let decoded = round_trip(&sky, format, quality);
            let error = sky.to_rgba8().iter().zip(decoded).map(|(a, b)| a.abs_diff(b)).max();
            assert!(error <= Some(2), "{format} {quality} is off by {error:?}");
        }
    }
}
