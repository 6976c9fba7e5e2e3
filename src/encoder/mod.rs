//! Encoding images that are in memory, on a GPU or on the CPU.

mod tiles;
mod timer;
mod verify;

pub use timer::KernelTimer;
pub use verify::Mismatch;

use crate::compressed::check_layout;
use crate::gpu::{adapters, open_device};
use crate::kernel::Kernel;
use crate::{CompressedTexture, Error, Image, Options, Result, Shape, reference};
use tiles::Gpu;

/// Where an [`Encoder`] runs. The bytes are the same everywhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DeviceChoice {
    /// The best adapter, or the CPU if there is none.
    #[default]
    Auto,
    /// The best adapter, or an error.
    Gpu,
    /// The reference, on all cores.
    Cpu,
}

/// Compresses images that are in memory.
pub struct Encoder {
    gpu: Option<Gpu>,
}

impl Encoder {
    /// An encoder on a device of its own, or on the CPU.
    pub fn new(choice: DeviceChoice) -> Result<Self> {
        if choice == DeviceChoice::Cpu {
            return Ok(Self::cpu());
        }
        let mut failure = Error::NoAdapter;
        for adapter in adapters() {
            match open_device(&adapter) {
                Ok((device, queue)) => return Ok(Self::on_device(&device, &queue)),
                Err(error) => failure = error,
            }
        }
        if choice == DeviceChoice::Auto { Ok(Self::cpu()) } else { Err(failure) }
    }

    /// An encoder on the best adapter whose name contains `name`, in either case.
    pub fn with_adapter(name: &str) -> Result<Self> {
        let adapters = adapters();
        let known: Vec<_> = adapters.iter().map(|adapter| adapter.get_info().name).collect();
        match known.iter().position(|known| known.to_lowercase().contains(&name.to_lowercase())) {
            Some(index) => {
                let (device, queue) = open_device(&adapters[index])?;
                Ok(Self::on_device(&device, &queue))
            }
            None if known.is_empty() => Err(Error::NoAdapter),
            None => Err(Error::UnknownAdapter { name: name.to_owned(), known }),
        }
    }

    /// An encoder that runs the reference on all cores.
    pub fn cpu() -> Self {
        Self { gpu: None }
    }

    /// An encoder on the caller's device, which needs no optional feature.
    pub fn on_device(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self { gpu: Some(Gpu::new(device, queue)) }
    }

    /// The adapter in use, or `None` on the CPU.
    pub fn adapter_info(&self) -> Option<wgpu::AdapterInfo> {
        self.gpu.as_ref().map(|gpu| gpu.device.adapter_info())
    }

    /// Compresses one image.
    pub fn encode(&self, image: &Image, options: &Options) -> Result<CompressedTexture> {
        self.encode_layers(std::slice::from_ref(image), Shape::Single, options)
    }

    /// Compresses the layers of an array or the faces of cubes, which all have one size.
    pub fn encode_layers(
        &self,
        layers: &[Image],
        shape: Shape,
        options: &Options,
    ) -> Result<CompressedTexture> {
        let kernel = Kernel::select(options)?;
        let size = common_size(layers, shape)?;
        let layer_bytes = options.format().encoded_bytes(size.0, size.1) as usize;
        let mut blocks = vec![0; layer_bytes * layers.len()];
        for (image, output) in layers.iter().zip(blocks.chunks_exact_mut(layer_bytes)) {
            match &self.gpu {
                Some(gpu) => gpu.encode(kernel, image, options, output)?,
                None => reference::encode_rows(kernel, image, options, 0, output),
            }
        }
        CompressedTexture::new(options.format(), options.color_space(), size, shape, vec![blocks])
    }
}

/// The size of `layers`, once they are found to fit `shape` and each other.
fn common_size(layers: &[Image], shape: Shape) -> Result<(u32, u32)> {
    let refuse = |reason| Err(Error::InvalidTexture { reason });
    let mut sizes = layers.iter().map(|image| (image.width(), image.height()));
    let Some(size) = sizes.next() else {
        return refuse("there must be at least one image".to_owned());
    };
    if layers.len() != shape.layers() as usize {
        return refuse(format!("its shape needs {} images, not {}", shape.layers(), layers.len()));
    }
    if let Some((layer, (width, height))) = (1..).zip(sizes).find(|(_, other)| *other != size) {
        return refuse(format!(
            "layer {layer} is {width}x{height}, but layer 0 is {}x{}",
            size.0, size.1
        ));
    }
    check_layout(size, shape, 1)?;
    Ok(size)
}
