//! What mip levels hold, and that the device and the reference agree on them.

use texelmill::wgpu::BufferUsages;
use texelmill::{ColorSpace, Encoder, Format, Image, Options};

use crate::images::*;
use crate::rig::rig;
use crate::texture_unit::light_to_srgb;

const SIZES: [(u32, u32); 7] = [(1, 1), (2, 2), (3, 1), (1, 37), (64, 32), (95, 63), (126, 50)];

/// One set of options for each kind of average, and for each edit.
fn every_filter() -> Vec<Options> {
    let srgb = || realtime(Format::Bc7);
    let all = [
        srgb(),
        srgb().with_alpha_weighting(false).with_padding(true),
        srgb().with_premultiply(true).with_flip_y(true).with_padding(true),
        srgb().with_alpha_coverage(100).with_swizzle("a1br".parse().unwrap()),
        srgb().with_normal_map(true),
        srgb().with_normal_map(true).with_swizzle("1g0r".parse().unwrap()),
        srgb().with_source_color_space(ColorSpace::Linear).with_swizzle("gabr".parse().unwrap()),
        realtime(Format::Bc6h).with_source_color_space(ColorSpace::Srgb).with_flip_y(true),
        linear_bc7(),
        linear_bc7().with_premultiply(true),
        realtime(Format::Bc5).with_normal_map(true),
        realtime(Format::Bc6h),
        realtime(Format::Bc6hSigned).with_flip_y(true).with_swizzle("b1ra".parse().unwrap()),
    ];
    all.map(|options| options.with_mips(true)).to_vec()
}

fn noise_for(options: &Options, size: (u32, u32)) -> Image {
    if options.format().is_hdr() { float_noise(size, 5) } else { noise(size, 5) }
}

#[test]
fn the_device_equals_the_reference() {
    let rig = rig();
    for options in every_filter() {
        for size in SIZES {
            assert_eq!(
                rig.encoder.verify(&noise_for(&options, size), &options).unwrap(),
                None,
                "{size:?}, {options:?}"
            );
        }
    }
}

/// Kernels there write the next level, and one dispatch does the smallest ones.
#[test]
fn a_target_equals_the_reference() {
    let rig = rig();
    let is_per_frame = |options: &Options| {
        let source = rig.upload(&[noise_for(options, (4, 4))]);
        rig.compressor.buffer_size(&source, options).is_ok()
    };
    let all: Vec<_> = every_filter().into_iter().filter(is_per_frame).collect();
    assert_eq!(all.len(), 11);
    for options in all {
        for (size, count) in [((2, 2), 1), ((360, 212), 1), ((2300, 2), 1), ((176, 104), 3)] {
            let mut layers = vec![noise_for(&options, size); count];
            layers[0] = layers[0].clone().with_rebuilt_z();
            let source = rig.upload(&layers);
            let bytes = rig.compressor.buffer_size(&source, &options).unwrap();
            let buffer = rig.buffer(bytes + 48, BufferUsages::STORAGE | BufferUsages::COPY_SRC);
            let target = rig.compressor.target_in_buffer(&source, &options, &buffer, 48).unwrap();
            let seen = rig.compress(&target);
            let expected = Encoder::cpu().encode_layers(&layers, seen.shape(), target.options());
            assert!(seen.levels() == expected.unwrap().levels(), "{size:?}, {options:?}");
        }
    }
}

#[test]
fn a_full_hd_frame_with_mips_takes_eight_dispatches() {
    let (rig, image) = (rig(), noise((1920, 1080), 1));
    let source = rig.upload(std::slice::from_ref(&image));
    let target = rig.compressor.target(&source, &rig.options().with_mips(true)).unwrap();
    assert_eq!(target.dispatch_count(), 8);
    assert!(rig.compress(&target) == reference(&image, target.options()));
}

#[test]
fn tiles_leave_no_seams() {
    let shared = rig();
    let rig = shared.cramped();
    for options in every_filter() {
        let image = noise_for(&options, (125, 389));
        assert_eq!(rig.encoder.verify(&image, &options).unwrap(), None, "{options:?}");
    }
    for size in [(385, 193), (388, 2), (97, 98), (193, 1)] {
        let options = linear_bc7().with_mips(true).with_padding(true).with_flip_y(true);
        assert_eq!(rig.encoder.verify(&noise(size, 1), &options).unwrap(), None, "{size:?}");
    }
}

#[test]
fn the_longest_sides_work() {
    let (rig, options) = (rig(), realtime(Format::Bc7).with_mips(true));
    for size in [(32_768, 5), (3, 32_767)] {
        assert_eq!(rig.encoder.verify(&noise(size, 0), &options).unwrap(), None);
    }
}

#[test]
fn plain_values_of_the_other_range_are_only_scaled() {
    let rig = rig();
    let (floats, bytes) = (float_noise((21, 13), 0), noise((21, 13), 0));
    let clamped = Image::from_rgba8(21, 13, floats.to_rgba8().into()).unwrap();
    let widened = Image::from_rgba32f(21, 13, bytes.to_rgba32f().into()).unwrap();
    for (format, image, converted) in
        [(Format::Bc7, floats, clamped), (Format::Bc6h, bytes, widened)]
    {
        let options = realtime(format).with_mips(true);
        assert_eq!(rig.encoder.encode(&image, &options).unwrap(), reference(&converted, &options));
    }
}

#[test]
fn srgb_is_averaged_as_light() {
    let checks = ldr((8, 8), |x, y| if (x + y) % 2 == 0 { [0, 0, 0, 255] } else { [255; 4] });
    assert_eq!(last_texel(&checks, &realtime(Format::Bc7)), [188, 188, 188, 255]);
    assert_eq!(last_texel(&checks, &linear_bc7()), [128, 128, 128, 255]);
}

#[test]
fn every_solid_colour_survives_odd_levels() {
    for code in 0..=255u8 {
        let colour = [code, 255 - code, code / 2, code.wrapping_mul(7)];
        for options in [realtime(Format::Bc7), linear_bc7()] {
            assert_eq!(last_texel(&ldr((15, 7), |_, _| colour), &options), colour);
        }
    }
}

#[test]
fn the_last_level_is_the_mean_of_any_size() {
    for size in [(2, 2), (3, 3), (5, 1), (7, 12), (255, 127), (512, 512)] {
        // The bright last row and column are what a filter that drops odd edges would lose.
        let image = ldr(size, |x, y| {
            let edge = |is_edge| if is_edge { 255 } else { 0 };
            [hash(x, y, 0) as u8, edge(x == size.0 - 1), edge(y == size.1 - 1), 255]
        });
        let mean = |channel: usize| {
            texels(&image).iter().map(|texel| f64::from(texel[channel])).sum::<f64>()
                / f64::from(size.0 * size.1)
        };
        let last = last_texel(&image, &linear_bc7());
        assert!(
            (0..3).all(|channel| (f64::from(last[channel]) - mean(channel)).abs() < 1.0),
            "{size:?}: {last:?}"
        );

        let light = texels(&image)
            .iter()
            .map(|texel| srgb_to_light(f64::from(texel[0]) / 255.0))
            .sum::<f64>();
        let wanted = 255.0 * light_to_srgb(light / f64::from(size.0 * size.1));
        let last = last_texel(&image, &linear_bc7().with_color_space(ColorSpace::Srgb));
        assert!((f64::from(last[0]) - wanted).abs() < 1.0, "{size:?}: {last:?} for {wanted}");
    }
}

#[test]
fn odd_sizes_weigh_by_area() {
    // Five columns become two, each of two and a half.
    let image = ldr((5, 2), |x, _| [[250, 0, 100, 0, 0][x as usize]; 4]);
    let options = linear_bc7().with_mips(true).with_alpha_weighting(false);
    let level = texels(&reference(&image, &options).decode(1, 0).unwrap());
    assert!(level[0][0].abs_diff(120) <= 1 && level[1][0].abs_diff(20) <= 1, "{level:?}");
}

#[test]
fn hdr_levels_keep_their_energy_and_ignore_wild_values() {
    let last = |format, values: [f32; 4]| {
        let image = hdr((2, 2), |x, y| [values[(2 * y + x) as usize]; 4]);
        reference(&image, &realtime(format).with_mips(true)).decode(1, 0).unwrap().to_rgba32f()[0]
    };
    for (format, values, mean) in [
        (Format::Bc6h, [4000.0, 0.0, 0.0, 0.001], 1000.0),
        (Format::Bc6h, [f32::NAN, -8.0, 2.0, 2.0], 1.0),
        (Format::Bc6h, [f32::INFINITY, 0.0, 0.0, 0.0], 16376.0),
        (Format::Bc6h, [0.0; 4], 0.0),
        (Format::Bc6hSigned, [f32::NAN, -8.0, 2.0, 2.0], -1.0f32),
    ] {
        let seen = last(format, values);
        assert!((seen - mean).abs() <= mean.abs() * 0.03, "{values:?}: {seen}");
    }
}
