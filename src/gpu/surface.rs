//! Images on the device, as shaders read them.

use wgpu::{TextureFormat, TextureUsages, TextureViewDimension};

use super::Context;
use super::version::create_texture;
use crate::common::shader::Encoding;
use crate::vocabulary::Layout;

/// Equal-sized layers in one level of a texture.
#[derive(Clone)]
pub(crate) struct Surface {
    pub view: wgpu::TextureView,
    pub dimension: TextureViewDimension,
    pub encoding: Encoding,
    pub size: (u32, u32),
    pub layers: u32,
    /// In an array or cube: where the layers start.
    pub first_layer: u32,
    /// In a 2D texture: the distance from one layer down to the next.
    pub layer_rows: u32,
}

impl Surface {
    /// A 2D texture of ours with layers one below another, so that one dispatch of a kernel
    /// encodes them all.
    pub fn sheet(
        context: &Context,
        hdr: bool,
        size: (u32, u32),
        layers: u32,
        usage: TextureUsages,
    ) -> Self {
        let (format, size_of_all) = (sheet_format(hdr), (size.0, size.1 * layers));
        let texture = create(context, format, size_of_all, 1, usage);
        Self {
            view: texture.create_view(&Default::default()),
            dimension: TextureViewDimension::D2,
            encoding: Encoding::of_sheet(hdr),
            size,
            layers,
            first_layer: 0,
            layer_rows: size.1,
        }
    }

    /// One image to copy to, in a texture like those that a per-frame source has: 2D or an array.
    pub(super) fn for_upload(
        context: &Context,
        encoding: Encoding,
        dimension: TextureViewDimension,
        size: (u32, u32),
    ) -> Self {
        let format = match encoding {
            Encoding::Unorm => TextureFormat::Rgba8Unorm,
            Encoding::Srgb => TextureFormat::Rgba8UnormSrgb,
            Encoding::Float | Encoding::Hdr | Encoding::Half => TextureFormat::Rgba32Float,
        };
        // To OpenGL, one layer is no array.
        let first_layer = u32::from(dimension == TextureViewDimension::D2Array);
        let texture = create(context, format, size, first_layer + 1, TextureUsages::COPY_DST);
        let view = texture.create_view(&Default::default());
        Self { view, dimension, encoding, size, layers: 1, first_layer, layer_rows: size.1 }
    }

    /// Copies a sheet's texels to `buffer`, laid out from `offset` as `layout` says.
    pub fn copy_to(
        &self,
        commands: &mut wgpu::CommandEncoder,
        buffer: &wgpu::Buffer,
        offset: u64,
        layout: &Layout,
    ) {
        let layout = wgpu::TexelCopyBufferLayout { offset, ..rows_of(layout.levels[0].row_bytes) };
        commands.copy_texture_to_buffer(
            self.view.texture().as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer, layout },
            extent(self.stacked_size(), 1),
        );
    }

    /// The width and height that the layers of a sheet take together.
    pub fn stacked_size(&self) -> (u32, u32) {
        (self.size.0, (self.layers - 1) * self.layer_rows + self.size.1)
    }
}

/// A texture of at least `size`.
fn create(
    context: &Context,
    format: TextureFormat,
    size: (u32, u32),
    layers: u32,
    usage: TextureUsages,
) -> wgpu::Texture {
    // Mesa compiles a shader again when a side changes between a power of two and not, which
    // takes seconds for the larger kernels.
    let most = context.device.limits().max_texture_dimension_2d;
    let uneven = |side: u32| (side.max(2) + u32::from(side.max(2).is_power_of_two())).min(most);
    let size = extent((uneven(size.0), uneven(size.1)), layers);
    let usage = usage | TextureUsages::TEXTURE_BINDING;
    create_texture(&context.device, "texelmill sheet", (format, usage), (size, 1), None)
}

pub(super) fn sheet_format(hdr: bool) -> TextureFormat {
    if hdr { TextureFormat::Rgba32Float } else { TextureFormat::Rgba8Unorm }
}

pub(crate) fn extent((width, height): (u32, u32), layers: u32) -> wgpu::Extent3d {
    wgpu::Extent3d { width, height, depth_or_array_layers: layers }
}

pub(crate) fn rows_of(bytes: u32) -> wgpu::TexelCopyBufferLayout {
    wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(bytes), rows_per_image: None }
}
