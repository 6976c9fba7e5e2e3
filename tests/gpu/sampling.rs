//! What a shader reads from the resident texture is the decoded reference.

use texelmill::wgpu::{self, TextureViewDimension};
use texelmill::{ColorSpace, CompressedTexture, Encoder, Format, Image, Shape, Source};

use crate::images::*;
use crate::rig::{Rig, descriptor, rig};

/// Reads every texel of one level and layer through the texture unit. It draws, because SwiftShader
/// decodes a compressed texture only for a draw, never for a dispatch.
pub fn sample(
    rig: &Rig,
    view: &wgpu::TextureView,
    dimension: TextureViewDimension,
    level: u32,
    layer: u32,
) -> Vec<[u8; 16]> {
    let size = view.texture().size().mip_level_size(level, wgpu::TextureDimension::D2);
    let (width, height) = (size.width, size.height);
    let is_imtc = view.texture().format() == wgpu::TextureFormat::Rgba32Uint;
    let faces = [
        "1, -p.y, -p.x",
        "-1, -p.y, p.x",
        "p.x, 1, p.y",
        "p.x, -1, -p.y",
        "p.x, -p.y, 1",
        "-p.x, -p.y, -1",
    ];
    let at = |at: String| format!("textureSampleLevel(source, nearest, {at}, {level}.0)");
    let (kind, read) = match dimension {
        _ if is_imtc => ("2d<u32>", "textureLoad(source, vec2u(at.xy), 0)".to_owned()),
        TextureViewDimension::D2 => ("2d<f32>", at("uv".to_owned())),
        TextureViewDimension::Cube => {
            ("cube<f32>", at(format!("vec3f({})", faces[layer as usize])))
        }
        _ => ("2d_array<f32>", at(format!("uv, {layer}"))),
    };
    let shader = format!(
        "@group(0) @binding(0) var source: texture_{kind};
        @group(0) @binding(1) var nearest: sampler;
        @vertex fn corner(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {{
            return vec4f(vec2f(vec2u(i & 1u, i >> 1u)) * 4.0 - 1.0, 0, 1);
        }}
        @fragment fn read(@builtin(position) at: vec4f) -> @location(0) vec4u {{
            let uv = at.xy / vec2f({width}, {height});
            let p = uv * 2.0 - 1.0;
            return bitcast<vec4u>({read});
        }}"
    );
    let (device, source) = (&rig.device, wgpu::ShaderSource::Wgsl(shader.into()));
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let format = wgpu::TextureFormat::Rgba32Uint;
    let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    });
    let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC;
    let canvas = device.create_texture(&wgpu::TextureDescriptor {
        usage,
        ..descriptor(format, (width, height), 1)
    });
    let row_bytes = (16 * width).next_multiple_of(256);
    let texels = rig.buffer(
        u64::from(row_bytes * height),
        wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::COPY_SRC,
    );
    let nearest = device.create_sampler(&Default::default());
    let entry = |binding, resource| wgpu::BindGroupEntry { binding, resource };
    let entries = [
        entry(0, wgpu::BindingResource::TextureView(view)),
        entry(1, wgpu::BindingResource::Sampler(&nearest)),
    ];
    let (layout, entries) =
        (&pipeline.get_bind_group_layout(0), &entries[..if is_imtc { 1 } else { 2 }]);
    let bindings =
        device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries });
    rig.submit(|commands| {
        let view = &canvas.create_view(&Default::default());
        let attachment = wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: Default::default(),
        };
        let mut pass = commands.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &bindings, &[]);
        pass.draw(0..3, 0..1);
        drop(pass);
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes), ..Default::default() };
        commands.copy_texture_to_buffer(
            canvas.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &texels, layout },
            canvas.size(),
        );
    });
    let bytes = rig.bytes_of(&texels);
    bytes
        .chunks(row_bytes as usize)
        .flat_map(|row| &row.as_chunks().0[..width as usize])
        .copied()
        .collect()
}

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
    let sampled: Vec<_> = formats
        .into_iter()
        .filter(|format| features.contains(format.required_features()))
        .collect();
    let info = rig.adapter.get_info();
    let has_astc = info.name.contains("SwiftShader")
        || (info.name.contains("llvmpipe") && info.backend == wgpu::Backend::Gl);
    assert!(!sampled.is_empty() && (!has_astc || sampled.contains(&Format::Astc4x4)));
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
