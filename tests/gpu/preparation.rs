//! What the options that change the source do. `mips` checks them on the device.

use std::ops::ControlFlow;

use texelmill::{ColorSpace, Encoder, Format, Image, Options, Request, Shape};

use crate::images::*;

#[test]
fn swizzle_flip_and_padding_equal_doing_it_first() {
    let image = noise((10, 7), 0);
    let source = texels(&image);
    let prepared = ldr((12, 8), |x, y| {
        let [r, _, b, a] = source[((6 - y.min(6)) * 10 + x.min(9)) as usize];
        [b, 255, a, r]
    });
    let plain = realtime(Format::Bc7).with_mips(true);
    let options =
        plain.clone().with_swizzle("B1ar".parse().unwrap()).with_flip_y(true).with_padding(true);
    assert_eq!(reference(&image, &options), reference(&prepared, &plain));
}

#[test]
fn premultiplying_scales_light_and_is_recorded() {
    let image = ldr((1, 1), |_, _| [255, 100, 0, 128]);
    assert_eq!(last_texel(&image, &linear_bc7().with_premultiply(true)), [128, 50, 0, 128]);
    let srgb = realtime(Format::Bc7).with_premultiply(true);
    assert_eq!(last_texel(&image, &srgb), [188, 72, 0, 128]);
    assert!(
        reference(&image, &srgb).is_premultiplied()
            && !reference(&image, &linear_bc7()).is_premultiplied()
    );
}

#[test]
fn hidden_colour_does_not_bleed_but_is_kept_where_nothing_shows() {
    let leaf = ldr((6, 6), |x, _| if x < 3 { [10, 200, 30, 255] } else { [255, 0, 255, 0] });
    assert_eq!(last_texel(&leaf, &realtime(Format::Bc7))[..3], [10, 200, 30]);
    assert_eq!(last_texel(&leaf, &linear_bc7().with_alpha_weighting(false))[1], 100);
    let hidden = ldr((2, 2), |x, _| [100 * x as u8, 7, 9, 0]);
    assert_eq!(last_texel(&hidden, &linear_bc7()), [50, 7, 9, 0]);
}

#[test]
fn a_conversion_treats_alpha_as_linear_wherever_the_swizzle_puts_it() {
    let swizzle = "a1rr".parse().unwrap();
    let to_srgb = realtime(Format::Bc7).with_source_color_space(ColorSpace::Linear);
    let light = hdr((1, 1), |_, _| [0.18, 0.0, 0.0, 0.5]);
    assert_eq!(last_texel(&light, &to_srgb.with_swizzle(swizzle)), [188, 255, 118, 46]);
    let to_linear = linear_bc7().with_source_color_space(ColorSpace::Srgb);
    let codes = ldr((1, 1), |_, _| [118, 0, 0, 128]);
    assert_eq!(last_texel(&codes, &to_linear.with_swizzle(swizzle)), [128, 255, 46, 46]);
}

#[test]
fn a_premultiplied_image_is_neither_multiplied_nor_weighted_again() {
    let image = ldr((2, 2), |x, _| if x == 0 { [200; 4] } else { [0; 4] }).with_premultiplied(true);
    for options in [linear_bc7(), linear_bc7().with_premultiply(true)] {
        assert_eq!(last_texel(&image, &options), [100; 4]);
        assert!(reference(&image, &options).is_premultiplied());
    }
    let without_alpha = linear_bc7().with_swizzle("rgb1".parse().unwrap());
    for options in [without_alpha, realtime(Format::Bc6h)] {
        assert!(!reference(&image, &options).is_premultiplied());
    }
}

#[test]
fn straight_and_premultiplied_layers_must_be_made_alike() {
    let solid = |texel| ldr((1, 1), move |_, _| texel);
    let encode = |other, options: &Options| {
        let layers = [solid([100; 4]).with_premultiplied(true), solid(other)];
        Encoder::cpu().encode_layers(&layers, Shape::Array(2), options)
    };
    assert!(encode([255; 4], &linear_bc7()).unwrap().is_premultiplied());
    let straight = [255, 255, 255, 100];
    assert!(encode(straight, &linear_bc7()).unwrap_err().to_string().contains("layer 1 has not"));
    let alike = encode(straight, &linear_bc7().with_premultiply(true)).unwrap();
    assert_eq!(alike.blocks(0, 0), alike.blocks(0, 1));
}

fn passing(image: &Image, threshold: u8) -> f64 {
    texels(image).iter().filter(|texel| texel[3] >= threshold).count() as f64
}

#[test]
fn foliage_keeps_its_coverage_once_decoded() {
    // Noisy colour leaves few bits for alpha, most of which lies just above a threshold.
    let leaves = ldr((64, 64), |x, y| {
        let [r, g, b, a] = hash(x, y, 4).to_le_bytes();
        [r, g, b, if hash(x, y, 3) % 10 < 3 { 128 + a / 8 } else { a / 8 }]
    });
    let plain = reference(&leaves, &realtime(Format::Bc7).with_mips(true));
    assert_eq!(passing(&plain.decode(3, 0).unwrap(), 128), 0.0);
    for format in [Format::Bc3, Format::Bc7, Format::Astc4x4, Format::Etc2Alpha, Format::Imtc] {
        for threshold in [20, 128, 150] {
            let options = realtime(format).with_mips(true).with_alpha_coverage(threshold);
            let kept = reference(&leaves, &options);
            for level in 0..7 {
                let goal = passing(&leaves, threshold) / f64::from(1 << (2 * level));
                let seen = passing(&kept.decode(level, 0).unwrap(), threshold);
                assert!((seen - goal).abs() <= 0.5 + goal / 100.0, "{options:?}, {level}: {seen}");
            }
        }
    }
}

#[test]
fn coverage_keeps_premultiplied_colour_in_step_with_alpha() {
    let fence = ldr((2, 2), |x, y| if x + y > 0 { [160; 4] } else { [0; 4] });
    let options = linear_bc7().with_alpha_coverage(150);
    assert_eq!(last_texel(&fence.with_premultiplied(true), &options), [152; 4]);
}

#[test]
fn levels_that_are_encoded_again_count_once_in_the_progress() {
    let (image, options) =
        (noise((32, 32), 2), linear_bc7().with_mips(true).with_alpha_coverage(1));
    let mut last = None;
    let textures = Encoder::cpu().encode_many(&[Request::single(&image, &options)], |progress| {
        last = Some((progress.done, progress.total));
        ControlFlow::Continue(())
    });
    assert!(textures[0].is_ok());
    assert_eq!(last, Some((1365, 1365)));
}
