//! Mistakes get a typed error that says what to change. wgpu's own would panic these tests.

use texelmill::wgpu::{self, BufferUsages, TextureFormat::*, TextureUsages};
use texelmill::{ColorSpace, Error, Format, Place, Region, Source};

use crate::images::*;
use crate::rig::{Rig, descriptor, rig};

macro_rules! assert_refused {
    ($result:expr, $variant:ident, $words:expr) => {{
        let error = $result.unwrap_err();
        assert!(
            matches!(error, Error::$variant { .. }) && error.to_string().contains($words),
            "{error:?}: {error}"
        );
    }};
}

#[test]
fn unsuitable_sources() {
    let rig = rig();
    let plain = descriptor(Rgba8Unorm, (6, 6), 1);
    let drawn = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING;
    let source = |descriptor: wgpu::TextureDescriptor<'_>| {
        Source::new(&rig.device.create_texture(&descriptor))
    };
    let unbindable =
        source(wgpu::TextureDescriptor { usage: TextureUsages::RENDER_ATTACHMENT, ..plain });
    assert_refused!(
        rig.compressor.target(unbindable, &rig.options()),
        MissingUsage,
        "TEXTURE_BINDING"
    );
    let (one, six) = (source(plain.clone()), source(descriptor(Rgba8Unorm, (6, 6), 6)));
    for (source, words) in [
        (source(wgpu::TextureDescriptor { sample_count: 4, usage: drawn, ..plain }), "resolve it"),
        (source(wgpu::TextureDescriptor { format: Depth32Float, usage: drawn, ..plain }), "depth"),
        (source(wgpu::TextureDescriptor { format: Rgba8Uint, ..plain }), "Rgba8Uint"),
        (source(wgpu::TextureDescriptor { dimension: wgpu::TextureDimension::D3, ..plain }), "2D"),
        (one.clone().with_level(40), "no level 40"),
        (one.clone().with_layers(0..2), "0..2"),
        (one.clone().with_layers(0..0), "empty"),
        (one.clone().with_cube_faces(true), "six square layers"),
        (six.clone().with_cube_faces(true), "whole blocks"),
    ] {
        assert_refused!(rig.compressor.target(source, &rig.options()), InvalidSource, words);
    }
    assert_refused!(
        rig.compressor.target(one.clone(), &realtime(Format::Bc6h)),
        InvalidSource,
        "float"
    );
    let coverage = rig.options().with_mips(true).with_alpha_coverage(128);
    assert_refused!(rig.compressor.target(one.clone(), &coverage), InvalidOption, "Encoder");
    assert_refused!(
        rig.compressor.target(one, &rig.options()).unwrap().set_source(six),
        InvalidSource,
        "new target"
    );
}

#[test]
fn missing_features() {
    let _turn = rig();
    let rig = Rig::open(wgpu::Features::empty(), wgpu::Limits::defaults());
    let source = rig.upload(&[noise((4, 4), 0)]);
    assert_refused!(
        rig.compressor.target(&source, &realtime(Format::Bc7)),
        MissingFeature,
        "TEXTURE_COMPRESSION_BC"
    );
    assert_refused!(
        rig.compressor.target(&source, &realtime(Format::Astc4x4)),
        MissingFeature,
        "TEXTURE_COMPRESSION_ASTC"
    );
    let buffer = rig.buffer(16, BufferUsages::STORAGE);
    let mut target = rig.compressor.target_in_buffer(&source, &linear_bc7(), &buffer, 0).unwrap();
    assert_refused!(target.enable_timestamps(), MissingFeature, "TIMESTAMP_QUERY");
}

#[test]
fn rectangles_outside_the_source() {
    let rig = rig();
    let target = rig.compressor.target(&rig.upload(&[noise((10, 6), 0)]), &rig.options()).unwrap();
    for region in [
        Region::new(8, 0, 3, 1),
        Region::new(0, 6, 1, 1),
        Region::new(u32::MAX, 0, 2, 1),
        Region::new(0, 0, 1, 1).with_layer(1),
    ] {
        assert_refused!(
            rig.submit(|commands| target.record_region(commands, region)),
            InvalidRegion,
            "10x6"
        );
    }
}

#[test]
fn unsuitable_destinations() {
    let rig = rig();
    let (source, options) = (rig.upload(&[noise((16, 16), 0)]), rig.options().with_mips(true));
    let format = options.format().texture_format(ColorSpace::Linear);
    let atlas = wgpu::TextureDescriptor { mip_level_count: 2, ..descriptor(format, (32, 32), 1) };
    let place = |descriptor: &wgpu::TextureDescriptor<'_>| {
        Place::new(&rig.device.create_texture(descriptor))
    };
    let mut target = rig.compressor.target_in_texture(&source, &options, place(&atlas)).unwrap();
    for (place, words) in [
        (Place::new(&source), "not Rgba8Unorm"),
        (place(&atlas).with_origin(2, 0), "multiples of 4"),
        (place(&atlas).with_origin(4, 0), "multiples of 8"),
        (place(&atlas).with_origin(24, 0), "outside level 0"),
        (place(&atlas).with_origin(0, u32::MAX - 7), "outside level 0"),
        (place(&atlas).with_layer(u32::MAX), "no layers"),
        (place(&atlas).with_level(2), "no level 2"),
    ] {
        assert_refused!(target.set_place(place.clone()), InvalidDestination, words);
        assert_refused!(
            rig.compressor.target_in_texture(&source, &options, place),
            InvalidDestination,
            words
        );
    }
    let unwritable =
        place(&wgpu::TextureDescriptor { usage: TextureUsages::TEXTURE_BINDING, ..atlas });
    assert_refused!(target.set_place(unwritable), MissingUsage, "COPY_DST");

    let in_buffer = |usage, offset| {
        rig.compressor.target_in_buffer(&source, &options, &rig.buffer(368, usage), offset)
    };
    assert_refused!(in_buffer(BufferUsages::COPY_DST, 0), MissingUsage, "STORAGE");
    assert_refused!(in_buffer(BufferUsages::STORAGE, 8), InvalidDestination, "multiple");
    assert_refused!(in_buffer(BufferUsages::STORAGE, 16), InvalidDestination, "do not fit");
    let unreadable = in_buffer(BufferUsages::STORAGE, 0).unwrap();
    assert_refused!(
        rig.submit(|commands| unreadable.read_back(commands)),
        MissingUsage,
        "COPY_SRC"
    );
}

#[test]
fn a_target_beyond_the_devices_limits() {
    let shared = rig();
    let limits =
        wgpu::Limits { max_storage_buffer_binding_size: 1 << 16, ..wgpu::Limits::defaults() };
    let rig = Rig::open(shared.device.features(), limits);
    let source = rig.device.create_texture(&descriptor(Rgba8Unorm, (512, 256), 1));
    assert_refused!(
        rig.compressor.target(&source, &rig.options()),
        DeviceLimit,
        "max_storage_buffer_binding_size"
    );
}

#[test]
fn options_that_do_not_go_together() {
    let bc7 = || realtime(Format::Bc7).with_mips(true);
    for (options, words) in [
        (bc7().with_normal_map(true).with_color_space(ColorSpace::Srgb), "is linear"),
        (bc7().with_normal_map(true).with_premultiply(true), "normal map"),
        (bc7().with_premultiply(true).with_alpha_weighting(true), "already"),
        (bc7().with_premultiply(true).with_alpha_coverage(9), "premultiplied"),
        (bc7().with_alpha_coverage(0), "1 to 255"),
        (bc7().with_alpha_coverage(9).with_mips(false), "needs mips"),
        (realtime(Format::Bc1).with_mips(true).with_alpha_coverage(9), "needs alpha"),
        (realtime(Format::Bc4).with_normal_map(true), "bc4"),
        (realtime(Format::Bc6h).with_premultiply(true), "bc6h"),
    ] {
        assert_refused!(options.validate(), InvalidOption, words);
    }
    for text in ["", "rgb", "rgbaa", "rgbx", "rgbé"] {
        assert_refused!(text.parse::<texelmill::Swizzle>(), InvalidOption, "four of");
    }
}
