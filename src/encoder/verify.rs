//! Checking a device against the CPU reference.

use std::fmt;

use crate::{CompressedTexture, Encoder, Error, Image, Options, Result};

/// The first block on which a device and the CPU reference disagree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// The mip level.
    pub level: u32,
    /// The array layer or cube face.
    pub layer: u32,
    /// The column, in blocks.
    pub x: u32,
    /// The row, in blocks.
    pub y: u32,
    /// What the device wrote.
    pub gpu: Vec<u8>,
    /// What the reference wrote.
    pub cpu: Vec<u8>,
}

impl fmt::Display for Mismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
        let Self { level, layer, x, y, gpu, cpu } = self;
        let (gpu, cpu) = (hex(gpu), hex(cpu));
        write!(formatter, "block ({x}, {y}) of level {level}, layer {layer}: GPU {gpu}, CPU {cpu}")
    }
}

impl Encoder {
    /// Encodes `image` on the device and on the CPU, and returns the first block that differs.
    /// An encoder without a device has nothing to compare, which is an error.
    pub fn verify(&self, image: &Image, options: &Options) -> Result<Option<Mismatch>> {
        self.gpu.as_ref().ok_or(Error::NoAdapter)?;
        Ok(first_mismatch(&self.encode(image, options)?, &Self::cpu().encode(image, options)?))
    }
}

fn first_mismatch(gpu: &CompressedTexture, cpu: &CompressedTexture) -> Option<Mismatch> {
    let format = cpu.format();
    (0..).zip(gpu.levels().iter().zip(cpu.levels())).find_map(|(level, (on_gpu, on_cpu))| {
        let size = format.block_bytes();
        let pairs = on_gpu.chunks_exact(size).zip(on_cpu.chunks_exact(size));
        let (index, (on_gpu, on_cpu)) = (0..).zip(pairs).find(|(_, (a, b))| a != b)?;
        let (width, height) = cpu.level_size(level);
        let (across, down) = format.blocks(width, height);
        let (layer, x, y) = (index / across / down, index % across, index / across % down);
        Some(Mismatch { level, layer, x, y, gpu: on_gpu.to_vec(), cpu: on_cpu.to_vec() })
    })
}
