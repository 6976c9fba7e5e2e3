//! The wgpu chores that the examples share. None of this is particular to compression, apart from
//! the features that [`open`] requests.

#![allow(dead_code, reason = "no example uses all of it")]

use std::path::Path;

use texelmill::wgpu::{self, BindingResource, BufferUsages, TextureUsages};
use texelmill::{Compressor, Image};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A device, with the sampler and the four floats that every example's shader may bind.
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    sampler: wgpu::Sampler,
    values: wgpu::Buffer,
}

pub fn open(adapter: &wgpu::Adapter) -> Result<Gpu> {
    let timing = adapter.features() & wgpu::Features::TIMESTAMP_QUERY;
    let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
        required_features: Compressor::features(adapter) | timing,
        required_limits: wgpu::Limits::defaults().or_worse_values_from(&adapter.limits()),
        ..Default::default()
    }))?;
    let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
        mag_filter: wgpu::FilterMode::Linear,
        min_filter: wgpu::FilterMode::Linear,
        mipmap_filter: wgpu::MipmapFilterMode::Linear,
        ..Default::default()
    });
    let values = buffer(&device, 16, BufferUsages::UNIFORM | BufferUsages::COPY_DST);
    Ok(Gpu { device, queue, sampler, values })
}

pub fn open_headless() -> Result<Gpu> {
    open(texelmill::adapters().first().ok_or("this example needs a graphics adapter")?)
}

fn buffer(device: &wgpu::Device, size: u64, usage: BufferUsages) -> wgpu::Buffer {
    device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size,
        usage,
        mapped_at_creation: false,
    })
}

impl Gpu {
    /// A texture to draw to and to read from.
    pub fn canvas(
        &self,
        format: wgpu::TextureFormat,
        width: u32,
        height: u32,
        layers: u32,
    ) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("canvas"),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: layers },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: TextureUsages::RENDER_ATTACHMENT
                | TextureUsages::TEXTURE_BINDING
                | TextureUsages::COPY_SRC,
            view_formats: &[],
            texture_binding_view_dimension: None,
        })
    }

    /// Starts a frame in which shaders see `values`.
    pub fn begin(&self, values: [f32; 4]) -> wgpu::CommandEncoder {
        self.queue.write_buffer(&self.values, 0, bytemuck::bytes_of(&values));
        self.device.create_command_encoder(&Default::default())
    }

    pub fn finish(&self, commands: wgpu::CommandEncoder) -> Result<()> {
        self.queue.submit([commands.finish()]);
        self.device.poll(wgpu::PollType::wait_indefinitely())?;
        Ok(())
    }

    /// Writes an RGBA8 canvas to an image file.
    pub fn save(&self, canvas: &wgpu::Texture, path: impl AsRef<Path>) -> Result<()> {
        let (width, height) = (canvas.width(), canvas.height());
        let row_bytes = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = &buffer(
            &self.device,
            (row_bytes * height).into(),
            BufferUsages::COPY_DST | BufferUsages::MAP_READ,
        );
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes), ..Default::default() };
        let mut commands = self.device.create_command_encoder(&Default::default());
        commands.copy_texture_to_buffer(
            canvas.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer, layout },
            canvas.size(),
        );
        commands.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., drop);
        self.finish(commands)?;
        let bytes = buffer.get_mapped_range(..)?;
        let rows = bytes.chunks(row_bytes as usize).flat_map(|row| &row[..4 * width as usize]);
        Ok(Image::from_rgba8(width, height, rows.copied().collect())?.save(path)?)
    }
}

/// A fragment shader that covers its canvas. See `painter.wgsl` for what it is given.
pub struct Painter {
    pipeline: wgpu::RenderPipeline,
    bindings: wgpu::BindGroup,
}

impl Painter {
    /// `views` are bound from binding 2 on.
    pub fn new(
        gpu: &Gpu,
        wgsl: &str,
        format: wgpu::TextureFormat,
        views: &[&wgpu::TextureView],
    ) -> Self {
        let source = wgpu::ShaderSource::Wgsl([include_str!("painter.wgsl"), wgsl].concat().into());
        let module =
            &gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        let pipeline = gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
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
        let mut resources = vec![gpu.values.as_entire_binding()];
        resources.extend(views.first().map(|_| BindingResource::Sampler(&gpu.sampler)));
        resources.extend(views.iter().map(|view| BindingResource::TextureView(view)));
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        let bindings = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &(0..).zip(resources).map(entry).collect::<Vec<_>>(),
        });
        Self { pipeline, bindings }
    }

    pub fn paint(&self, commands: &mut wgpu::CommandEncoder, canvas: &wgpu::Texture, layer: u32) {
        self.paint_rect(commands, canvas, layer, [0, 0, canvas.width(), canvas.height()]);
    }

    /// Paints the rectangle `[x, y, width, height]`, and leaves the rest as it is.
    pub fn paint_rect(
        &self,
        commands: &mut wgpu::CommandEncoder,
        canvas: &wgpu::Texture,
        layer: u32,
        [x, y, width, height]: [u32; 4],
    ) {
        let view = &canvas.create_view(&wgpu::TextureViewDescriptor {
            dimension: Some(wgpu::TextureViewDimension::D2),
            base_array_layer: layer,
            array_layer_count: Some(1),
            ..Default::default()
        });
        let ops = wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store };
        let attachment =
            wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
        let mut pass = commands.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bindings, &[]);
        pass.set_scissor_rect(x, y, width, height);
        pass.draw(3 * layer..3 * layer + 3, 0..1);
    }
}
