//! A kernel that only loads its block's colours: the speed that no encoder can pass.

use anyhow::{Context, Result};
use texelmill::wgpu::util::{BufferInitDescriptor, DeviceExt};
use texelmill::{Image, wgpu};

use crate::timing::{Contender, time};

/// The usual square workgroup, and the row that our light kernels use because it loads faster.
pub const SHAPES: [(u32, u32); 2] = [(8, 8), (64, 1)];

pub fn wgsl((width, height): (u32, u32)) -> String {
    format!("const WORKGROUP = vec2u({width}, {height});\n{LOAD_ONLY}")
}

const LOAD_ONLY: &str = concat!(
    "alias Encoded = vec2u;\nconst FOOTPRINT = vec2u(4, 4);\n",
    include_str!("../../shaders/common/ldr.wgsl"),
    include_str!("../../shaders/common/bindings.wgsl"),
    include_str!("../../shaders/common/block.wgsl"),
    include_str!("../../shaders/common/whole.wgsl"),
    include_str!("../../shaders/common/entry.wgsl"),
    include_str!("../../shaders/common/exact.wgsl"),
    include_str!("../../shaders/common/plane.wgsl"),
    "fn encode_block(block: Block, settings: Settings) -> vec2u {
        return vec2u(u32(sum(block.r) + sum(block.g)), u32(sum(block.b)));
    }",
);

/// Times the kernel on an image of whole blocks.
pub fn contender(workgroup: (u32, u32), image: &Image) -> Result<Contender<'static>> {
    let adapter = texelmill::adapters().into_iter().next().context("there is no adapter")?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let label = Some("floor");
    let source = wgpu::ShaderSource::Wgsl(wgsl(workgroup).into());
    let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label,
        layout: None,
        module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source }),
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });
    let (width, height) = (image.width(), image.height());
    let (across, down) = (width / 4, height / 4);
    let descriptor = wgpu::TextureDescriptor {
        label,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
        texture_binding_view_dimension: None,
    };
    let texture =
        device.create_texture_with_data(&queue, &descriptor, Default::default(), &image.to_rgba8());
    let buffer = |words: &[u32], usage| {
        device.create_buffer_init(&BufferInitDescriptor {
            label,
            contents: bytemuck::cast_slice(words),
            usage,
        })
    };
    let blocks = buffer(&vec![0; (across * down * 4) as usize], wgpu::BufferUsages::STORAGE);
    let params = [0, 0, width - 1, height - 1, across, down, 0, across, 0, 0, 0, 0];
    let params = buffer(&params, wgpu::BufferUsages::UNIFORM);
    let view = texture.create_view(&Default::default());
    let resources = [
        wgpu::BindingResource::TextureView(&view),
        blocks.as_entire_binding(),
        params.as_entire_binding(),
    ];
    let entries: Vec<_> = (0..)
        .zip(resources)
        .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
        .collect();
    let layout = &pipeline.get_bind_group_layout(0);
    let bindings =
        device.create_bind_group(&wgpu::BindGroupDescriptor { label, layout, entries: &entries });
    Ok(Box::new(move || {
        let mut encoder = device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &bindings, &[]);
        pass.dispatch_workgroups(across.div_ceil(workgroup.0), down.div_ceil(workgroup.1), 1);
        drop(pass);
        let commands = encoder.finish();
        time(|| {
            queue.submit([commands]);
            Ok(device.poll(wgpu::PollType::wait_indefinitely())?)
        })
    }))
}
