//! What is particular to ASTC: its many modes, and its two profiles.

use std::collections::BTreeSet;

use texelmill::{ColorSpace, CompressedTexture, Format, Image, Options, Quality, Shape};

use crate::images::{SCENES, draw};
use crate::patterns::ATLAS;
use crate::rig::rig;

const QUALITIES: [Quality; 3] = [Quality::Realtime, Quality::Balanced, Quality::Best];
const PROFILES: [ColorSpace; 2] = [ColorSpace::Linear, ColorSpace::Srgb];

fn encode(image: &Image, quality: Quality, profile: ColorSpace) -> CompressedTexture {
    let options = Options::new(Format::Astc4x4, quality).with_color_space(profile);
    rig().encoder.encode(image, &options).unwrap()
}

fn squared_error(source: &Image, texture: &CompressedTexture) -> u32 {
    let decoded = texture.decode(0, 0).unwrap();
    let squared = |(a, b): (&u8, &u8)| u32::from(a.abs_diff(*b)).pow(2);
    source.to_rgba8().iter().zip(decoded.to_rgba8().iter()).map(squared).sum()
}

/// Grey blocks in two shades, each with a little noise.
fn two_greys() -> Image {
    draw(256, 16, |x, y| {
        let ground = if (x % 4 + y % 4 * (y / 4)) % 8 < 3 { x / 4 } else { 240 - x / 2 };
        let grey = (ground + (x * 7 + y * y * 5) % 13) as u8;
        [grey, grey, grey, 255]
    })
}

/// Each value of `property` that any block of the test images has.
fn values_used(quality: Quality, property: &str) -> BTreeSet<String> {
    let greys = two_greys();
    let images = SCENES.iter().map(|(_, scene)| scene).chain([&*ATLAS, &greys]);
    images
        .flat_map(|image| encode(image, quality, ColorSpace::Linear).block_statistics())
        .filter(|count| count.property == property)
        .map(|count| count.value)
        .collect()
}

#[track_caller]
fn assert_uses(quality: Quality, property: &str, values: &[&str]) {
    let expected = values.iter().map(|&value| value.to_owned()).collect();
    assert_eq!(values_used(quality, property), expected, "{property} at {quality}");
}

#[test]
fn realtime_uses_direct_endpoints_in_one_partition() {
    assert_uses(Quality::Realtime, "kind", &["void extent", "weighted"]);
    assert_uses(Quality::Realtime, "partitions", &["1"]);
    assert_uses(Quality::Realtime, "planes", &["1", "2"]);
    let modes = ["luminance direct", "luminance+alpha direct", "RGB direct", "RGBA direct"];
    assert_uses(Quality::Realtime, "endpoint mode", &modes);
}

#[test]
fn the_searches_use_every_ldr_endpoint_mode_and_write_no_error_block() {
    let modes = [
        "luminance direct",
        "luminance base+offset",
        "luminance+alpha direct",
        "luminance+alpha base+offset",
        "RGB direct",
        "RGB base+offset",
        "RGB base+scale",
        "RGBA direct",
        "RGBA base+offset",
        "RGBA base+scale",
    ];
    for quality in [Quality::Balanced, Quality::Best] {
        assert_uses(quality, "kind", &["void extent", "weighted"]);
        assert_uses(quality, "endpoint mode", &modes);
        assert_uses(quality, "planes", &["1", "2"]);
        assert_uses(quality, "weight grid", &["3x4", "4x3", "4x4"]);
    }
    assert_uses(Quality::Balanced, "partitions", &["1", "2"]);
    assert_uses(Quality::Best, "partitions", &["1", "2", "3"]);
}

#[test]
fn each_quality_beats_the_one_below_in_both_profiles() {
    for (name, scene) in SCENES.iter() {
        for profile in PROFILES {
            let errors =
                QUALITIES.map(|quality| squared_error(scene, &encode(scene, quality, profile)));
            assert!(
                errors[0] > errors[1] && errors[1] > errors[2],
                "{name}, {profile}: {errors:?}"
            );
        }
    }
}

/// The profiles differ most in the dark, where a linear decoder may round down.
#[test]
fn srgb_blocks_are_chosen_for_the_srgb_decoder() {
    let dusk = draw(64, 64, |x, y| {
        let light = (x * x / 97 + y * 3 / 5 + (x * y) % 5) as u8;
        [light / 2, light / 2 + 3, light / 3, 255]
    });
    let blocks = encode(&dusk, Quality::Best, ColorSpace::Linear).levels().to_vec();
    let retagged =
        CompressedTexture::new(Format::Astc4x4, ColorSpace::Srgb, (64, 64), Shape::Single, blocks);
    let suited = encode(&dusk, Quality::Best, ColorSpace::Srgb);
    assert!(squared_error(&dusk, &suited) < squared_error(&dusk, &retagged.unwrap()));
}
