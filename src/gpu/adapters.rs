//! Finding an adapter and opening a device on it.

use wgpu::{Backend, DeviceType};

use super::check_may_block;
use crate::{Error, Result};

/// The adapters that can run the kernels, best first: discrete GPUs, then integrated ones, then
/// software. The environment variable `WGPU_BACKEND` limits the search.
///
/// A browser cannot be waited for, so there the list is empty, and the compiler warns of a call.
#[cfg_attr(
    all(target_family = "wasm", target_os = "unknown"),
    deprecated = "a browser cannot be waited for; await wgpu::Instance::request_adapter"
)]
pub fn adapters() -> Vec<wgpu::Adapter> {
    find_adapters().unwrap_or_default()
}

pub(crate) fn find_adapters() -> Result<Vec<wgpu::Adapter>> {
    check_may_block()?;
    // A build may have no backend, and then wgpu panics at the first instance.
    if wgpu::Instance::enabled_backend_features().is_empty() {
        return Ok(Vec::new());
    }
    let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    let backends = descriptor.backends;
    let mut adapters =
        pollster::block_on(wgpu::Instance::new(descriptor).enumerate_adapters(backends));
    adapters.retain(|adapter| {
        adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS)
    });
    adapters.sort_by_cached_key(|adapter| {
        let info = adapter.get_info();
        let kind = match info.device_type {
            DeviceType::DiscreteGpu => 0,
            DeviceType::IntegratedGpu => 1,
            DeviceType::VirtualGpu | DeviceType::Other => 2,
            DeviceType::Cpu => 3,
        };
        (kind, info.backend == Backend::Gl)
    });
    Ok(adapters)
}

/// A device on the best adapter that is welcome and opens. If none opens, the error is the first's.
pub(crate) fn open_best(
    is_welcome: impl Fn(&wgpu::Adapter) -> bool,
) -> Result<Option<(wgpu::Device, wgpu::Queue)>> {
    let mut failure = None;
    for adapter in find_adapters()?.into_iter().filter(is_welcome) {
        match open_device(&adapter) {
            Ok(opened) => return Ok(Some(opened)),
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    failure.map_or(Ok(None), Err)
}

/// A device with no optional feature, and WebGPU's default limits where the adapter has them.
pub(crate) fn open_device(adapter: &wgpu::Adapter) -> Result<(wgpu::Device, wgpu::Queue)> {
    let descriptor = wgpu::DeviceDescriptor {
        label: Some("texelmill"),
        required_limits: wgpu::Limits::defaults().or_worse_values_from(&adapter.limits()),
        memory_hints: wgpu::MemoryHints::MemoryUsage,
        ..Default::default()
    };
    pollster::block_on(adapter.request_device(&descriptor)).map_err(|error| Error::Device {
        reason: format!("cannot open {}: {error}", adapter.get_info().name),
    })
}
