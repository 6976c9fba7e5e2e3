//! The parts of the library that work differently in a browser, for the test to call.

use example::{arrival, open_device};
use texelmill::wgpu::util::DeviceExt;
use texelmill::wgpu::{self, TextureFormat};
use texelmill::{Compressor, DeviceChoice, Encoder, Image, KernelTimer, Options, Source, Target};
use wasm_bindgen::prelude::*;

/// An image, options with mips, and a device.
#[wasm_bindgen]
pub struct Probe {
    image: Image,
    options: Options,
    device: wgpu::Device,
    queue: wgpu::Queue,
}

#[wasm_bindgen]
impl Probe {
    pub async fn open(
        texels: Vec<u8>,
        width: u32,
        format: String,
        quality: String,
    ) -> Result<Probe, JsError> {
        let image = Image::from_rgba8(width, texels.len() as u32 / width / 4, texels)?;
        let options = Options::new(format.parse()?, quality.parse()?);
        let options = options.clone().with_color_space(options.color_space());
        let (_, device, queue) =
            open_device(&wgpu::Instance::default(), wgpu::Features::TIMESTAMP_QUERY).await?;
        Ok(Self { image, options: options.with_mips(true).with_padding(true), device, queue })
    }

    pub async fn check(&self) -> Result<(), JsError> {
        let compressor = Compressor::new(&self.device);
        let check =
            self.submit(|commands| compressor.check(self.plain_format(), &self.options, commands))?;
        Ok(arrival(&check).await?)
    }

    pub async fn compress(&self) -> Result<Vec<u8>, JsError> {
        self.blocks(self.texture(self.plain_format(), &[])).await
    }

    /// From an sRGB texture that may have a plain view, and may be said to.
    pub async fn compress_srgb(&self, has_view: bool, is_said: bool) -> Result<Vec<u8>, JsError> {
        let views = Vec::from_iter(has_view.then_some(TextureFormat::Rgba8Unorm));
        let source = self.texture(TextureFormat::Rgba8UnormSrgb, &views);
        self.blocks(source.with_plain_view(is_said)).await
    }

    /// What a scope of the caller's catches while a target is made.
    pub async fn set_up_error(&self) -> Result<Option<String>, JsError> {
        let scope = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
        self.target()?;
        Ok(scope.pop().await.map(|error| error.to_string()))
    }

    pub async fn seconds(&self) -> Result<f64, JsError> {
        let mut target = self.target()?;
        target.enable_timestamps()?;
        let time = self.submit(|commands| {
            target.record(commands);
            target.read_time(commands)
        })?;
        Ok(arrival(&time).await?.as_secs_f64())
    }

    pub async fn lose_device(&self) -> Result<(), JsError> {
        let target = self.target()?;
        let readback = self.submit(|commands| target.read_back(commands))?;
        self.device.destroy();
        Ok(arrival(&readback).await.map(drop)?)
    }

    pub fn on_cpu(&self) -> Result<Vec<u8>, JsError> {
        Ok(Encoder::cpu().encode(&self.image, &self.options)?.levels().concat())
    }

    pub fn on_auto(&self) -> Result<Vec<u8>, JsError> {
        Ok(Encoder::new(DeviceChoice::Auto)?.encode(&self.image, &self.options)?.levels().concat())
    }

    /// The message of each call that would have to block, or `None` if it has none.
    pub fn refusal(&self, call: &str) -> Result<Option<String>, JsError> {
        let Self { image, options, .. } = self;
        let on_device = Encoder::on_device(&self.device, &self.queue);
        let error = match call {
            "auto" => {
                return Ok(Encoder::new(DeviceChoice::Auto)?.fallback_reason().map(Into::into));
            }
            "gpu" => Encoder::new(DeviceChoice::Gpu).err(),
            "with_adapter" => Encoder::with_adapter("").err(),
            "encode" => on_device.encode(image, options).err(),
            "verify" => on_device.verify(image, options).err(),
            "timer" => KernelTimer::new(&on_device, image, options).err(),
            "cpu_timer" => KernelTimer::new(&Encoder::cpu(), image, options).err(),
            "wait" => {
                let target = self.target()?;
                self.submit(|commands| target.read_back(commands))?.wait().err()
            }
            _ => return Err(JsError::new("no such call")),
        };
        Ok(error.map(|error| error.to_string()))
    }

    #[expect(deprecated, reason = "that is its warning in a browser")]
    pub fn adapters(&self) -> usize {
        texelmill::adapters().len()
    }
}

impl Probe {
    fn plain_format(&self) -> TextureFormat {
        if self.options.format().is_hdr() {
            TextureFormat::Rgba32Float
        } else {
            TextureFormat::Rgba8Unorm
        }
    }

    fn texture(&self, format: TextureFormat, view_formats: &[TextureFormat]) -> Source {
        let (width, height) = (self.image.width(), self.image.height());
        let descriptor = wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats,
            texture_binding_view_dimension: None,
        };
        let bytes = match format {
            TextureFormat::Rgba32Float => {
                self.image.to_rgba32f().iter().flat_map(|value| value.to_le_bytes()).collect()
            }
            _ => self.image.to_rgba8().into_owned(),
        };
        let order = Default::default();
        Source::new(&self.device.create_texture_with_data(&self.queue, &descriptor, order, &bytes))
    }

    fn target(&self) -> texelmill::Result<Target> {
        Compressor::new(&self.device).target(self.texture(self.plain_format(), &[]), &self.options)
    }

    fn submit<T>(&self, record: impl FnOnce(&mut wgpu::CommandEncoder) -> T) -> T {
        let mut commands = self.device.create_command_encoder(&Default::default());
        let recorded = record(&mut commands);
        self.queue.submit([commands.finish()]);
        recorded
    }

    async fn blocks(&self, source: Source) -> Result<Vec<u8>, JsError> {
        let target = Compressor::new(&self.device).target(source, &self.options)?;
        let readback = self.submit(|commands| {
            target.record(commands);
            target.read_back(commands)
        })?;
        arrival(&readback).await?;
        // A browser lends out a mapped range only once, and a caller may ask twice.
        Ok(arrival(&readback).await?.levels().concat())
    }
}
