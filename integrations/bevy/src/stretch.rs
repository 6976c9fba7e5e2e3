//! Stretching an image to whole blocks. Padding it would need a UV scale in every shader that
//! samples it, and would break textures that repeat.

use bevy::prelude::*;
use texelmill::wgpu::{self, TextureUsages};

const LABEL: Option<&str> = Some("texelmill stretch");

/// A texture that can be stretched into, and then compressed.
pub(crate) fn working_texture(
    device: &wgpu::Device,
    format: wgpu::TextureFormat,
    size: UVec2,
) -> wgpu::Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: LABEL,
        size: wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    })
}

/// The pipeline for destinations of one format.
#[derive(Clone)]
pub(crate) struct Stretcher(wgpu::RenderPipeline);

/// A [`Stretcher`] bound to a source and a destination.
pub(crate) struct Stretch {
    pipeline: wgpu::RenderPipeline,
    source: wgpu::BindGroup,
    destination: wgpu::TextureView,
}

impl Stretcher {
    pub fn new(device: &wgpu::Device, format: wgpu::TextureFormat) -> Self {
        let module = &device.create_shader_module(wgpu::include_wgsl!("stretch.wgsl"));
        // A derived layout takes every float format, since the shader has no sampler.
        Self(device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: LABEL,
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: default(),
                buffers: &[],
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: default(),
                targets: &[Some(format.into())],
            }),
            primitive: default(),
            depth_stencil: None,
            multisample: default(),
            multiview_mask: None,
            cache: None,
        }))
    }

    pub fn bind(
        &self,
        device: &wgpu::Device,
        source: &wgpu::TextureView,
        destination: &wgpu::Texture,
    ) -> Stretch {
        let resource = wgpu::BindingResource::TextureView(source);
        let source = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: LABEL,
            layout: &self.0.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry { binding: 0, resource }],
        });
        Stretch {
            pipeline: self.0.clone(),
            source,
            destination: destination.create_view(&default()),
        }
    }
}

impl Stretch {
    pub fn record(&self, commands: &mut wgpu::CommandEncoder) {
        let attachment = wgpu::RenderPassColorAttachment {
            view: &self.destination,
            depth_slice: None,
            resolve_target: None,
            ops: default(),
        };
        let mut pass = commands.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: LABEL,
            color_attachments: &[Some(attachment)],
            ..default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.source, &[]);
        pass.draw(0..3, 0..1);
    }
}
