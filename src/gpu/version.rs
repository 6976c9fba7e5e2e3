//! All that differs between the versions of wgpu. A package under `packages/` sets `cfg(wgpu)`;
//! without it, the version is 31.

use wgpu::{Buffer, BufferView, BufferViewMut, Device, Texture, TextureViewDimension};

pub(crate) use by_version::*;

#[cfg(not(any(wgpu = "29", wgpu = "30")))]
mod by_version {
    use super::*;

    /// What lets a copy's rows have no padding between them.
    pub const TIGHT_ROWS: Option<wgpu::Features> = Some(wgpu::Features::UNRESTRICTED_BYTES_PER_ROW);

    pub fn queue_of(device: &Device) -> Option<wgpu::Queue> {
        Some(device.queue())
    }

    /// The only kind of view that `texture` can be bound as, if there is such a limit.
    pub fn bound_dimension(_: &Device, texture: &Texture) -> Option<TextureViewDimension> {
        texture.texture_binding_view_dimension()
    }
}

#[cfg(any(wgpu = "29", wgpu = "30"))]
mod by_version {
    use super::*;

    pub const TIGHT_ROWS: Option<wgpu::Features> = None;

    pub fn queue_of(_: &Device) -> Option<wgpu::Queue> {
        None
    }

    /// These versions guess from a texture's size what OpenGL is to bind it as.
    pub fn bound_dimension(device: &Device, texture: &Texture) -> Option<TextureViewDimension> {
        let layers = texture.depth_or_array_layers();
        let is_cube = texture.width() == texture.height() && layers.is_multiple_of(6);
        (device.adapter_info().backend == wgpu::Backend::Gl).then_some(match (is_cube, layers) {
            (false, 1) => TextureViewDimension::D2,
            (false, _) => TextureViewDimension::D2Array,
            (true, 6) => TextureViewDimension::Cube,
            (true, _) => TextureViewDimension::CubeArray,
        })
    }
}

/// A 2D texture, which will be bound as `dimension` if that is given.
#[cfg_attr(any(wgpu = "29", wgpu = "30"), expect(unused_variables))]
pub(crate) fn create_texture(
    device: &Device,
    label: &str,
    (format, usage): (wgpu::TextureFormat, wgpu::TextureUsages),
    (size, mip_level_count): (wgpu::Extent3d, u32),
    dimension: Option<TextureViewDimension>,
) -> Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: Some(label),
        size,
        mip_level_count,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
        #[cfg(not(any(wgpu = "29", wgpu = "30")))]
        texture_binding_view_dimension: dimension,
    })
}

/// The submission, where the backend can wait for one.
pub(crate) fn submit(
    queue: &wgpu::Queue,
    commands: impl IntoIterator<Item = wgpu::CommandBuffer>,
) -> Option<wgpu::SubmissionIndex> {
    let index = queue.submit(commands);
    #[cfg(any(wgpu = "29", wgpu = "30"))]
    let index = Some(index);
    index
}

/// The contents of a mapped buffer, unless its device is lost or out of memory.
pub(super) fn mapped(buffer: &Buffer) -> Option<BufferView> {
    if_mapped(|| buffer.get_mapped_range(..))
}

pub(super) fn mapped_mut(buffer: &Buffer) -> Option<BufferViewMut> {
    if_mapped(|| buffer.get_mapped_range_mut(..))
}

#[cfg(not(wgpu = "29"))]
fn if_mapped<T, E>(view: impl FnOnce() -> Result<T, E>) -> Option<T> {
    view().ok()
}

/// This version panics in place of an error.
#[cfg(wgpu = "29")]
fn if_mapped<T>(view: impl FnOnce() -> T) -> Option<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(view)).ok()
}
