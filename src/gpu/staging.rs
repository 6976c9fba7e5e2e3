//! Bytes on their way from the device to the host.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use wgpu::BufferUsages;

use super::Context;
use super::errors::{device_error, lost, poll};
use super::version::mapped;
use crate::Result;

const PATIENCE_MILLISECONDS: u32 = 2000;

/// A buffer that is mapped once the commands that fill it have run.
pub(crate) struct Staging {
    pub device: wgpu::Device,
    buffer: wgpu::Buffer,
    is_mapped: Arc<OnceLock<bool>>,
}

impl Staging {
    /// Lets `fill` record copies into a new buffer of `size` bytes.
    pub fn new(
        context: &Context,
        commands: &mut wgpu::CommandEncoder,
        size: u64,
        fill: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
    ) -> Result<Self> {
        let usage = BufferUsages::MAP_READ | BufferUsages::COPY_DST;
        let buffer = context.buffer("texelmill read-back", size, usage)?;
        fill(commands, &buffer);
        let is_mapped = Arc::new(OnceLock::new());
        let outcome = Arc::clone(&is_mapped);
        commands.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| {
            outcome.get_or_init(|| result.is_ok());
        });
        Ok(Self { device: context.device.clone(), buffer, is_mapped })
    }

    pub fn copy_of(
        context: &Context,
        commands: &mut wgpu::CommandEncoder,
        buffer: &wgpu::Buffer,
        offset: u64,
        size: u64,
    ) -> Result<Self> {
        Self::new(context, commands, size, |commands, staging| {
            commands.copy_buffer_to_buffer(buffer, offset, staging, 0, size);
        })
    }

    /// The bytes, if they have arrived.
    pub fn try_read(&self) -> Result<Option<wgpu::BufferView>> {
        if self.is_mapped.get().is_none() {
            poll(&self.device, wgpu::PollType::Poll)?;
        }
        let is_abandoned = Arc::strong_count(&self.is_mapped) == 1;
        match self.is_mapped.get() {
            Some(true) => mapped(&self.buffer).map(Some).ok_or_else(lost),
            Some(false) => Err(device_error("the device was lost")),
            None if is_abandoned => Err(device_error("the commands of a read-back never ran")),
            None => Ok(None),
        }
    }

    /// The bytes of a submission that has finished.
    pub fn read(&self) -> Result<wgpu::BufferView> {
        // Another thread that submits or polls may hold our callback, and be about to call it.
        for _ in 0..PATIENCE_MILLISECONDS {
            if let Some(bytes) = self.try_read()? {
                return Ok(bytes);
            }
            std::thread::sleep(Duration::from_millis(1));
        }
        Err(device_error("a read-back did not arrive; submit its commands before waiting for it"))
    }
}
