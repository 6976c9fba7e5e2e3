//! A kernel under test, and the adapter that runs it.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use texelmill::{CompressedTexture, Compressor, Encoder, Image, Options, wgpu};

use crate::patterns::{ATLAS, Kind, PATTERNS, Texels, block_at};

pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub encoder: Encoder,
}

/// The best adapter, with WebGPU's default limits. Tests take turns, because OpenGL has one
/// context and gives up waiting for it.
pub fn gpu() -> MutexGuard<'static, Gpu> {
    static GPU: LazyLock<Mutex<Gpu>> = LazyLock::new(|| {
        let adapter =
            texelmill::adapters().into_iter().next().expect("these tests need an adapter");
        let descriptor = wgpu::DeviceDescriptor {
            required_features: Compressor::features(&adapter),
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
        let encoder = Encoder::on_device(&device, &queue);
        Mutex::new(Gpu { device, queue, encoder })
    });
    GPU.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Says what was not checked, past the test harness's capture.
pub fn announce(message: &str) {
    use std::io::Write;
    std::io::stderr().write_all(format!("note: {message}\n").as_bytes()).unwrap();
}

pub struct Subject {
    pub options: Options,
    /// The generated blocks, encoded on the adapter.
    pub encoded: CompressedTexture,
    pub decoded: Image,
}

impl Subject {
    pub fn new(options: Options) -> Self {
        let encoded = gpu().encoder.encode(&ATLAS, &options).unwrap();
        Self { decoded: encoded.decode(0, 0).unwrap(), encoded, options }
    }

    /// Each generated block, before and after.
    pub fn round_trips(&self) -> Vec<(Kind, Texels, Texels)> {
        let decoded = self.decoded.to_rgba8();
        let trip = |(index, &(kind, texels))| (kind, texels, block_at(&decoded, index));
        PATTERNS.iter().enumerate().map(trip).collect()
    }

    /// Whether an option lets BC1 use its transparent index.
    pub fn has_one_bit_alpha(&self) -> bool {
        let options = &self.options;
        *options
            != Options::new(options.format(), options.quality())
                .with_color_space(options.color_space())
            && options.format() == texelmill::Format::Bc1
    }

    /// Whether BC1 may turn dark opaque texels transparent.
    pub fn has_transparent_black(&self) -> bool {
        self.options == self.options.clone().with_transparent_black(true)
    }
}
