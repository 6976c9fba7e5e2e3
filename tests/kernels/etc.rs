//! What is particular to ETC2 and EAC.

use texelmill::wgpu::{self, TextureFormat};
use texelmill::{
    ColorSpace, CompressedTexture, Encoder, Format, Image, Quality, Shape, TextureFile,
};

use crate::images::draw;
use crate::linear;
use crate::patterns::{ATLAS, Random};
use crate::rig::rig;
use crate::subject::announce;
use crate::texture_unit;

fn encode(image: &Image, format: Format, quality: Quality) -> CompressedTexture {
    Encoder::cpu().encode(image, &linear(format, quality)).unwrap()
}

fn modes(image: &Image, quality: Quality) -> Vec<String> {
    let counts = encode(image, Format::Etc2, quality).block_statistics();
    counts.into_iter().map(|count| count.value).collect()
}

/// A differential block that overflowed would show as T or H at `realtime`.
#[test]
fn each_quality_writes_its_modes_and_no_other() {
    assert_eq!(modes(&ATLAS, Quality::Realtime), ["differential", "individual", "planar"]);
    for quality in [Quality::Balanced, Quality::Best] {
        assert_eq!(modes(&ATLAS, quality), ["H", "T", "differential", "individual", "planar"]);
    }
}

#[test]
fn a_gentle_gradient_is_planar_and_has_no_bands() {
    let sky = draw(96, 96, |x, y| [(40 + x) as u8, (90 + y) as u8, (150 + (x + y) / 2) as u8, 255]);
    for &quality in Quality::ALL {
        assert_eq!(modes(&sky, quality), ["planar"], "{quality}");
        let decoded = encode(&sky, Format::Etc2, quality).decode(0, 0).unwrap();
        for row in decoded.to_rgba8().chunks(4 * 96) {
            let step = row.iter().zip(&row[4..]).map(|(a, b)| a.abs_diff(*b)).max();
            assert!(step <= Some(5), "{quality} has a step of {step:?}");
        }
    }
}

/// A KTX2 file with these blocks, under any of Vulkan's numbers.
fn file_of(number: u32, blocks: &[u8], size: (u32, u32)) -> TextureFile {
    let has_two_parts = blocks.len() == (size.0 * size.1) as usize;
    let like = if has_two_parts { Format::EacRg } else { Format::EacR };
    let levels = vec![blocks.to_vec()];
    let texture = CompressedTexture::new(like, ColorSpace::Linear, size, Shape::Single, levels);
    let mut bytes = Vec::new();
    texture
        .unwrap()
        .write_to(&mut bytes, &texelmill::FileOptions::new(Default::default()))
        .unwrap();
    bytes[12..16].copy_from_slice(&number.to_le_bytes());
    TextureFile::from_bytes(&bytes).unwrap()
}

#[test]
fn random_blocks_of_every_variant_decode_as_the_sampler_reads_them() {
    let rig = rig();
    if !rig.device.features().contains(wgpu::Features::TEXTURE_COMPRESSION_ETC2) {
        return announce("this adapter cannot sample ETC2; tests/run checks it on those that can");
    }
    let (size, mut random) = ((200, 200), Random(7));
    for (number, format, name) in [
        (147, TextureFormat::Etc2Rgb8Unorm, "etc2"),
        (149, TextureFormat::Etc2Rgb8A1Unorm, "etc2a1"),
        (151, TextureFormat::Etc2Rgba8Unorm, "etc2a"),
        (153, TextureFormat::EacR11Unorm, "eacr"),
        (154, TextureFormat::EacR11Snorm, "eacrs"),
        (155, TextureFormat::EacRg11Unorm, "eacrg"),
        (156, TextureFormat::EacRg11Snorm, "eacrgs"),
    ] {
        let length = 2500 * format.block_copy_size(None).unwrap();
        let blocks: Vec<_> = (0..length).map(|_| random.below(256) as u8).collect();
        let file = file_of(number, &blocks, size);
        assert_eq!(file.format_name(), name);
        let view = rig.texture_of(format, size, &blocks).create_view(&Default::default());
        let sampled = texture_unit::sample(&rig, &view, wgpu::TextureViewDimension::D2, 0, 0);
        let sampled: Vec<f32> = bytemuck::pod_collect_to_vec(&sampled);
        let ours = file.decode(0, 0).unwrap();
        // We round to eight bits. SwiftShader is up to a code off in the signed formats, beside that.
        let is_rough = name.ends_with('s') && rig.adapter.get_info().name.contains("SwiftShader");
        let tolerance = if is_rough { 1.7 } else { 0.7 };
        for (index, (&seen, &ours)) in sampled.iter().zip(&*ours.to_rgba8()).enumerate() {
            let seen = 255.0 * if name.ends_with('s') { 0.5 * seen + 0.5 } else { seen };
            let is_equal =
                index % 4 >= file.channels() || (seen - f32::from(ours)).abs() <= tolerance;
            assert!(is_equal, "{name}, value {index}: {seen} and {ours}");
        }
    }
}

#[test]
fn black_and_white_reach_the_ends_of_eleven_bits() {
    for &quality in Quality::ALL {
        for (value, index) in [(0, 3), (255, 7)] {
            let encoded = encode(&draw(4, 4, |_, _| [value; 4]), Format::EacR, quality);
            let block = u64::from_be_bytes(encoded.levels()[0][..].try_into().unwrap());
            assert!((0..16).all(|texel| block >> (3 * texel) & 7 == index), "{block:#x}");
        }
    }
}
