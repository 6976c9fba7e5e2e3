//! The hosts with blocks that are larger than 4x4.

use std::slice::from_ref;

use texelmill::wgpu::{self, BufferUsages, TextureViewDimension};
use texelmill::{ColorSpace, Encoder, Format, Place, Region, Shape, Source};

use crate::images::*;
use crate::regions::damaged;
use crate::rig::{Rig, descriptor, rig};
use crate::sampling::{assert_resident, assert_shows};
use crate::texture_unit::sample;

const FORMATS: [Format; 5] =
    [Format::Astc5x5, Format::Astc6x6, Format::Astc8x8, Format::Astc10x10, Format::Astc12x12];

/// Lavapipe has no ASTC textures; `sampling` makes sure that the other adapters do.
fn samples_astc(rig: &Rig) -> bool {
    let has_feature = rig.device.features().contains(wgpu::Features::TEXTURE_COMPRESSION_ASTC);
    let refusal = rig.compressor.target(&rig.upload(&[noise((6, 6), 0)]), &realtime(FORMATS[1]));
    assert_eq!(refusal.is_ok(), has_feature);
    has_feature
}

#[test]
fn tiles_mips_and_layers_give_the_bytes_of_the_whole() {
    let shared = rig();
    let rig = shared.cramped();
    let layers = [noise((301, 170), 1), noise((301, 170), 2)];
    for format in FORMATS {
        let plain = realtime(format).with_mips(true);
        for options in [plain.clone(), plain.with_padding(true).with_flip_y(true)] {
            let encode =
                |encoder: &Encoder| encoder.encode_layers(&layers, Shape::Array(2), &options);
            assert!(
                encode(&rig.encoder).unwrap() == encode(&Encoder::cpu()).unwrap(),
                "{options:?}"
            );
        }
        let encoded = rig.encoder.encode(&layers[0], &realtime(format)).unwrap();
        assert_eq!(encoded.size(), (301, 170));
    }
}

#[test]
fn rectangles_update_every_level() {
    let (rig, before) = (rig(), noise((125, 70), 1));
    let rects = [(5, 3, 9, 6), (124, 69, 1, 1), (59, 23, 2, 14)];
    let after = damaged(&before, &rects);
    for format in FORMATS {
        let (source, options) = (rig.upload(from_ref(&before)), realtime(format).with_mips(true));
        let size = rig.compressor.buffer_size(&source, &options).unwrap();
        let buffer = rig.buffer(size, BufferUsages::STORAGE | BufferUsages::COPY_SRC);
        let target = rig.compressor.target_in_buffer(&source, &options, &buffer, 0).unwrap();
        rig.submit(|commands| target.record(commands));
        rig.write(&source, 0, 0, &after.to_rgba8());
        rig.submit(|commands| {
            for (x, y, width, height) in rects {
                target.record_region(commands, Region::new(x, y, width, height)).unwrap();
            }
        });
        assert!(rig.blocks_of(&target) == reference(&after, target.options()), "{format}");
    }
}

#[test]
fn a_texture_is_padded_to_whole_blocks() {
    let (rig, image) = (rig(), noise((64, 31), 1));
    for format in FORMATS.into_iter().filter(|_| samples_astc(&rig)) {
        let (side, options) = (format.footprint().0, realtime(format).with_mips(true));
        let target = rig.compressor.target(&rig.upload(from_ref(&image)), &options).unwrap();
        let (width, height) = (64_u32.next_multiple_of(side), 31_u32.next_multiple_of(side));
        assert_eq!(target.padded_size(), (width, height));
        assert_eq!(target.uv_scale(), [64.0 / width as f32, 31.0 / height as f32]);
        let expected = reference(&image, target.options());
        assert_eq!(rig.compress(&target), expected);
        assert_resident(&rig, &target, &expected);
    }
}

#[test]
fn a_place_lies_on_a_block_and_a_cube_is_whole_blocks() {
    let (rig, page) = (rig(), noise((12, 12), 1));
    if !samples_astc(&rig) {
        return;
    }
    let (source, options) = (rig.upload(from_ref(&page)), realtime(Format::Astc6x6));
    let format = Format::Astc6x6.texture_format(ColorSpace::Linear);
    let atlas = rig.device.create_texture(&descriptor(format, (36, 24), 1));
    let at = |x| {
        rig.compressor.target_in_texture(&source, &options, Place::new(&atlas).with_origin(x, 6))
    };
    assert!(at(16).unwrap_err().to_string().contains("use multiples of 6"));
    let target = at(18).unwrap();
    rig.submit(|commands| target.record(commands));
    let sampled =
        sample(&rig, &atlas.create_view(&Default::default()), TextureViewDimension::D2, 0, 0);
    assert_shows(&sampled, 36, (18, 6), &reference(&page, target.options()), (0, 0));

    let faces = Source::new(&rig.upload(&vec![noise((16, 16), 2); 6])).with_cube_faces(true);
    let refusal = rig.compressor.target(faces, &options).unwrap_err().to_string();
    assert!(refusal.contains("such as 12 or 18") && refusal.contains("not 16x16"), "{refusal}");
}
