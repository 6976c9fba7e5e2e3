//! The adapter's own texture unit reads our blocks as our decoder does.

use texelmill::wgpu::util::DeviceExt;
use texelmill::{ColorSpace, CompressedTexture, Format, wgpu};

use crate::subject::{Gpu, Subject, announce, gpu};

const COPY_TEXELS: &str = "
    @group(0) @binding(0) var source: texture_2d<f32>;
    @group(0) @binding(1) var nearest: sampler;
    @group(0) @binding(2) var<storage, read_write> texels: array<vec4f>;
    @compute @workgroup_size(4, 4)
    fn main(@builtin(global_invocation_id) id: vec3u) {
        let size = textureDimensions(source);
        let centre = (vec2f(id.xy) + 0.5) / vec2f(size);
        texels[id.y * size.x + id.x] = textureSampleLevel(source, nearest, centre, 0.0);
    }";

pub fn the_sampler_agrees_with_our_decoder(subject: &Subject) {
    let (format, color_space) = (subject.options.format(), subject.options.color_space());
    let gpu = gpu();
    if format == Format::Imtc {
        let texture_format = format.texture_format(color_space);
        assert_eq!(
            texture_format,
            wgpu::TextureFormat::Rgba32Uint,
            "ImTC's own tests cover its shader decoder"
        );
        return;
    }
    if !gpu.device.features().contains(format.texture_format(color_space).required_features()) {
        let adapter = gpu.device.adapter_info();
        let samples_everything = adapter.name.contains("SwiftShader")
            || (adapter.name.contains("llvmpipe")
                && (adapter.backend == wgpu::Backend::Gl || format != Format::Astc4x4));
        assert!(!samples_everything, "{} should sample {format}", adapter.name);
        return announce(&format!(
            "{} cannot sample {format}; tests/run checks it on adapters that can",
            adapter.name
        ));
    }
    let sampled = sample(&gpu, &subject.encoded);
    drop(gpu);
    for (index, (&sampled, &ours)) in sampled.iter().zip(&*subject.decoded.to_rgba32f()).enumerate()
    {
        let channel = index % 4;
        if channel >= format.channels() && format != Format::Bc1 {
            continue;
        }
        let stored = match format {
            Format::Bc4Signed | Format::Bc5Signed => sampled * 0.5 + 0.5,
            _ if color_space == ColorSpace::Srgb && channel < 3 => encode_srgb(sampled),
            _ => sampled,
        };
        let difference = (stored - ours).abs() * 255.0;
        assert!(
            difference <= tolerance(format),
            "texel {}, channel {channel}: {stored} and {ours}",
            index / 4
        );
    }
}

/// In code values. BC6H and BC7 decode exactly; ASTC has 16 bits that a decoder may round or cut;
/// the older formats leave the precision of interpolation to the hardware.
fn tolerance(format: Format) -> f32 {
    match format {
        Format::Bc6h | Format::Bc6hSigned | Format::Bc7 => 0.3,
        Format::Astc4x4 => 1.3,
        _ => 3.0,
    }
}

fn encode_srgb(linear: f32) -> f32 {
    if linear <= 0.003_130_8 { linear * 12.92 } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 }
}

fn sample(Gpu { device, queue, .. }: &Gpu, encoded: &CompressedTexture) -> Vec<f32> {
    let (width, height) = encoded.size();
    let descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: encoded.format().texture_format(encoded.color_space()),
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
        texture_binding_view_dimension: None,
    };
    let texture = device.create_texture_with_data(
        queue,
        &descriptor,
        Default::default(),
        &encoded.levels()[0],
    );
    let source = wgpu::ShaderSource::Wgsl(COPY_TEXELS.into());
    let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source }),
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });
    let size = u64::from(width * height) * 16;
    let buffer = |usage| {
        device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        })
    };
    let texels = buffer(wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC);
    let staging = buffer(wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST);
    let (view, nearest) =
        (texture.create_view(&Default::default()), device.create_sampler(&Default::default()));
    let resources = [
        wgpu::BindingResource::TextureView(&view),
        wgpu::BindingResource::Sampler(&nearest),
        texels.as_entire_binding(),
    ];
    let entries: Vec<_> = (0..)
        .zip(resources)
        .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
        .collect();
    let layout = &pipeline.get_bind_group_layout(0);
    let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout,
        entries: &entries,
    });

    let mut commands = device.create_command_encoder(&Default::default());
    let mut pass = commands.begin_compute_pass(&Default::default());
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &bindings, &[]);
    pass.dispatch_workgroups(width / 4, height / 4, 1);
    drop(pass);
    commands.copy_buffer_to_buffer(&texels, 0, &staging, 0, None);
    commands.map_buffer_on_submit(&staging, wgpu::MapMode::Read, .., Result::unwrap);
    queue.submit([commands.finish()]);
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    bytemuck::pod_collect_to_vec(&staging.get_mapped_range(..).unwrap())
}
