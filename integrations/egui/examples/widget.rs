//! Shows a texture beside its compressed copy, which is made on eframe's own device.
//!
//! `cargo run --release --example widget`

use std::error::Error;
use std::sync::Arc;

use eframe::egui::{self, TextureId, load::SizedTexture};
use eframe::egui_wgpu::{RenderState, WgpuSetup};
use eframe::wgpu::{self, util::DeviceExt};
use texelmill::{ColorSpace, Compressor, Format, Options, Quality, Target};

const FORMATS: [Format; 3] = [Format::Bc7, Format::Bc1, Format::Astc4x4];

fn main() -> eframe::Result {
    let viewport = egui::ViewportBuilder::default().with_inner_size([540.0, 320.0]);
    // Dithering would add noise of its own to both pictures.
    let mut options = eframe::NativeOptions { viewport, dithering: false, ..Default::default() };
    if let WgpuSetup::CreateNew(setup) = &mut options.wgpu_options.wgpu_setup {
        // egui asks for no feature, and sampling a compressed texture takes one.
        let egui_needs = setup.device_descriptor.clone();
        setup.device_descriptor = Arc::new(move |adapter| wgpu::DeviceDescriptor {
            required_features: Compressor::features(adapter),
            ..egui_needs(adapter)
        });
    }
    eframe::run_native("texelmill", options, Box::new(|context| Ok(Box::new(App::new(context)?))))
}

struct App {
    gpu: RenderState,
    compressor: Compressor,
    source: wgpu::Texture,
    source_id: TextureId,
    format: Format,
    compressed: texelmill::Result<(Target, TextureId)>,
}

impl App {
    fn new(context: &eframe::CreationContext) -> Result<Self, Box<dyn Error + Send + Sync>> {
        let gpu = context.wgpu_render_state.clone().ok_or("eframe is not running on wgpu")?;
        let source = upload(&gpu, include_bytes!("../../../samples/tiles.png"))?;
        let source_id = register(&gpu, &source.create_view(&Default::default()));
        let is_sampled =
            |format: &Format| gpu.device.features().contains(format.required_features());
        let format = FORMATS.into_iter().find(is_sampled).unwrap_or(FORMATS[0]);
        let compressor = Compressor::new(&gpu.device);
        let compressed = compress(&gpu, &compressor, &source, format);
        Ok(Self { gpu, compressor, source, source_id, format, compressed })
    }

    fn compress_again(&mut self) {
        if let Ok((_, old)) = &self.compressed {
            self.gpu.renderer.write().free_texture(old);
        }
        self.compressed = compress(&self.gpu, &self.compressor, &self.source, self.format);
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        egui::CentralPanel::default().show(ui, |ui| {
            ui.horizontal(|ui| {
                for format in FORMATS {
                    if ui.radio_value(&mut self.format, format, format.to_string()).changed() {
                        self.compress_again();
                    }
                }
            });
            let size = egui::vec2(self.source.width() as f32, self.source.height() as f32);
            ui.horizontal_top(|ui| {
                ui.image(SizedTexture::new(self.source_id, size));
                match &self.compressed {
                    Ok((target, id)) => {
                        // The UV scale leaves out the padding of a size that is not whole blocks.
                        let uv =
                            egui::Rect::from_min_max(egui::Pos2::ZERO, target.uv_scale().into());
                        ui.add(egui::Image::new(SizedTexture::new(*id, size)).uv(uv))
                    }
                    Err(error) => ui.add(egui::Label::new(error.to_string()).wrap()),
                }
            });
            ui.label(format!("RGBA8 on the left, {} on the right", self.format));
        });
    }
}

fn compress(
    gpu: &RenderState,
    compressor: &Compressor,
    source: &wgpu::Texture,
    format: Format,
) -> texelmill::Result<(Target, TextureId)> {
    // egui's shader wants the stored values, which an sRGB format would convert.
    let options = Options::new(format, Quality::Realtime).with_color_space(ColorSpace::Linear);
    let target = compressor.target(source, &options)?;
    // For a source that changes, do this every frame.
    let mut commands = gpu.device.create_command_encoder(&Default::default());
    target.record(&mut commands);
    gpu.queue.submit([commands.finish()]);
    let id = register(gpu, target.view());
    Ok((target, id))
}

fn register(gpu: &RenderState, view: &wgpu::TextureView) -> TextureId {
    gpu.renderer.write().register_native_texture(&gpu.device, view, wgpu::FilterMode::Nearest)
}

/// Stands for whatever your program draws.
fn upload(gpu: &RenderState, png: &[u8]) -> image::ImageResult<wgpu::Texture> {
    let mut picture = image::load_from_memory(png)?.into_rgba8();
    picture.pixels_mut().for_each(|pixel| pixel[3] = u8::MAX);
    let (width, height) = picture.dimensions();
    let descriptor = wgpu::TextureDescriptor {
        label: Some("source"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    };
    Ok(gpu.device.create_texture_with_data(&gpu.queue, &descriptor, Default::default(), &picture))
}
