//! Upload, dispatch and read-back, in tiles that a device's limits and watchdog allow.

use wgpu::BufferUsages;
use wgpu::util::DeviceExt;

use crate::gpu::{Pipeline, Pipelines, catch_errors, wait_for};
use crate::kernel::{Kernel, Params, Settings};
use crate::{Error, Image, Options, Result};

/// The most work in one submission, in blocks times [`Kernel::cost`].
const SUBMISSION_COST: u32 = 1 << 22;

pub(super) struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub pipelines: Pipelines,
}

/// A rectangle of an image in a texture, ready to dispatch.
pub(super) struct Tile {
    origin: (u32, u32),
    blocks: (u32, u32),
    bindings: wgpu::BindGroup,
    output: wgpu::Buffer,
}

impl Gpu {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self { device: device.clone(), queue: queue.clone(), pipelines: Pipelines::default() }
    }

    pub fn encode(
        &self,
        kernel: &'static Kernel,
        image: &Image,
        options: &Options,
        output: &mut [u8],
    ) -> Result<()> {
        let format = options.format();
        let pipeline = self.pipelines.kernel(&self.device, kernel, format)?;
        let row_bytes = format.encoded_bytes(image.width(), 1) as usize;
        catch_errors(&self.device, || {
            for tile in self.upload(&pipeline, kernel, image, options) {
                let staging = self.device.create_buffer(&wgpu::BufferDescriptor {
                    label: Some("texelmill read-back"),
                    size: tile.output.size(),
                    usage: BufferUsages::MAP_READ | BufferUsages::COPY_DST,
                    mapped_at_creation: false,
                });
                let mut commands = self.dispatch(&pipeline, &tile);
                commands.copy_buffer_to_buffer(&tile.output, 0, &staging, 0, None);
                self.queue.submit([commands.finish()]);
                staging.map_async(wgpu::MapMode::Read, .., |_| ());
                wait_for(&self.device, None)?;
                let bytes = staging
                    .get_mapped_range(..)
                    .map_err(|error| Error::Device { reason: error.to_string() })?;
                let left = format.encoded_bytes(tile.origin.0, 1) as usize;
                let rows = output.chunks_exact_mut(row_bytes).skip(tile.origin.1 as usize / 4);
                for (to, from) in
                    rows.zip(bytes.chunks_exact(tile.blocks.0 as usize * format.block_bytes()))
                {
                    to[left..][..from.len()].copy_from_slice(from);
                }
            }
            Ok(())
        })
    }

    pub fn dispatch(&self, pipeline: &Pipeline, tile: &Tile) -> wgpu::CommandEncoder {
        let mut commands = self.device.create_command_encoder(&Default::default());
        let mut pass = commands.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline.pipeline);
        pass.set_bind_group(0, &tile.bindings, &[]);
        let (across, down) = pipeline.kernel.workgroups(tile.blocks);
        pass.dispatch_workgroups(across, down, 1);
        drop(pass);
        commands
    }

    /// Uploads each tile as it is asked for.
    pub fn upload(
        &self,
        pipeline: &Pipeline,
        kernel: &'static Kernel,
        image: &Image,
        options: &Options,
    ) -> impl Iterator<Item = Tile> {
        let format = options.format();
        let (texture_format, texel_bytes, bytes) = if format.is_hdr() {
            (
                wgpu::TextureFormat::Rgba32Float,
                16,
                bytemuck::cast_slice(&image.to_rgba32f()).to_vec().into(),
            )
        } else {
            (wgpu::TextureFormat::Rgba8Unorm, 4, image.to_rgba8())
        };
        let most = self.device.limits().max_texture_dimension_2d.min(4096);
        let rows = (SUBMISSION_COST / kernel.cost / (image.width().min(most).div_ceil(4)) * 4)
            .clamp(4, most);
        let origins = (0..image.height())
            .step_by(rows as usize)
            .flat_map(move |y| (0..image.width()).step_by(most as usize).map(move |x| (x, y)));
        origins.map(move |(x, y)| {
            let (width, height) = (most.min(image.width() - x), rows.min(image.height() - y));
            let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
            let label = Some("texelmill tile");
            let texture = self.device.create_texture(&wgpu::TextureDescriptor {
                label,
                size,
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format: texture_format,
                usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
                view_formats: &[],
                texture_binding_view_dimension: None,
            });
            let layout = wgpu::TexelCopyBufferLayout {
                offset: (u64::from(y) * u64::from(image.width()) + u64::from(x))
                    * u64::from(texel_bytes),
                bytes_per_row: Some(image.width() * texel_bytes),
                rows_per_image: None,
            };
            self.queue.write_texture(texture.as_image_copy(), &bytes, layout, size);
            let blocks = format.blocks(width, height);
            let params = Params {
                first_texel: [0, 0],
                last_texel: [width - 1, height - 1],
                block_count: blocks.into(),
                output_offset: 0,
                output_stride: blocks.0,
                settings: Settings::new(options),
            };
            let params = self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
                label,
                contents: bytemuck::bytes_of(&params),
                usage: BufferUsages::UNIFORM,
            });
            let output = self.device.create_buffer(&wgpu::BufferDescriptor {
                label,
                size: format.encoded_bytes(width, height),
                usage: BufferUsages::STORAGE | BufferUsages::COPY_SRC,
                mapped_at_creation: false,
            });
            let view = texture.create_view(&Default::default());
            let mut resources = vec![
                wgpu::BindingResource::TextureView(&view),
                output.as_entire_binding(),
                params.as_entire_binding(),
            ];
            resources.extend(pipeline.tables.as_ref().map(wgpu::Buffer::as_entire_binding));
            let entries: Vec<_> = (0..)
                .zip(resources)
                .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
                .collect();
            let bindings = self.device.create_bind_group(&wgpu::BindGroupDescriptor {
                label,
                layout: &pipeline.layout,
                entries: &entries,
            });
            Tile { origin: (x, y), blocks, bindings, output }
        })
    }
}
