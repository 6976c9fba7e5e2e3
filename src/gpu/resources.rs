//! Buffers and bind groups, and the dispatches that use them.

use wgpu::{BindingResource, BufferUsages};

use super::errors::lost;
use super::pipelines::Pipeline;
use super::version::mapped_mut;
use super::{Context, Program};
use crate::{Error, Result};

/// The distance between uniform or storage bindings in one buffer, which every device allows.
pub(super) const SLOT: u32 = 256;

/// A pipeline with its resources.
pub(crate) struct Dispatch {
    pipeline: wgpu::ComputePipeline,
    bindings: wgpu::BindGroup,
    reach: (u32, u32),
}

impl Dispatch {
    /// Covers `x` by `y` blocks or texels, in `z` layers.
    pub fn record(&self, pass: &mut wgpu::ComputePass<'_>, offsets: &[u32], [x, y, z]: [u32; 3]) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bindings, offsets);
        pass.dispatch_workgroups(x.div_ceil(self.reach.0), y.div_ceil(self.reach.1), z);
    }
}

impl Context {
    pub fn buffer(&self, label: &str, size: u64, usage: BufferUsages) -> Result<wgpu::Buffer> {
        check_limit("max_buffer_size", size, self.device.limits().max_buffer_size)?;
        let label = Some(label);
        Ok(self.device.create_buffer(&wgpu::BufferDescriptor {
            label,
            size,
            usage,
            mapped_at_creation: false,
        }))
    }

    /// Unlike wgpu's `create_buffer_init`, this does not panic on a lost device.
    pub(super) fn buffer_with(
        &self,
        label: &str,
        contents: &[u8],
        usage: BufferUsages,
    ) -> Result<wgpu::Buffer> {
        let (label, size) = (Some(label), contents.len() as u64);
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label,
            size,
            usage,
            mapped_at_creation: true,
        });
        mapped_mut(&buffer).ok_or_else(lost)?.copy_from_slice(contents);
        buffer.unmap();
        Ok(buffer)
    }

    /// A dispatch whose only effect is that its pass is not empty.
    pub fn tick(&self) -> Result<Dispatch> {
        let ticks = self.buffer("texelmill ticks", 4, BufferUsages::STORAGE)?;
        Ok(self.bind(&self.pipeline(Program::Tick)?, &[ticks.as_entire_binding()]))
    }

    /// Binds `resources` in order. A kernel's tables come after the three that every kernel has.
    pub(super) fn bind(&self, pipeline: &Pipeline, resources: &[BindingResource<'_>]) -> Dispatch {
        let mut resources = resources.to_vec();
        if let Some(tables) = &pipeline.tables {
            resources.insert(3, tables.as_entire_binding());
        }
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        let entries: Vec<_> = (0..).zip(resources).map(entry).collect();
        let bindings = self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("texelmill bindings"),
            layout: &pipeline.layout,
            entries: &entries,
        });
        Dispatch { pipeline: pipeline.pipeline.clone(), bindings, reach: pipeline.reach }
    }
}

pub(super) fn part_of(buffer: &wgpu::Buffer, offset: u64, size: u64) -> BindingResource<'_> {
    BindingResource::Buffer(wgpu::BufferBinding {
        buffer,
        offset,
        size: wgpu::BufferSize::new(size),
    })
}

pub(crate) fn check_limit(limit: &'static str, needed: u64, allowed: u64) -> Result<()> {
    if needed <= allowed { Ok(()) } else { Err(Error::DeviceLimit { limit, needed, allowed }) }
}
