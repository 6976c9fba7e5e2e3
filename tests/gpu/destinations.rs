//! Our textures, the caller's textures and buffers, and the host.

use std::slice::from_ref;

use texelmill::wgpu::{self, BufferUsages, TextureFormat, TextureViewDimension};
use texelmill::{
    ColorSpace, Compressor, Encoder, Error, Format, Place, Readback, Shape, Source, Target,
};

use crate::images::*;
use crate::rig::{Rig, descriptor, rig};
use crate::sampling::{assert_resident, assert_shows};
use crate::texture_unit::sample;

#[test]
fn a_screen_that_is_not_whole_blocks_is_padded() {
    let (rig, image) = (rig(), noise((1366, 768), 0));
    let source = rig.upload(from_ref(&image));
    let target = rig.compressor.target(&source, &rig.options()).unwrap();
    assert_eq!((target.size(), target.padded_size()), ((1366, 768), (1368, 768)));
    assert_eq!((target.texture().width(), target.uv_scale()), (1368, [1366.0 / 1368.0, 1.0]));
    let blocks = rig.compress(&target);
    assert_eq!((blocks.size(), &blocks), ((1366, 768), &reference(&image, target.options())));

    let target = rig.compressor.target(&source, &rig.options().with_mips(true)).unwrap();
    assert_eq!(
        (target.level_count(), rig.compress(&target)),
        (11, reference(&image, target.options()))
    );
}

/// A ramp that spans the source shows, in each texel of each level, the coordinate of its centre.
#[test]
fn lower_levels_line_up_with_the_uv_scale() {
    let rig = rig();
    let ramp = |(width, height)| {
        ldr((width, height), |x, _| [(255.0 * (x as f32 + 0.5) / width as f32).round() as u8; 4])
    };
    let texture = rig.device.create_texture(&wgpu::TextureDescriptor {
        mip_level_count: 4,
        ..descriptor(TextureFormat::Rgba8Unorm, (45, 16), 1)
    });
    (0..4).for_each(|level| {
        rig.write(&texture, level, 0, &ramp((45 >> level, 16 >> level)).to_rgba8())
    });
    for own_mips in [false, true] {
        let options = rig.options().with_mips(true).with_alpha_weighting(false);
        let target =
            rig.compressor.target(Source::new(&texture).with_own_mips(own_mips), &options).unwrap();
        let blocks = rig.compress(&target);
        for level in 0..4 {
            let width = blocks.level_size(level).0;
            let inside = width * 45 / 48;
            for (x, texel) in (0..inside).zip(texels(&blocks.decode(level, 0).unwrap())) {
                let wanted = 255.0 * (x as f32 + 0.5) / width as f32 / target.uv_scale()[0];
                assert!(
                    (f32::from(texel[0]) - wanted).abs() < 4.5,
                    "own {own_mips}, level {level}, {x}: {texel:?}, {wanted}"
                );
            }
        }
    }
}

#[test]
fn pages_go_to_their_places_in_an_atlas() {
    let rig = rig();
    let format = rig.options().format().texture_format(ColorSpace::Srgb);
    let atlas = rig.device.create_texture(&wgpu::TextureDescriptor {
        mip_level_count: 4,
        ..descriptor(format, (96, 64), 2)
    });
    let pages: Vec<_> = (0..3).map(|seed| noise((16, 16), seed)).collect();
    let origins = [(16, 16), (0, 16), (16, 0)];
    let place = |(x, y)| Place::new(&atlas).with_level(1).with_layer(1).with_origin(x, y);
    let sources: Vec<_> = pages.iter().map(|page| rig.upload(from_ref(page))).collect();
    let options = rig.options().with_mips(true);
    let mut target =
        rig.compressor.target_in_texture(&sources[0], &options, place((0, 0))).unwrap();
    assert_eq!((target.level_count(), target.options().color_space()), (3, ColorSpace::Srgb));
    rig.submit(|commands| {
        for (source, origin) in sources.iter().zip(origins) {
            target.set_source(source).unwrap();
            target.set_place(place(origin)).unwrap();
            target.record(commands);
        }
    });
    let view = atlas.create_view(&Default::default());
    for level in 0..3 {
        let sampled = sample(&rig, &view, TextureViewDimension::D2Array, level + 1, 1);
        for (page, (x, y)) in pages.iter().zip(origins) {
            assert_shows(
                &sampled,
                48 >> level,
                (x >> level, y >> level),
                &reference(page, &options),
                (level, 0),
            );
        }
        assert_eq!(sampled[0], sampled[sampled.len() - 1], "untouched corners stay alike");
    }
}

#[test]
fn a_buffer_gets_the_containers_layout_on_a_device_without_features() {
    let _turn = rig();
    let rig = Rig::open(wgpu::Features::empty(), wgpu::Limits::defaults());
    let layers = [noise((21, 10), 1), noise((21, 10), 2)];
    let (source, options) = (rig.upload(&layers), realtime(Format::Bc1).with_mips(true));
    let size = rig.compressor.buffer_size(&source, &options).unwrap();
    let buffer = rig.buffer(
        264 + size + 8,
        BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST,
    );
    rig.queue.write_buffer(&buffer, 0, &vec![0xee; buffer.size() as usize]);
    let target = rig.compressor.target_in_buffer(&source, &options, &buffer, 264).unwrap();
    let expected =
        Encoder::cpu().encode_layers(&layers, Shape::Array(2), target.options()).unwrap();
    assert_eq!(rig.compress(&target), expected);
    assert_eq!(
        rig.bytes_of(&buffer),
        [vec![0xee; 264], expected.levels().concat(), vec![0xee; 8]].concat()
    );
}

#[test]
fn several_targets_share_one_submit() {
    let rig = rig();
    let images = [noise((9, 5), 1), noise((1, 1), 2), noise((9, 5), 3)];
    let target =
        |image| rig.compressor.target(&rig.upload(from_ref(image)), &rig.options()).unwrap();
    let targets = images.each_ref().map(target);
    rig.submit(|commands| targets.iter().for_each(|target| target.record(commands)));
    for (image, target) in images.iter().zip(&targets) {
        assert_resident(&rig, target, &reference(image, target.options()));
    }
}

#[test]
fn a_read_back_never_blocks_and_knows_when_it_cannot_arrive() {
    let (rig, image) = (rig(), noise((8, 8), 0));
    let target = rig.compressor.target(&rig.upload(from_ref(&image)), &rig.options()).unwrap();
    let readback = rig.submit(|commands| {
        target.record(commands);
        let readback = target.read_back(commands).unwrap();
        assert_eq!(readback.try_get().unwrap(), None);
        readback
    });
    rig.wait();
    assert_eq!(readback.try_get().unwrap(), Some(reference(&image, target.options())));

    let dropped =
        target.read_back(&mut rig.device.create_command_encoder(&Default::default())).unwrap();
    assert!(dropped.try_get().unwrap_err().to_string().contains("never ran"));
}

#[test]
fn timestamps_give_the_time_of_a_recording() {
    let rig = rig();
    let mut target =
        rig.compressor.target(&rig.upload(&[noise((512, 512), 0)]), &rig.options()).unwrap();
    if !rig.device.features().contains(wgpu::Features::TIMESTAMP_QUERY) {
        return assert!(matches!(target.enable_timestamps(), Err(Error::MissingFeature { .. })));
    }
    match target.enable_timestamps() {
        Ok(()) => {}
        Err(error) if cfg!(any(wgpu = "29", wgpu = "30")) => {
            assert!(error.to_string().contains("enable_timestamps_on"), "{error}");
            target.enable_timestamps_on(&rig.queue).unwrap();
        }
        Err(error) => panic!("{error}"),
    }
    assert!(matches!(rig.submit(|commands| target.read_time(commands)), Err(Error::NotTimed)));
    let start = std::time::Instant::now();
    let time = rig.submit(|commands| {
        target.record(commands);
        target.read_time(commands)
    });
    let time = time.unwrap().wait().unwrap();
    assert!(!time.is_zero() && time <= start.elapsed(), "{time:?}");
}

#[test]
fn the_types_can_be_shared_between_threads() {
    fn shareable<T: Send + Sync>() {}
    shareable::<(
        Compressor,
        Target,
        Target<Place>,
        Target<wgpu::Buffer>,
        Readback<u8>,
        Source,
        Encoder,
    )>();
}
