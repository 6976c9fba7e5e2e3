//! Reading a texture as a shader sees it.

use texelmill::wgpu::{self, TextureViewDimension};

use crate::rig::{Rig, descriptor};

/// Reads every texel of one level and layer through the texture unit. It draws, because SwiftShader
/// decodes a compressed texture only for a draw, never for a dispatch.
pub fn sample(
    rig: &Rig,
    view: &wgpu::TextureView,
    dimension: TextureViewDimension,
    level: u32,
    layer: u32,
) -> Vec<[u8; 16]> {
    let size = view.texture().size().mip_level_size(level, wgpu::TextureDimension::D2);
    let (width, height) = (size.width, size.height);
    let is_imtc = view.texture().format() == wgpu::TextureFormat::Rgba32Uint;
    let faces = [
        "1, -p.y, -p.x",
        "-1, -p.y, p.x",
        "p.x, 1, p.y",
        "p.x, -1, -p.y",
        "p.x, -p.y, 1",
        "-p.x, -p.y, -1",
    ];
    let at = |at: String| format!("textureSampleLevel(source, nearest, {at}, {level}.0)");
    let (kind, read) = match dimension {
        _ if is_imtc => ("2d<u32>", "textureLoad(source, vec2u(at.xy), 0)".to_owned()),
        TextureViewDimension::D2 => ("2d<f32>", at("uv".to_owned())),
        TextureViewDimension::Cube => {
            ("cube<f32>", at(format!("vec3f({})", faces[layer as usize])))
        }
        _ => ("2d_array<f32>", at(format!("uv, {layer}"))),
    };
    let shader = format!(
        "@group(0) @binding(0) var source: texture_{kind};
        @group(0) @binding(1) var<storage, read_write> texels: array<vec4u>;
        @group(0) @binding(2) var nearest: sampler;
        @vertex fn corner(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {{
            return vec4f(vec2f(vec2u(i & 1u, i >> 1u)) * 4.0 - 1.0, 0, 1);
        }}
        @fragment fn read(@builtin(position) at: vec4f) -> @location(0) vec4f {{
            let uv = at.xy / vec2f({width}, {height});
            let p = uv * 2.0 - 1.0;
            texels[u32(at.y) * {width} + u32(at.x)] = bitcast<vec4u>({read});
            return vec4f();
        }}"
    );
    let (device, module) = (&rig.device, &rig.shader(&shader));
    // The texels go to the buffer. The canvas only sets how many there are.
    let format = wgpu::TextureFormat::R8Unorm;
    let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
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
    let usage = wgpu::TextureUsages::RENDER_ATTACHMENT;
    let canvas = wgpu::TextureDescriptor { usage, ..descriptor(format, (width, height), 1) };
    let canvas = device.create_texture(&canvas);
    let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC;
    let texels = rig.buffer(u64::from(16 * width * height), usage);
    let nearest = device.create_sampler(&Default::default());
    let resources = [
        wgpu::BindingResource::TextureView(view),
        texels.as_entire_binding(),
        wgpu::BindingResource::Sampler(&nearest),
    ];
    let resources = &resources[..if is_imtc { 2 } else { 3 }];
    let bindings = rig.bind(&pipeline.get_bind_group_layout(0), resources);
    let mut commands = device.create_command_encoder(&Default::default());
    let view = &canvas.create_view(&Default::default());
    let attachment = wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: Default::default(),
    };
    let mut pass = commands.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(attachment)],
        ..Default::default()
    });
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &bindings, &[]);
    pass.draw(0..3, 0..1);
    drop(pass);
    rig.queue.submit([commands.finish()]);
    rig.bytes_of(&texels).as_chunks().0.to_vec()
}

pub fn light_to_srgb(light: f64) -> f64 {
    if light <= 0.003_130_8 { light * 12.92 } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 }
}
