//! Resizing, and mips with the sharp filters.

use texelmill::{Encoder, Filter, Fit, Format, Image, Options, Shape, Wrap};

use crate::images::*;
use crate::rig::rig;

const SHARP: [Filter; 2] = [Filter::Kaiser, Filter::Lanczos3];

fn resized(image: &Image, options: &Options, (width, height): (u32, u32)) -> Image {
    Encoder::cpu().prepared_image(image, &options.clone().with_resize(width, height)).unwrap()
}

/// Options for each kind of average, with edits.
fn kinds() -> [Options; 8] {
    let normals = |format| realtime(format).with_normal_map(true);
    [
        realtime(Format::Bc7).with_flip_y(true),
        linear_bc7(),
        realtime(Format::Bc3).with_premultiply(true).with_swizzle("bgra".parse().unwrap()),
        realtime(Format::Bc4),
        normals(Format::Bc5).with_invert_green(true),
        normals(Format::Bc3).with_swizzle("1g0r".parse().unwrap()).with_invert_green(true),
        realtime(Format::Bc6h),
        realtime(Format::Bc6hSigned).with_flip_y(true),
    ]
}

#[test]
fn the_device_resizes_as_the_reference_does_whole_and_in_tiles() {
    let (rig, sizes) = (rig(), [(75, 45), (301, 13), (9, 140), (1, 1)]);
    let cramped = rig.cramped();
    for (seed, options) in (0..).zip(kinds()) {
        let draw = if options.format().is_hdr() { float_noise } else { noise };
        let image = draw((150, 91), seed);
        for (turn, (width, height)) in (seed as usize..).zip(sizes) {
            let options = options.clone().with_filter(Filter::ALL[turn % 3]);
            let options = options.with_wrap(Wrap::ALL[turn / 3 % 3]).with_resize(width, height);
            let expected = Encoder::cpu().prepared_image(&image, &options).unwrap();
            assert_eq!((expected.width(), expected.height()), (width, height));
            for encoder in [&rig.encoder, &cramped.encoder].into_iter().take(1 + seed as usize % 2)
            {
                assert!(
                    encoder.prepared_image(&image, &options).unwrap() == expected,
                    "{options:?}"
                );
            }
        }
    }
}

#[test]
fn the_device_makes_the_same_sharp_mips_of_layers() {
    let rig = rig();
    let layers = [1, 2, 3].map(|seed| noise((37, 50), seed));
    let sharp =
        realtime(Format::Bc3).with_mips(true).with_filter(Filter::Kaiser).with_wrap(Wrap::Repeat);
    for options in [
        sharp.clone().with_padding(true).with_flip_y(true),
        sharp.clone().with_fit(Fit::Pow2).with_alpha_coverage(128),
        sharp.with_filter(Filter::Box).with_max_size(20),
    ] {
        assert_eq!(rig.encoder.verify_layers(&layers, Shape::Array(3), &options).unwrap(), None);
    }
}

#[test]
fn the_per_frame_path_refuses_what_it_cannot_do_and_inverts_green() {
    let (rig, image) = (rig(), noise((16, 16), 1));
    let texture = rig.upload(std::slice::from_ref(&image));
    for (options, cause) in [
        (
            rig.options().with_mips(true).with_filter(Filter::Lanczos3),
            "filter: the per-frame path has only box",
        ),
        (rig.options().with_max_size(8), "resizing: only an Encoder"),
        (rig.options().with_fit(Fit::Pow2), "resizing: only an Encoder"),
    ] {
        let error = rig.compressor.target(&texture, &options).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
        let mut commands = rig.device.create_command_encoder(&Default::default());
        let check = rig.compressor.check(texture.format(), &options, &mut commands);
        assert_eq!(check.unwrap_err().to_string(), error);
    }
    let options = rig.options().with_mips(true).with_filter(Filter::Box).with_wrap(Wrap::Repeat);
    let options = options.with_color_space(texelmill::ColorSpace::Linear);
    let target = rig.compressor.target(&texture, &options.clone().with_invert_green(true)).unwrap();
    let source = texels(&image);
    let inverted = ldr((16, 16), |x, y| {
        let [r, g, b, a] = source[(16 * y + x) as usize];
        [r, 255 - g, b, a]
    });
    assert!(rig.compress(&target) == reference(&inverted, &options));
}

#[test]
fn inverting_green_follows_y_through_a_swizzle() {
    let image = ldr((1, 1), |_, _| [10, 20, 30, 40]);
    for (swizzle, expected) in
        [("rgba", [10, 235, 30, 40]), ("rrrg", [10, 10, 10, 235]), ("ra01", [10, 215, 0, 255])]
    {
        let options = linear_bc7().with_invert_green(true).with_swizzle(swizzle.parse().unwrap());
        assert_eq!(texels(&Encoder::cpu().prepared_image(&image, &options).unwrap()), [expected]);
    }
}

#[test]
fn sizes_follow_the_options() {
    let (bc7, astc) = (realtime(Format::Bc7), realtime(Format::Astc6x6));
    for (options, source, expected) in [
        (bc7.clone().with_max_size(64), (50, 20), (50, 20)),
        (bc7.clone().with_max_size(64), (1000, 3), (64, 1)),
        (bc7.clone().with_resize(100, 50).with_max_size(10), (3, 3), (10, 5)),
        (bc7.clone().with_fit(Fit::Blocks), (1, 13), (4, 16)),
        (astc.clone().with_fit(Fit::Blocks).with_max_size(1024), (2048, 1024), (1020, 516)),
        (astc.with_fit(Fit::Pow2).with_padding(true), (30, 64), (36, 66)),
        (bc7.clone().with_fit(Fit::Pow2), (95, 96), (64, 128)),
        (bc7.clone().with_fit(Fit::Pow2).with_max_size(1000), (2000, 1), (512, 1)),
    ] {
        assert_eq!(options.result_size(source), expected, "{options:?}");
    }
    for (options, cause) in [
        (bc7.clone().with_resize(0, 5), "resize: an image of 0x5"),
        (bc7.clone().with_max_size(0), "max size: takes 1 to"),
        (bc7.with_max_size(3).with_fit(Fit::Blocks), "max size: takes 4 to"),
        (realtime(Format::Bc6h).with_invert_green(true), "invert green: does not apply"),
    ] {
        let error = options.validate().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_flat_image_stays_flat_and_stripes_average_as_light() {
    let stripes = ldr((64, 8), |x, _| if x % 2 == 0 { [255; 4] } else { [0, 0, 0, 255] });
    for &filter in Filter::ALL {
        let options = realtime(Format::Bc7).with_filter(filter).with_wrap(Wrap::Repeat);
        for (code, size) in [(1, (3, 40)), (77, (200, 1)), (254, (1, 7))] {
            let flat = resized(&ldr((90, 11), |_, _| [code; 4]), &options, size);
            assert!(texels(&flat).iter().all(|&texel| texel == [code; 4]), "{filter} {size:?}");
        }
        let grey = texels(&resized(&stripes, &options, (32, 4)));
        assert!(grey.iter().all(|texel| texel[0].abs_diff(188) <= 1), "{filter}: {grey:?}");
    }
}

/// Without a seam, no place is special: the mips of a shifted texture are its mips, shifted.
#[test]
fn a_tiling_texture_has_no_seam_in_any_level() {
    let source = texels(&noise((64, 64), 3));
    let shifted =
        |by: u32| ldr((64, 64), |x, y| source[((y + by) % 64 * 64 + (x + by) % 64) as usize]);
    for (filter, wrap) in SHARP.into_iter().flat_map(|it| [(it, Wrap::Repeat), (it, Wrap::Clamp)]) {
        let options = realtime(Format::Bc3).with_mips(true).with_filter(filter).with_wrap(wrap);
        let [plain, moved] = [0, 32].map(|by| reference(&shifted(by), &options));
        for level in 1..4 {
            let side = 64 >> level;
            let [plain, moved] = [&plain, &moved].map(|it| texels(&it.decode(level, 0).unwrap()));
            let across = |at: usize| (at / side + side / 2) % side * side + (at + side / 2) % side;
            let is_same = (0..side * side).all(|at| moved[at] == plain[across(at)]);
            assert_eq!(is_same, wrap == Wrap::Repeat, "{filter} {wrap}, level {level}");
        }
    }
}

#[test]
fn mirroring_is_repeating_an_image_beside_its_reflection() {
    let source = texels(&noise((20, 1), 4));
    let [half, both] = [20, 40].map(|width| ldr((width, 1), |x, _| source[x.min(39 - x) as usize]));
    let mirrored = resized(&half, &linear_bc7().with_wrap(Wrap::Mirror), (7, 1));
    let repeated = resized(&both, &linear_bc7().with_wrap(Wrap::Repeat), (14, 1));
    assert_eq!(texels(&mirrored), texels(&repeated)[..7]);
}

#[test]
fn a_highlight_gets_no_halo_and_keeps_its_light() {
    let sky = |x: u32, y: u32| 1.0 + (hash(x, y, 1) % 100) as f32 / 250.0;
    let draw =
        |sun: f32| hdr((64, 64), |x, y| [if (x, y) == (31, 32) { sun } else { sky(x, y) }; 4]);
    for filter in SHARP {
        let options = realtime(Format::Bc6h).with_filter(filter);
        let reds = |sun| {
            Vec::from_iter(
                resized(&draw(sun), &options, (32, 32)).to_rgba32f().chunks(4).map(|it| it[0]),
            )
        };
        let (lit, unlit) = (reds(40_000.0), reds(1.2));
        for (at, (lit, unlit)) in lit.iter().zip(&unlit).enumerate() {
            let is_near = (15..=16).contains(&(at % 32)) && (15..=16).contains(&(at / 32));
            assert!(
                is_near || (lit / unlit - 1.0).abs() < 0.12,
                "{filter} {at}: {lit} for {unlit}"
            );
        }
        let light = 4.0 * (lit.iter().sum::<f32>() - unlit.iter().sum::<f32>());
        assert!((light / 40_000.0 - 1.0).abs() < 0.01, "{filter}: {light}");
    }
}

#[test]
fn a_cut_out_gets_neither_a_ring_nor_its_hidden_colour() {
    let distance = |x: u32, y: u32, side: u32| {
        let place = |at: u32| (at as f32 + 0.5) * 96.0 / side as f32 - 48.0;
        place(x).hypot(place(y))
    };
    let leaf = ldr((96, 96), |x, y| {
        if distance(x, y, 96) < 25.0 { [40, 180, 60, 255] } else { [255, 0, 255, 0] }
    });
    for (filter, side) in
        SHARP.into_iter().flat_map(|filter| [(filter, 48), (filter, 29), (filter, 150)])
    {
        let result = resized(&leaf, &realtime(Format::Bc7).with_filter(filter), (side, side));
        let blur = 1.5 * (96.0 / side as f32).max(1.0);
        for (at, [r, g, b, a]) in (0..).zip(texels(&result)) {
            let outside = distance(at % side, at / side, side) - 25.0;
            assert!(a == 0 || [r, g, b] == [40, 180, 60], "{filter} {side}: {:?}", [r, g, b, a]);
            assert!(
                outside.abs() < blur || a == if outside > 0.0 { 0 } else { 255 },
                "{filter} {side}"
            );
        }
        assert_eq!(texels(&result)[0], [255, 0, 255, 0]);
    }
}

#[test]
fn sharp_filters_keep_what_fits_and_drop_what_would_alias() {
    let contrast = |filter, period: f32| {
        let wave =
            |x: u32| (128.0 + 100.0 * (std::f32::consts::TAU * x as f32 / period).sin()) as u8;
        let options = realtime(Format::Bc4).with_filter(filter).with_wrap(Wrap::Repeat);
        let result = texels(&resized(&ldr((840, 1), |x, _| [wave(x); 4]), &options, (420, 1)));
        let squares = result.iter().map(|texel| (f32::from(texel[0]) - 127.5).powi(2));
        (squares.sum::<f32>() / 210.0).sqrt() / 100.0
    };
    assert!(contrast(Filter::Box, 7.0) < 0.91 && contrast(Filter::Box, 2.5) > 0.25);
    for filter in SHARP {
        assert!(contrast(filter, 7.0) > 0.96 && contrast(filter, 2.5) < 0.04, "{filter}");
    }
}

#[test]
fn shrinking_keeps_the_sources_alpha_coverage() {
    let grass = ldr((128, 128), |x, y| {
        [0, 200, 0, if hash(x, y / 16, 1).is_multiple_of(10) { 255 } else { 0 }]
    });
    let share = |image: &Image| {
        texels(image).iter().filter(|texel| texel[3] >= 128).count() as f32
            / texels(image).len() as f32
    };
    let options = realtime(Format::Bc3).with_mips(true).with_alpha_coverage(128).with_max_size(32);
    let texture = reference(&grass, &options);
    for level in 0..2 {
        assert!((share(&texture.decode(level, 0).unwrap()) - share(&grass)).abs() < 0.01);
    }
}

#[test]
fn resized_normals_are_unit_vectors() {
    let options = realtime(Format::Bc7).with_normal_map(true);
    for [x, y, z, _] in texels(&resized(&noise((40, 40), 5), &options, (23, 57))) {
        let square: f32 =
            [x, y, z].iter().map(|&code| (f32::from(code) / 127.5 - 1.0).powi(2)).sum();
        assert!((square - 1.0).abs() < 0.02, "{square}");
    }
}
