//! In a browser: draws into a texture, compresses it with mips, and shows the compressed levels.
//! docs/platforms.md says how to build it.

use texelmill::{Channels, Compressor, Format, Options, Quality, Readback, wgpu};
use wasm_bindgen::prelude::*;

const SCENE_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// Draws on `canvas`, and returns the blocks of all levels.
#[wasm_bindgen]
pub async fn run(canvas: web_sys::HtmlCanvasElement) -> Result<Vec<u8>, JsError> {
    if !wgpu::util::is_browser_webgpu_supported().await {
        return Err(JsError::new("this browser has no WebGPU"));
    }
    let instance = wgpu::Instance::default();
    let (adapter, device, queue) = open_device(&instance, wgpu::Features::empty()).await?;
    let format = Format::best_for(device.features(), Channels::Rgba)
        .ok_or_else(|| JsError::new("this device samples none of BC, ASTC and ETC2"))?;
    let options = Options::new(format, Quality::Realtime).with_mips(true);
    let compressor = Compressor::new(&device);

    // A browser tells of a shader that failed only later, so the check is how we learn of it.
    let mut commands = device.create_command_encoder(&Default::default());
    let check = compressor.check(SCENE_FORMAT, &options, &mut commands)?;
    queue.submit([commands.finish()]);
    arrival(&check).await?;

    let scene = device.create_texture(&wgpu::TextureDescriptor {
        label: Some("scene"),
        size: wgpu::Extent3d { width: 256, height: 256, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: SCENE_FORMAT,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
        texture_binding_view_dimension: None,
    });
    let target = compressor.target(&scene, &options)?;

    let (width, height) = (canvas.width(), canvas.height());
    let surface = instance.create_surface(wgpu::SurfaceTarget::Canvas(canvas))?;
    let configuration = surface.get_default_config(&adapter, width, height);
    surface.configure(&device, &configuration.ok_or_else(|| JsError::new("no canvas format"))?);
    let wgpu::CurrentSurfaceTexture::Success(screen) = surface.get_current_texture() else {
        return Err(JsError::new("the canvas has no texture"));
    };

    let mut commands = device.create_command_encoder(&Default::default());
    draw(&device, &mut commands, "scene", None, &scene);
    target.record(&mut commands);
    draw(&device, &mut commands, "levels", Some(target.view()), &screen.texture);
    let readback = target.read_back(&mut commands)?;
    queue.submit([commands.finish()]);
    queue.present(screen);
    Ok(arrival(&readback).await?.levels().concat())
}

/// The browser's device, with the compressed formats that it has and with `features`.
pub async fn open_device(
    instance: &wgpu::Instance,
    features: wgpu::Features,
) -> Result<(wgpu::Adapter, wgpu::Device, wgpu::Queue), JsError> {
    let adapter = instance.request_adapter(&Default::default()).await?;
    let required_features = Compressor::features(&adapter) | features;
    let descriptor = wgpu::DeviceDescriptor { required_features, ..Default::default() };
    let (device, queue) = adapter.request_device(&descriptor).await?;
    Ok((adapter, device, queue))
}

/// A result arrives only while the browser has control, so this gives way between tries. A program
/// that draws frames would try once in each.
pub async fn arrival<T>(readback: &Readback<T>) -> texelmill::Result<T> {
    loop {
        if let Some(value) = readback.try_get()? {
            return Ok(value);
        }
        let pause = js_sys::Promise::new(&mut |resume, _| set_timeout(&resume, 5));
        wasm_bindgen_futures::JsFuture::from(pause).await.expect("nothing rejects it");
    }
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = setTimeout)]
    fn set_timeout(callback: &js_sys::Function, milliseconds: u32);
}

/// Covers `output` with a fragment shader of draw.wgsl.
fn draw(
    device: &wgpu::Device,
    commands: &mut wgpu::CommandEncoder,
    shader: &str,
    input: Option<&wgpu::TextureView>,
    output: &wgpu::Texture,
) {
    let (label, module) =
        (Some(shader), &device.create_shader_module(wgpu::include_wgsl!("draw.wgsl")));
    let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(shader),
            compilation_options: Default::default(),
            targets: &[Some(output.format().into())],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    });
    let mut pass = commands.begin_render_pass(&wgpu::RenderPassDescriptor {
        label,
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: &output.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: Default::default(),
        })],
        ..Default::default()
    });
    pass.set_pipeline(&pipeline);
    if let Some(view) = input {
        let resource = wgpu::BindingResource::TextureView(view);
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry { binding: 0, resource }],
        });
        pass.set_bind_group(0, &group, &[]);
    }
    pass.draw(0..3, 0..1);
}
