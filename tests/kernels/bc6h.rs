//! BC6H on what 8-bit images cannot hold: a wide range, negatives, and values that are no numbers.

use std::array::from_fn;
use std::collections::BTreeSet;

use half::f16;
use texelmill::{Encoder, Format, Image, Options, Quality};

use crate::patterns::Random;
use crate::rig::rig;

type Texels = [[f32; 3]; 16];

fn kernels() -> impl Iterator<Item = Options> {
    let qualities = |format| Quality::ALL.iter().map(move |&quality| Options::new(format, quality));
    [Format::Bc6h, Format::Bc6hSigned].into_iter().flat_map(qualities)
}

fn is_signed(options: &Options) -> bool {
    options.format() == Format::Bc6hSigned
}

/// The blocks one above the other.
fn column(blocks: &[Texels]) -> Image {
    let values = blocks.as_flattened().iter().flat_map(|&[r, g, b]| [r, g, b, 1.0]);
    Image::from_rgba32f(4, 4 * blocks.len() as u32, values.collect()).unwrap()
}

fn round_trip(blocks: &[Texels], options: &Options) -> Vec<Texels> {
    let decoded = Encoder::cpu().encode(&column(blocks), options).unwrap().decode(0, 0).unwrap();
    let values = decoded.to_rgba32f();
    values.chunks(64).map(|block| from_fn(|i| from_fn(|c| block[4 * i + c]))).collect()
}

fn between(random: &mut Random, low: f32, high: f32) -> f32 {
    low + (high - low) * random.below(4096) as f32 / 4096.0
}

/// A half float's bits as a signed number, and back.
fn code(value: f32) -> i32 {
    i32::from(f16::from_f32(value.abs()).to_bits()) * if value < 0.0 { -1 } else { 1 }
}

fn from_code(code: i32) -> f32 {
    f16::from_bits(code.unsigned_abs().min(0x7bff) as u16).to_f32().copysign(code as f32)
}

/// Blocks whose halves lie on two lines, at every contrast, so that every mode is needed.
fn varied_blocks(signed: bool) -> Vec<Texels> {
    let mut random = Random(6);
    let lowest = if signed { -0x7bff } else { 0 };
    let mut blocks = Vec::new();
    for _ in 0..1500 {
        let centre = lowest + random.below((0x7c00 - lowest) as usize) as i32;
        let (contrast, wide_channel) = (1 << random.below(15), random.below(4));
        let is_grey = random.below(8) == 0;
        let ends: [[i32; 3]; 4] = from_fn(|_| {
            from_fn(|c| {
                let reach = if c == wide_channel { 2 * contrast } else { contrast };
                centre + random.below(2 * reach + 1) as i32 - reach as i32
            })
        });
        let second_from = [2, 2, 4][random.below(3)];
        blocks.push(from_fn(|i| {
            let (line, share) = (2 * usize::from(i % 4 >= second_from), random.below(8) as i32);
            from_fn(|c| {
                let c = if is_grey { 0 } else { c };
                from_code(
                    ((ends[line][c] * (7 - share) + ends[line + 1][c] * share) / 7).max(lowest),
                )
            })
        }));
    }
    blocks
}

#[test]
fn gpu_equals_reference_on_any_floats() {
    let mut random = Random(7);
    let awkward = [
        0.0,
        -0.0,
        1e-42,
        2.9e-8,
        3.1e-8,
        6.1e-5,
        1.0 + 1.0 / 2048.0,
        -1.0,
        65504.0,
        65520.0,
        -1e30,
        f32::INFINITY,
        f32::NEG_INFINITY,
        f32::NAN,
        -f32::NAN,
    ];
    let mut blocks = varied_blocks(true);
    for (index, block) in blocks.iter_mut().enumerate() {
        let (choices, share) = (1 + random.below(awkward.len()), random.below(17));
        for texel in block.iter_mut().filter(|_| index % 3 == 0).take(share) {
            *texel = from_fn(|_| match index % 2 {
                0 => awkward[random.below(choices)],
                _ => f32::from_bits(random.below(1 << 32) as u32),
            });
        }
    }
    blocks.extend(extreme_blocks(true));
    for options in kernels() {
        let mismatch = rig().encoder.verify(&column(&blocks), &options).unwrap();
        assert!(mismatch.is_none(), "{options:?}: {mismatch:?}");
    }
}

/// A difference that overflowed, or a bit in the wrong place, would put a texel far outside.
#[test]
fn every_mode_is_used_and_decodes_near_its_texels() {
    for options in kernels() {
        let blocks = varied_blocks(is_signed(&options));
        let counts = Encoder::cpu().encode(&column(&blocks), &options).unwrap().block_statistics();
        let modes: BTreeSet<_> = counts
            .iter()
            .filter(|count| count.property == "mode")
            .map(|count| &count.value)
            .collect();
        assert_eq!(
            modes.len(),
            if options.quality() == Quality::Realtime { 4 } else { 14 },
            "{options:?}"
        );

        let squared_error = |source: &Texels, decoded: &Texels| -> f64 {
            let pairs = source.as_flattened().iter().zip(decoded.as_flattened());
            pairs.map(|(&a, &b)| f64::from(code(a) - code(b)).powi(2)).sum()
        };
        let one_region = round_trip(&blocks, &Options::new(options.format(), Quality::Realtime));
        for ((source, decoded), plain) in
            blocks.iter().zip(round_trip(&blocks, &options)).zip(one_region)
        {
            let mean =
                from_fn(|c| from_code(source.iter().map(|texel| code(texel[c])).sum::<i32>() / 16));
            let bound = squared_error(source, &[mean; 16]).min(1.1 * squared_error(source, &plain));
            assert!(
                squared_error(source, &decoded) <= bound + 48.0 * 256.0,
                "{source:?} became {decoded:?}"
            );
            if source.iter().all(|&[r, g, b]| r == g && g == b) {
                assert!(
                    decoded.iter().all(|&[r, g, b]| r == g && g == b),
                    "{source:?} became {decoded:?}"
                );
            }
        }
    }
}

#[test]
fn solid_half_floats_are_exact() {
    for options in kernels() {
        let sign = if is_signed(&options) { -1 } else { 1 };
        let solid = |code| [[code, sign * code, 0x7bff - code].map(from_code); 16];
        let blocks: Vec<Texels> = (0..0x7c00).step_by(29).chain([1, 0x7bff]).map(solid).collect();
        assert!(round_trip(&blocks, &options) == blocks, "{options:?}");
    }
}

#[test]
fn special_values_have_their_stated_results() {
    let smallest = f16::from_bits(1).to_f32();
    // The value, and what it becomes in the unsigned and in the signed format.
    let cases = [
        (f32::NAN, 0.0, 0.0),
        (f32::INFINITY, 65504.0, 65504.0),
        (f32::NEG_INFINITY, 0.0, -65504.0),
        (1e9, 65504.0, 65504.0),
        (-2.5, 0.0, -2.5),
        (1e-40, 0.0, 0.0),
        (0.5 * smallest, 0.0, 0.0),
        (2.6 * smallest, 3.0 * smallest, 3.0 * smallest),
        (1.0 + 1.0 / 2048.0, 1.0, 1.0),
        (1.0 + 3.0 / 2048.0, 1.0 + 4.0 / 2048.0, 1.0 + 4.0 / 2048.0),
    ];
    for options in kernels() {
        for (value, unsigned, signed) in cases {
            let expected = if is_signed(&options) { signed } else { unsigned };
            assert_eq!(
                round_trip(&[[[value; 3]; 16]], &options),
                [[[expected; 3]; 16]],
                "{value}, {options:?}"
            );
        }
    }
}

#[test]
fn special_values_do_not_spoil_their_neighbours() {
    let ramp = |slope: f32| -> Texels {
        from_fn(|i| [0.8, 0.5, 0.3].map(|value| value * (1.0 + slope * i as f32)))
    };
    let mut cases = vec![(f32::NAN, ramp(0.1)), (-f32::NAN, ramp(0.1))];
    // These become values far from the rest, which leaves the rest one level to share.
    cases.extend(
        [f32::INFINITY, f32::NEG_INFINITY, 1e9, -3.0, 1e-40].map(|value| (value, ramp(0.002))),
    );
    for options in kernels() {
        for &(value, clean) in &cases {
            for (place, channels) in [(0, 0..3), (6, 0..3), (15, 1..2)] {
                let mut block = clean;
                block[place][channels].fill(value);
                let decoded = round_trip(&[block], &options)[0];
                let tolerance = if value.is_nan() && place == 15 { 0.15 } else { 0.08 };
                for i in (0..16).filter(|&i| i != place) {
                    let is_near =
                        (0..3).all(|c| (decoded[i][c] / clean[i][c] - 1.0).abs() < tolerance);
                    assert!(is_near, "{options:?}: {block:?} became {decoded:?}");
                }
            }
        }
    }
}

#[test]
fn black_stays_black_beside_anything_that_is_not_negative() {
    let mut random = Random(8);
    let mut blocks = varied_blocks(false);
    for block in &mut blocks {
        for _ in 0..1 + random.below(12) {
            block[random.below(16)] = [0.0; 3];
        }
    }
    for options in kernels() {
        for (source, decoded) in blocks.iter().zip(round_trip(&blocks, &options)) {
            let is_kept = (0..16).all(|i| source[i] != [0.0; 3] || decoded[i] == [0.0; 3]);
            assert!(is_kept, "{options:?}: {source:?} became {decoded:?}");
        }
    }
}

#[test]
fn a_bright_texel_beside_dark_ones_tints_none_green_or_magenta() {
    let mut random = Random(9);
    let mut colour = |low: f32, high: f32| {
        let brightness = between(&mut random, low, high).exp2();
        [between(&mut random, 0.6, 1.4), 1.0, between(&mut random, 0.6, 1.4)]
            .map(|share| share * brightness)
    };
    let colours: Vec<_> = (0..600).map(|_| (colour(-8.0, -2.0), colour(5.0, 15.0))).collect();
    let lamp_in_the_dark = |&(dark, bright): &([f32; 3], [f32; 3])| -> Texels {
        let (lamp, contrast) = (random.below(16), between(&mut random, 0.0, 1.0));
        from_fn(|i| {
            let shade = between(&mut random, -contrast, contrast).exp2();
            if i == lamp { bright } else { dark.map(|value| value * shade) }
        })
    };
    let blocks: Vec<Texels> = colours.iter().map(lamp_in_the_dark).collect();
    let greenness = |[r, g, b]: [f32; 3]| g.log2() - 0.5 * (r.log2() + b.log2());
    for options in kernels() {
        for (source, decoded) in blocks.iter().zip(round_trip(&blocks, &options)) {
            let stops = (0..16).map(|i| (greenness(source[i]) - greenness(decoded[i])).abs());
            assert!(stops.fold(0.0, f32::max) < 0.25, "{options:?}: {source:?} became {decoded:?}");
        }
    }
}

/// Blocks of a few colours whose channels are unrelated, and as likely to be near zero, the
/// smallest normal number or the largest as anywhere else. No line fits them, so fits overshoot.
fn extreme_blocks(signed: bool) -> Vec<Texels> {
    let mut random = Random(10);
    let mut block = |_| {
        let peaks: [usize; 3] = from_fn(|_| match random.below(4) {
            0 => 1 << random.below(12),
            1 => 0x7c00 - random.below(1200),
            _ => 1 + random.below(0x7c00),
        });
        let (contrast, negatives) = (1 << random.below(16), random.below(5));
        let colours: Texels = from_fn(|_| {
            peaks.map(|peak| {
                let size = peak - 1 - random.below(peak.min(contrast));
                let sign = if signed && random.below(4) < negatives { -1 } else { 1 };
                if random.below(12) == 0 { 0.0 } else { from_code(sign * size as i32) }
            })
        });
        let (count, is_split) = (2 + random.below(15), random.below(2) == 0);
        from_fn(|i| {
            colours[if is_split { i / 8 * 2 + random.below(2) } else { random.below(count) }]
        })
    };
    (0..1500).map(&mut block).collect()
}

/// Each channel runs down to zero or through it, at its own pace.
fn fading_blocks(signed: bool) -> Vec<Texels> {
    let mut random = Random(11);
    let mut block = |_| {
        let brightness = between(&mut random, -24.0, 16.0).exp2();
        let slopes: [[f32; 3]; 3] = from_fn(|_| from_fn(|_| between(&mut random, -1.0, 1.0)));
        from_fn(|i| {
            slopes.map(|[base, across, down]| {
                let value = brightness * (base + across * (i % 4) as f32 + down * (i / 4) as f32);
                from_code(code(if signed { value } else { value.max(0.0) }))
            })
        })
    };
    (0..500).map(&mut block).collect()
}

#[test]
fn no_channel_exceeds_its_peak_on_either_side_of_zero_by_more_than_a_quarter() {
    for options in kernels() {
        let signed = is_signed(&options);
        let blocks =
            [extreme_blocks(signed), fading_blocks(signed), varied_blocks(signed)].concat();
        for (source, decoded) in blocks.iter().zip(round_trip(&blocks, &options)) {
            for (channel, side) in (0..3).flat_map(|channel| [(channel, 1.0), (channel, -1.0)]) {
                let peak = |texels: &Texels| {
                    texels.iter().map(|texel| side * texel[channel]).fold(0.0, f32::max)
                };
                assert!(
                    peak(&decoded) <= 1.25 * peak(source),
                    "{options:?}: {source:?} became {decoded:?}"
                );
            }
        }
    }
}
