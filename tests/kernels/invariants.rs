//! The faults that users of block encoders notice, checked on the decoded generated blocks.

use texelmill::{ColorSpace, CompressedTexture, Format, Quality, Shape};

use crate::images::draw;
use crate::patterns::{Kind, Texels};
use crate::rig::rig;
use crate::subject::{Subject, is_astc, is_etc};

fn alphas(texels: &Texels) -> Vec<u8> {
    texels.iter().map(|texel| texel[3]).collect()
}

fn is_opaque(texels: &Texels) -> bool {
    texels.iter().all(|texel| texel[3] == 255)
}

/// Whether the format can hold any one colour, and any grey, exactly.
fn is_precise(format: Format) -> bool {
    format == Format::Bc7 || is_astc(format)
}

fn has_565_colour(format: Format) -> bool {
    matches!(format, Format::Bc1 | Format::Bc3)
}

pub fn alpha_of_0_and_255_is_kept(subject: &Subject) {
    let stores_alpha = subject.options.format().channels() == 4 || subject.has_one_bit_alpha();
    // A large block has no weight for each texel, so it keeps either alpha, but not both.
    let kept: &[&[u8]] = if subject.side() == 4 { &[&[0, 255]] } else { &[&[0], &[255]] };
    for (_, source, decoded) in subject.round_trips() {
        if subject.has_transparent_black() {
            let is_allowed = |texel: &[u8; 4]| texel[3] == 255 || *texel == [0; 4];
            assert!(decoded.iter().all(is_allowed), "{source:?} became {decoded:?}");
        } else if !stores_alpha {
            assert!(is_opaque(&decoded), "{source:?} became {decoded:?}");
        } else if kept.iter().any(|kept| source.iter().all(|texel| kept.contains(&texel[3]))) {
            assert_eq!(alphas(&source), alphas(&decoded), "in {source:?}");
        }
    }
}

pub fn solid_colours_are_as_close_as_the_format_allows(subject: &Subject) {
    let format = subject.options.format();
    let reachable = bc1_values();
    for (kind, source, decoded) in subject.round_trips() {
        if kind != Kind::Solid || (subject.has_one_bit_alpha() && !is_opaque(&source)) {
            continue;
        }
        let is_black_or_white = [[0, 0, 0, 255], [255; 4]].contains(&source[0]);
        // A three-colour BC1 block may trade one channel for another, so errors are summed.
        let (mut error, mut allowed) = (0, 0);
        for channel in 0..format.channels() {
            let wanted = source[0][channel];
            let distance = |value: &u8| u32::from(value.abs_diff(wanted)).pow(2);
            error += decoded.iter().map(|texel| distance(&texel[channel])).max().unwrap();
            allowed += match format {
                _ if is_black_or_white => 0,
                _ if has_565_colour(format) && channel < 3 => {
                    reachable[channel].iter().map(distance).min().unwrap()
                }
                Format::Bc4Signed | Format::Bc5Signed => 1,
                // A planar block has six bits of red and blue, and seven of green.
                Format::Etc2 | Format::Etc2Alpha => [4, 1, 4, 0][channel],
                _ if format.is_hdr() => 4,
                _ => 0,
            };
        }
        assert!(error <= allowed, "{:?} became {decoded:?}", source[0]);
    }
}

/// For each channel, what a four-colour BC1 block can decode to, found by decoding every pair.
fn bc1_values() -> [Vec<u8>; 3] {
    let colour = |six: u16| ((six / 2) << 11 | six << 5 | (six / 2)).to_le_bytes();
    // BC3's colour is BC1's, always with four colours.
    let block =
        |pair: u16| [&[0; 8][..], &colour(pair / 64), &colour(pair % 64), &[0xaa; 4]].concat();
    let blocks = vec![(0..4096).flat_map(block).collect()];
    let texture =
        CompressedTexture::new(Format::Bc3, ColorSpace::Linear, (256, 256), Shape::Single, blocks);
    let image = texture.unwrap().decode(0, 0).unwrap();
    std::array::from_fn(|channel| {
        let values = image.to_rgba8();
        let distinct: std::collections::BTreeSet<u8> =
            values.iter().skip(channel).step_by(4).copied().collect();
        distinct.into_iter().collect()
    })
}

pub fn grey_stays_grey(subject: &Subject) {
    let format = subject.options.format();
    let colours = format.channels().min(3);
    // Green has a bit more than red and blue in RGB565, and ETC2 finds greys between its codes. So
    // those formats may tint by up to a step.
    let allowed = if is_precise(format) || colours < 3 { 0 } else { 16 + u8::from(is_etc(format)) };
    let tint = |texel: &[u8; 4]| {
        texel[..colours].iter().map(|value| value.abs_diff(texel[0])).max().unwrap()
    };
    for (_, source, decoded) in subject.round_trips() {
        if source.iter().all(|&[r, g, b, _]| r == g && g == b) {
            assert!(
                decoded.iter().all(|texel| tint(texel) <= allowed),
                "{source:?} became {decoded:?}"
            );
        }
    }
}

pub fn gentle_gradients_do_not_go_flat(subject: &Subject) {
    let format = subject.options.format();
    let colours = format.channels().min(3);
    let brightness =
        |texel: &[u8; 4]| texel[..colours].iter().map(|&value| u32::from(value)).sum::<u32>();
    for (kind, source, decoded) in subject.round_trips() {
        if kind == Kind::Ramp(3) || (kind == Kind::Ramp(1) && is_precise(format)) {
            assert!(
                brightness(&decoded[0]) < brightness(decoded.last().unwrap()),
                "{source:?} became {decoded:?}"
            );
        }
    }
}

/// Whether each texel can choose between two hues. A large block spends its weights on alpha first,
/// and the largest have too few. ETC2 needs its T and H blocks.
fn follows_any_hue(subject: &Subject, source: &Texels) -> bool {
    let is_etc2 = matches!(subject.options.format(), Format::Etc2 | Format::Etc2Alpha);
    match subject.side() {
        4 => !is_etc2 || subject.options.quality() != Quality::Realtime,
        side => side <= 8 && is_opaque(source),
    }
}

/// A block is never much worse than its mean colour. Wrong bits, a lost axis, and ASTC's magenta
/// error block all are.
pub fn no_block_is_far_off(subject: &Subject) {
    let format = subject.options.format();
    for (kind, source, decoded) in subject.round_trips() {
        if subject.has_one_bit_alpha() && !is_opaque(&source) {
            continue;
        }
        let (mut error, mut variance) = (0.0, 0.0);
        for channel in 0..format.channels() {
            let values = source.iter().map(|texel| f64::from(texel[channel]));
            let values: Vec<_> = values.collect();
            let mean = values.iter().sum::<f64>() / values.len() as f64;
            variance += values.iter().map(|value| (value - mean).powi(2)).sum::<f64>();
            error += values
                .iter()
                .zip(&decoded)
                .map(|(value, texel)| (value - f64::from(texel[channel])).powi(2))
                .sum::<f64>();
        }
        let rounding = source.len() as f64 * 48.0;
        // BC6H fits logarithms, in which a dark texel's error counts for more than it does here.
        let share = match kind {
            _ if format.is_hdr() => 8.0,
            Kind::RedAgainstGreen if follows_any_hue(subject, &source) => 0.25,
            // Without a second look, a lone texel can pull a line with few levels off the others.
            Kind::Outlier
                if subject.side() > 4 && subject.options.quality() == Quality::Realtime =>
            {
                2.0
            }
            _ => 1.0,
        };
        assert!(error <= share * variance + rounding, "{source:?} became {decoded:?}");
    }
}

pub fn values_are_not_gamma_converted(subject: &Subject) {
    let format = subject.options.format();
    for color_space in [ColorSpace::Linear, format.default_color_space()] {
        let options = subject.options.clone().with_color_space(color_space);
        let encoded =
            rig().encoder.encode(&draw(12, 12, |_, _| [128, 128, 128, 255]), &options).unwrap();
        assert_eq!(encoded.color_space(), color_space);
        let red = encoded.decode(0, 0).unwrap().to_rgba8()[0];
        assert!(
            red.abs_diff(128) <= u8::from(!is_precise(format)) + u8::from(is_etc(format)),
            "{color_space}: 128 became {red}"
        );
    }
}
