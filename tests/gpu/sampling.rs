//! What a shader reads from the resident texture is the decoded reference.

use texelmill::wgpu::{self, TextureViewDimension};
use texelmill::{ColorSpace, CompressedTexture, Encoder, Format, Image, Shape, Source};

use crate::images::*;
use crate::rig::{Rig, rig};
use crate::texture_unit::{light_to_srgb, sample};

/// Checks that `sampled`, which is `stride` wide, shows one image of `expected` at `origin`.
pub fn assert_shows(
    sampled: &[[u8; 16]],
    stride: u32,
    origin: (u32, u32),
    expected: &CompressedTexture,
    (level, layer): (u32, u32),
) {
    let (format, decoded) = (expected.format(), expected.decode(level, layer).unwrap());
    for (index, wanted) in (0..).zip(decoded.to_rgba32f().as_chunks::<4>().0) {
        let (x, y) = (origin.0 + index % decoded.width(), origin.1 + index / decoded.width());
        let texel: [f32; 4] = bytemuck::pod_read_unaligned(&sampled[(y * stride + x) as usize]);
        for channel in 0..format.channels() {
            let (mut seen, wanted) = (f64::from(texel[channel]), f64::from(wanted[channel]));
            if expected.color_space() == ColorSpace::Srgb && channel < 3 {
                seen = light_to_srgb(seen);
            }
            // Samplers may interpolate the older formats with less precision than a decoder.
            let tolerance = if format.is_hdr() { wanted.abs() / 500.0 + 1e-4 } else { 3.0 / 255.0 };
            assert!(
                (seen - wanted).abs() <= tolerance,
                "{format}, level {level}, layer {layer}, ({x}, {y}): {seen} for {wanted}"
            );
        }
    }
}

pub fn assert_resident(rig: &Rig, target: &texelmill::Target, expected: &CompressedTexture) {
    let dimension = match expected.shape() {
        Shape::Single => TextureViewDimension::D2,
        Shape::Cube => TextureViewDimension::Cube,
        _ => TextureViewDimension::D2Array,
    };
    assert_eq!(target.texture().mip_level_count() as usize, expected.levels().len());
    for level in 0..target.level_count() {
        for layer in 0..expected.shape().layers() {
            let sampled = sample(rig, target.view(), dimension, level, layer);
            assert_shows(
                &sampled,
                (target.padded_size().0 >> level).max(1),
                (0, 0),
                expected,
                (level, layer),
            );
        }
    }
}

#[test]
fn every_format_that_the_device_samples_is_resident_with_its_mips() {
    let rig = rig();
    let features = rig.device.features();
    let formats =
        [Format::Bc1, Format::Bc4, Format::Bc5, Format::Bc6h, Format::Bc7, Format::Astc4x4];
    let formats =
        formats.into_iter().chain([Format::Etc2, Format::Etc2Alpha, Format::EacR, Format::EacRg]);
    let sampled: Vec<_> =
        formats.filter(|format| features.contains(format.required_features())).collect();
    let info = rig.adapter.get_info();
    let has_astc = info.name.contains("SwiftShader")
        || (info.name.contains("llvmpipe") && info.backend == wgpu::Backend::Gl);
    assert!(!sampled.is_empty() && (!has_astc || sampled.contains(&Format::Astc4x4)));
    assert!(!has_astc || sampled.contains(&Format::EacRg));
    for format in sampled {
        let image = if format.is_hdr() { float_noise((22, 9), 1) } else { noise((22, 9), 1) };
        let options =
            realtime(format).with_color_space(format.default_color_space()).with_mips(true);
        let target =
            rig.compressor.target(&rig.upload(std::slice::from_ref(&image)), &options).unwrap();
        let expected = reference(&image, &options.with_padding(true));
        assert_eq!(rig.compress(&target), expected);
        assert_resident(&rig, &target, &expected);
    }
}

#[test]
fn arrays_and_cubes_are_resident() {
    let rig = rig();
    for (shape, size) in [(Shape::Array(3), (6, 3)), (Shape::Cube, (4, 4))] {
        let layers: Vec<Image> = (0..shape.layers()).map(|seed| noise(size, seed)).collect();
        let source = Source::new(&rig.upload(&layers)).with_cube_faces(shape.is_cube());
        let target = rig.compressor.target(source, &rig.options().with_mips(true)).unwrap();
        let expected = Encoder::cpu().encode_layers(&layers, shape, target.options()).unwrap();
        assert_eq!(rig.compress(&target), expected);
        assert_resident(&rig, &target, &expected);
    }
}

#[test]
fn imtc_levels_lie_in_a_strip_under_the_largest() {
    let (rig, image) = (rig(), noise((12, 20), 2));
    let options = realtime(Format::Imtc).with_mips(true);
    let target =
        rig.compressor.target(&rig.upload(std::slice::from_ref(&image)), &options).unwrap();
    let expected = reference(&image, target.options());
    assert_eq!(rig.compress(&target), expected);
    assert_eq!((target.texture().width(), target.texture().height()), (5, 8));
    let resident = sample(&rig, target.view(), TextureViewDimension::D2, 0, 0);
    let places = [(0, 0, 3), (0, 5, 2), (2, 5, 1), (3, 5, 1), (4, 5, 1)];
    for (blocks, (left, top, across)) in expected.levels().iter().zip(places) {
        for (index, block) in blocks.as_chunks::<16>().0.iter().enumerate() {
            assert_eq!(&resident[(top + index / across) * 5 + left + index % across], block);
        }
    }
}
