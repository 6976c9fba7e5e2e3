//! Every kind of source gives the bytes of its stored values.

use half::f16;
use texelmill::wgpu::{self, TextureFormat::*, TextureViewDimension};
use texelmill::{ColorSpace, Encoder, Format, Image, Options, Shape, Source};

use crate::images::*;
use crate::rig::{Rig, descriptor, rig};

const SIZE: (u32, u32) = (64, 64);

/// Checks a source on the kernel's direct path, through the mip filter, and through edits.
fn assert_reads_as(
    rig: &Rig,
    format: wgpu::TextureFormat,
    bytes: &[u8],
    image: &Image,
    options: &Options,
) {
    let texture = rig.texture_of(format, SIZE, bytes);
    for options in [options.clone().with_mips(true), options.clone().with_flip_y(true)] {
        let target = rig.compressor.target(&texture, &options).unwrap();
        assert_eq!(
            rig.compress(&target),
            reference(image, target.options()),
            "{format:?}, {options:?}"
        );
    }
}

/// Solid blocks, which BC7 keeps exactly, so that one wrong value shows.
fn solid_blocks<T>(value: impl Fn(u32, u32) -> T) -> Vec<T> {
    draw(SIZE, |x, y| [0, 1, 2, 3].map(|channel| value(y / 4 * 16 + x / 4, channel)))
}

fn keep_channels<T: Copy>(values: &[T], channels: usize, rest: [T; 4]) -> (Vec<T>, Vec<T>) {
    let stored = values.chunks(4).flat_map(|texel| &texel[..channels]).copied().collect();
    (
        stored,
        values
            .chunks(4)
            .flat_map(|texel| [&texel[..channels], &rest[channels..]].concat())
            .collect(),
    )
}

#[test]
fn eight_bit_sources() {
    let (rig, values) = (rig(), solid_blocks(|block, channel| (block + 77 * channel) as u8));
    for (format, channels) in [
        (Rgba8Unorm, 4),
        (Rgba8UnormSrgb, 4),
        (Bgra8Unorm, 4),
        (Bgra8UnormSrgb, 4),
        (Rg8Unorm, 2),
        (R8Unorm, 1),
    ] {
        let (mut stored, seen) = keep_channels(&values, channels, [0, 0, 0, 255]);
        if format.remove_srgb_suffix() == Bgra8Unorm {
            stored.chunks_mut(4).for_each(|texel| texel.swap(0, 2));
        }
        assert_reads_as(
            &rig,
            format,
            &stored,
            &Image::from_rgba8(64, 64, seen).unwrap(),
            &rig.options(),
        );
    }
}

#[test]
fn a_normal_map_gets_its_z_just_when_the_texture_has_two_channels() {
    let (rig, values) = (rig(), solid_blocks(|block, channel| (block + 77 * channel) as u8));
    let (two, four) = keep_channels(&values, 2, [0, 0, 0, 255]);
    let image = Image::from_rgba8(64, 64, four.clone()).unwrap();
    for swizzle in ["rgba", "1gbr"] {
        let options = rig.options().with_normal_map(true).with_swizzle(swizzle.parse().unwrap());
        for (format, stored) in [(Rg8Unorm, &two), (Rgba8Unorm, &four)] {
            assert_reads_as(&rig, format, stored, &image, &options);
            let target = rig.compressor.target(&rig.texture_of(format, SIZE, stored), &options);
            let has_z = rig.compress(&target.unwrap()) == reference(&image, &options);
            assert_eq!(has_z, format == Rg8Unorm);
        }
    }
}

#[test]
fn a_source_colour_space_tags_the_result_and_is_never_converted_from() {
    let rig = rig();
    let source = rig.upload(&[noise((8, 8), 0)]);
    for &space in ColorSpace::ALL {
        let target = rig.compressor.target(&source, &rig.options().with_source_color_space(space));
        assert_eq!(target.unwrap().options().color_space(), space);
    }
    let options = rig.options().with_source_color_space(ColorSpace::Linear);
    let refused = rig.compressor.target(&source, &options.with_color_space(ColorSpace::Srgb));
    assert!(refused.unwrap_err().to_string().contains("only an Encoder converts"));
}

#[test]
fn an_srgb_source_with_a_plain_view_format() {
    let (rig, image) = (rig(), noise(SIZE, 4));
    let has_views =
        rig.adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::VIEW_FORMATS);
    let view_formats: &[_] = if has_views { &[Rgba8Unorm] } else { &[] };
    let texture = rig.device.create_texture(&wgpu::TextureDescriptor {
        view_formats,
        ..descriptor(Rgba8UnormSrgb, SIZE, 1)
    });
    rig.write(&texture, 0, 0, &image.to_rgba8());
    let options = rig.options().with_mips(true);
    for source in [Source::new(&texture), Source::new(&texture).with_plain_view(has_views)] {
        let target = rig.compressor.target(source, &options).unwrap();
        assert_eq!(rig.compress(&target), reference(&image, &options));
    }

    let without = rig.device.create_texture(&descriptor(Rgba8UnormSrgb, SIZE, 1));
    let refused = rig.compressor.target(Source::new(&without).with_plain_view(true), &options);
    let message = refused.unwrap_err().to_string();
    assert!(message.contains("Rgba8UnormSrgb"), "{message}");
}

#[test]
fn ten_bit_sources_round_to_nearest() {
    let values = solid_blocks(|block, channel| {
        if channel == 3 { block % 4 } else { (4 * block + channel + block / 2 % 2) % 1024 }
    });
    let packed: Vec<u32> =
        values.chunks(4).map(|v| v[0] | v[1] << 10 | v[2] << 20 | v[3] << 30).collect();
    let seen = values.chunks(4).flat_map(|v| {
        [0, 1, 2, 3].map(|c| if c == 3 { v[c] * 85 } else { (v[c] * 255 + 511) / 1023 } as u8)
    });
    let (rig, image) = (rig(), Image::from_rgba8(64, 64, seen.collect()).unwrap());
    assert_reads_as(&rig, Rgb10a2Unorm, bytemuck::cast_slice(&packed), &image, &rig.options());
}

/// The floats on either side of each border between codes, and some that are out of range.
fn awkward_floats() -> Vec<f32> {
    let wild = [f32::NAN, -f32::NAN, f32::INFINITY, f32::NEG_INFINITY, -0.0, -3.0, 1.0, 7.5, 1e-42];
    solid_blocks(|block, channel| {
        let border = (block as f32 + 0.5) / 255.0;
        [border.next_down(), border, border.next_up(), wild[block as usize % wild.len()]]
            [((channel + block / 9) % 4) as usize]
    })
}

#[test]
fn float_sources_clamp_and_round_exactly() {
    let rig = rig();
    for (single, half, channels) in
        [(Rgba32Float, Rgba16Float, 4), (Rg32Float, Rg16Float, 2), (R32Float, R16Float, 1)]
    {
        let (stored, seen) = keep_channels(&awkward_floats(), channels, [0.0, 0.0, 0.0, 1.0]);
        let halves: Vec<u16> = stored.iter().map(|&value| f16::from_f32(value).to_bits()).collect();
        let rounded = seen.iter().map(|&value| f16::from_f32(value).to_f32()).collect();
        for (format, bytes, values) in [
            (single, bytemuck::cast_slice(&stored), seen),
            (half, bytemuck::cast_slice(&halves), rounded),
        ] {
            let image = Image::from_rgba32f(64, 64, values).unwrap();
            assert_reads_as(&rig, format, bytes, &image, &rig.options());
            assert_hdr_reads_as(&rig, format, bytes, &image);
        }
    }
}

/// Through a buffer, which works whatever the device samples.
fn assert_hdr_reads_as(rig: &Rig, format: wgpu::TextureFormat, bytes: &[u8], image: &Image) {
    let (texture, options) =
        (rig.texture_of(format, SIZE, bytes), realtime(Format::Bc6h).with_mips(true));
    let buffer = rig.buffer(1 << 13, wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC);
    let target = rig.compressor.target_in_buffer(&texture, &options, &buffer, 0).unwrap();
    assert_eq!(rig.compress(&target), reference(image, &options), "{format:?}");
}

#[test]
fn packed_float_sources() {
    let rig = rig();
    let fields = solid_blocks(|block, channel| {
        (64 + hash(block, channel, 0) % 1100) >> u32::from(channel == 2)
    });
    let packed: Vec<u32> = fields.chunks(4).map(|v| v[0] | v[1] << 11 | v[2] << 22).collect();
    let widen = |bits: u32| f16::from_bits(bits as u16).to_f32();
    let seen =
        fields.chunks(4).flat_map(|v| [widen(v[0] << 4), widen(v[1] << 4), widen(v[2] << 5), 1.0]);
    let shared: Vec<u32> =
        packed.iter().map(|bits| bits & 0x07ff_ffff | (12 + bits % 6) << 27).collect();
    let mantissa =
        |bits: u32, at: u32| ((bits >> at) & 511) as f32 * 2f32.powi((bits >> 27) as i32 - 24);
    let seen_shared = shared
        .iter()
        .flat_map(|&bits| [mantissa(bits, 0), mantissa(bits, 9), mantissa(bits, 18), 1.0]);
    for (format, words, values) in
        [(Rg11b10Ufloat, &packed, seen.collect()), (Rgb9e5Ufloat, &shared, seen_shared.collect())]
    {
        let image = Image::from_rgba32f(64, 64, values).unwrap();
        assert_reads_as(&rig, format, bytemuck::cast_slice(words), &image, &rig.options());
        assert_hdr_reads_as(&rig, format, bytemuck::cast_slice(words), &image);
    }
}

#[test]
fn the_colour_space_follows_the_source_unless_it_is_named() {
    let rig = rig();
    let space = |format, options: &Options| {
        let target =
            rig.compressor.target(&rig.texture_of(format, (1, 1), &[0; 4]), options).unwrap();
        let space = target.options().color_space();
        assert_eq!(target.texture().format(), options.format().texture_format(space));
        space
    };
    assert_eq!(space(Rgba8Unorm, &rig.options()), ColorSpace::Linear);
    assert_eq!(space(Bgra8UnormSrgb, &rig.options()), ColorSpace::Srgb);
    assert_eq!(
        space(Rgba8Unorm, &rig.options().with_color_space(ColorSpace::Srgb)),
        ColorSpace::Srgb
    );
}

#[test]
fn any_level_and_layer() {
    let rig = rig();
    let texture = rig.device.create_texture(&wgpu::TextureDescriptor {
        mip_level_count: 3,
        ..descriptor(Rgba8Unorm, (45, 26), 4)
    });
    let layers: Vec<_> = (0..4).map(|seed| noise((22, 13), seed)).collect();
    (0..).zip(&layers).for_each(|(layer, image)| rig.write(&texture, 1, layer, &image.to_rgba8()));
    for (range, shape) in [(2..3, Shape::Single), (1..4, Shape::Array(3))] {
        let images = &layers[range.start as usize..range.end as usize];
        let source = Source::new(&texture).with_level(1).with_layers(range);
        let target = rig.compressor.target(source, &rig.options().with_mips(true)).unwrap();
        assert_eq!(
            rig.compress(&target),
            Encoder::cpu().encode_layers(images, shape, target.options()).unwrap()
        );
    }
}

#[test]
fn textures_that_can_only_be_bound_as_cubes() {
    let rig = rig();
    for (shape, dimension) in [
        (Shape::Cube, TextureViewDimension::Cube),
        (Shape::CubeArray(2), TextureViewDimension::CubeArray),
    ] {
        let faces: Vec<_> = (0..shape.layers()).map(|seed| noise((20, 20), seed)).collect();
        let source = Source::new(&rig.upload_as(&faces, Some(dimension))).with_cube_faces(true);
        let target = rig.compressor.target(source, &rig.options().with_mips(true)).unwrap();
        assert_eq!(
            rig.compress(&target),
            Encoder::cpu().encode_layers(&faces, shape, target.options()).unwrap()
        );
    }
}

#[test]
fn a_source_can_bring_its_own_levels() {
    let rig = rig();
    let texture = rig.device.create_texture(&wgpu::TextureDescriptor {
        mip_level_count: 4,
        ..descriptor(Rgba8UnormSrgb, (44, 20), 1)
    });
    let levels: Vec<_> = (0..4).map(|level| noise((44 >> level, 20 >> level), level)).collect();
    (0..).zip(&levels).for_each(|(level, image)| rig.write(&texture, level, 0, &image.to_rgba8()));
    let target =
        rig.compressor.target(Source::new(&texture).with_own_mips(true), &rig.options()).unwrap();
    let expected: Vec<_> =
        levels.iter().map(|image| reference(image, &rig.options()).levels()[0].clone()).collect();
    assert!(rig.compress(&target).levels() == expected);
}

#[test]
fn a_target_follows_its_source_between_recordings() {
    let rig = rig();
    let images: Vec<_> = (0..5).map(|seed| noise((30, 18), seed)).collect();
    let (array, first) = (rig.upload(&images), rig.upload(&images[..1]));
    let mut target = rig.compressor.target(&first, &rig.options().with_mips(true)).unwrap();
    let order = [1, 0, 1, 2, 3, 4, 0, 4];
    let readbacks = rig.submit(|commands| {
        order.map(|index: u32| {
            let layer = Source::new(&array).with_layers(index..index + 1);
            target.set_source(if index == 0 { Source::new(&first) } else { layer }).unwrap();
            target.record(commands);
            target.read_back(commands).unwrap()
        })
    });
    for (index, readback) in order.into_iter().zip(readbacks) {
        assert_eq!(readback.wait().unwrap(), reference(&images[index as usize], target.options()));
    }
}
