//! The block_compression crate's WGSL kernels, on a device of the wgpu version that it needs.

use std::time::Duration;

use anyhow::{Result, bail};
use block_compression::{CompressionVariant, GpuBlockCompressor};
use texelmill::{Format, Image};
use wgpu30::util::DeviceExt;
use wgpu30::{self as wgpu, BufferUsages};

use super::Job;
use crate::timing::time;

pub(super) struct Resident {
    device: wgpu::Device,
    queue: wgpu::Queue,
    compressor: GpuBlockCompressor,
    variant: CompressionVariant,
    source: wgpu::Texture,
    blocks: wgpu::Buffer,
}

impl Resident {
    pub(super) fn new(format: Format, image: &Image) -> Result<Self> {
        let variant = match format {
            Format::Bc1 => CompressionVariant::BC1,
            Format::Bc3 => CompressionVariant::BC3,
            Format::Bc4 => CompressionVariant::BC4,
            Format::Bc5 => CompressionVariant::BC5,
            _ => bail!("block_compression is not built with {format}"),
        };
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let fastest = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::HighPerformance,
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&fastest))?;
        let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
        let (width, height) = (image.width(), image.height());
        let descriptor = wgpu::TextureDescriptor {
            label: Some("peer source"),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
        };
        let source = device.create_texture_with_data(
            &queue,
            &descriptor,
            Default::default(),
            &image.to_rgba8(),
        );
        let blocks = buffer(
            &device,
            format.encoded_bytes(width, height),
            BufferUsages::STORAGE | BufferUsages::COPY_SRC,
        );
        let compressor = GpuBlockCompressor::new(device.clone(), queue.clone());
        Ok(Self { device, queue, compressor, variant, source, blocks })
    }

    fn finish(&self, commands: wgpu::CommandBuffer) -> Result<()> {
        self.queue.submit([commands]);
        self.device.poll(wgpu::PollType::wait_indefinitely())?;
        Ok(())
    }
}

impl Job for Resident {
    fn run(&mut self) -> Result<Duration> {
        let view = self.source.create_view(&Default::default());
        let (width, height) = (self.source.width(), self.source.height());
        self.compressor.add_compression_task(
            self.variant,
            &view,
            width,
            height,
            &self.blocks,
            None,
            None,
        );
        let mut encoder = self.device.create_command_encoder(&Default::default());
        self.compressor.compress(&mut encoder.begin_compute_pass(&Default::default()));
        let commands = encoder.finish();
        time(|| self.finish(commands))
    }

    fn blocks(&mut self) -> Result<Vec<u8>> {
        let staging = buffer(
            &self.device,
            self.blocks.size(),
            BufferUsages::MAP_READ | BufferUsages::COPY_DST,
        );
        let mut encoder = self.device.create_command_encoder(&Default::default());
        encoder.copy_buffer_to_buffer(&self.blocks, 0, &staging, 0, None);
        encoder.map_buffer_on_submit(&staging, wgpu::MapMode::Read, .., drop);
        self.finish(encoder.finish())?;
        Ok(staging.get_mapped_range(..)?.to_vec())
    }
}

fn buffer(device: &wgpu::Device, size: u64, usage: BufferUsages) -> wgpu::Buffer {
    let label = Some("peer blocks");
    device.create_buffer(&wgpu::BufferDescriptor { label, size, usage, mapped_at_creation: false })
}
