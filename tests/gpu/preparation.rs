//! What the options that change the source do. `mips` checks them on the device.

use texelmill::{ColorSpace, Format, Image};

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
fn normals_are_renormalised() {
    // (0.8, 0, 0.6) and (0, 0.8, 0.6) average to a vector along (0.485, 0.485, 0.728).
    let normals = |blue| {
        ldr((2, 2), |x, _| if x == 0 { [230, 128, blue, 255] } else { [128, 230, blue, 255] })
    };
    let options = |format| realtime(format).with_normal_map(true);
    assert_eq!(options(Format::Bc7).color_space(), ColorSpace::Linear);
    assert_eq!(last_texel(&normals(204), &options(Format::Bc7)), [190, 190, 220, 255]);
    assert_eq!(last_texel(&normals(0), &options(Format::Bc5))[..2], [190, 190]);
    let opposed = ldr((2, 2), |x, _| [255 * x as u8, 255 * x as u8, 255 * x as u8, 255]);
    assert_eq!(last_texel(&opposed, &options(Format::Bc7)), [128, 128, 255, 255]);
}

#[test]
fn foliage_keeps_its_coverage() {
    let leaves = ldr((256, 256), |x, y| {
        [40, 160, 40, if hash(x, y, 3) % 10 < 3 { 128 + hash(x, y, 4) as u8 / 2 } else { 0 }]
    });
    let share = |image: &Image| {
        texels(image).iter().filter(|texel| texel[3] >= 128).count() as f32
            / (image.width() * image.height()) as f32
    };
    let options = realtime(Format::Bc7).with_mips(true);
    assert!(share(&reference(&leaves, &options).decode(3, 0).unwrap()) < 0.01);
    let kept = reference(&leaves, &options.with_alpha_coverage(128));
    for level in 1..6 {
        let seen = share(&kept.decode(level, 0).unwrap());
        assert!((seen - share(&leaves)).abs() < 0.06, "level {level}: {seen}");
    }
}
