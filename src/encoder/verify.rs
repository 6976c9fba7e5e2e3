//! Checking a device against the CPU reference.

use std::fmt;

use super::{Crew, Runner, encode_one};
use crate::{CompressedTexture, Encoder, Error, Image, Options, Request, Result, Shape};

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
    ///
    /// ```
    /// use texelmill::{DeviceChoice, Encoder, Format, Image, Options, Quality};
    ///
    /// let image = Image::from_rgba8(8, 8, (0..=255).collect())?;
    /// let options = Options::new(Format::Bc7, Quality::Realtime).with_mips(true);
    /// assert_eq!(Encoder::new(DeviceChoice::Gpu)?.verify(&image, &options)?, None);
    /// # Ok::<(), texelmill::Error>(())
    /// ```
    pub fn verify(&self, image: &Image, options: &Options) -> Result<Option<Mismatch>> {
        self.verify_layers(std::slice::from_ref(image), Shape::Single, options)
    }

    /// [`Encoder::verify`] for the layers of an array or the faces of cubes.
    pub fn verify_layers(
        &self,
        layers: &[Image],
        shape: Shape,
        options: &Options,
    ) -> Result<Option<Mismatch>> {
        if self.hybrid.is_some() {
            let reason = "a hybrid encoder may have no device yet; verify with DeviceChoice::Gpu";
            return Err(Error::Unsupported { reason: reason.to_owned() });
        }
        let request = Request::new(layers, shape, options);
        let gpu = Some(self.runner().gpu.ok_or(Error::NoAdapter)?);
        let runner = Runner { gpu, checker: None, fallback: None };
        let device_only = Crew { runner, hybrid: None, done: None };
        Ok(first_mismatch(
            &encode_one(device_only, request)?,
            &encode_one(Self::cpu().crew(), request)?,
        ))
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ColorSpace, Format};

    #[test]
    fn the_first_differing_block_is_located() {
        let texture = |levels| {
            CompressedTexture::new(Format::Bc1, ColorSpace::Srgb, (24, 16), Shape::Array(2), levels)
                .unwrap()
        };
        let equal = vec![vec![0; 2 * 24 * 8], vec![0; 2 * 6 * 8]];
        let mut other = equal.clone();
        other[1][(6 + 3 + 2) * 8 + 7] = 0xab;
        assert_eq!(first_mismatch(&texture(equal.clone()), &texture(equal.clone())), None);
        assert_eq!(
            first_mismatch(&texture(other), &texture(equal)).unwrap().to_string(),
            "block (2, 1) of level 1, layer 1: GPU 00000000000000ab, CPU 0000000000000000"
        );
    }
}
