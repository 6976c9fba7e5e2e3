//! From a format to its folder.

mod alpha;
mod statistics;

pub(crate) use alpha::decode_alpha;
pub use statistics::BlockCount;

use crate::kernel::{Codec, Kernel};
use crate::vocabulary::Family;
use crate::{Options, Result};

pub(crate) fn codec(family: Family) -> &'static Codec {
    match family {
        Family::Bc1 => &crate::bc1::CODEC,
        Family::Bc3 => &crate::bc3::CODEC,
        Family::Bc4 => &crate::bc4::CODEC,
        Family::Bc5 => &crate::bc5::CODEC,
        Family::Bc6h => &crate::bc6h::CODEC,
        Family::Bc7 => &crate::bc7::CODEC,
        Family::Astc => &crate::astc::CODEC,
        Family::Etc => &crate::etc::CODEC,
        Family::Imtc => &crate::imtc::CODEC,
    }
}

/// The kernel for `options`, once they are found valid.
pub(crate) fn kernel_for(options: &Options) -> Result<&'static Kernel> {
    options.validate()?;
    Ok((codec(options.format().family()).select)(options))
}

/// The WGSL that wgpu compiles for `options`, with its comments, to read or to give to a vendor's
/// shader analyser. The text may change in any release; `export_shaders` writes kernels to ship.
///
/// ```
/// use texelmill::{Format, Options, Quality};
///
/// let wgsl = texelmill::kernel_wgsl(&Options::new(Format::Bc1, Quality::Realtime))?;
/// assert!(wgsl.contains("@compute"));
/// # Ok::<(), texelmill::Error>(())
/// ```
pub fn kernel_wgsl(options: &Options) -> Result<String> {
    options.validate_without_rdo()?;
    Ok(kernel_for(options)?.wgsl(options.format()))
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;
    use crate::common::{Level, encode_with};
    use crate::{Format, Image, Quality};

    /// Neighbours differ in kind, so that the lanes take different paths.
    fn mixed_blocks(width: u32, height: u32) -> Image {
        let texel = |i: u32| {
            let (x, y) = (i % width, i / width);
            let hash = |seed: u32| seed.wrapping_add(1).wrapping_mul(0x9e37_79b9).rotate_left(13);
            let block = hash(hash(x / 4 + 64 * (y / 4)));
            let noise = hash(hash(i)) & [0, 0x0303_0303, 0x3f1f_3f1f, !0][block as usize >> 8 & 3];
            let [r, g, b, a] = (block ^ noise).to_le_bytes();
            [[r, g, b, a], [r, g, b, 255], [r, r, r, a], [r, g, b, a % 2 * 255]][block as usize & 3]
        };
        Image::from_rgba8(width, height, (0..width * height).flat_map(texel).collect()).unwrap()
    }

    /// The other tests run only the best set of this processor.
    #[test]
    fn every_instruction_set_writes_the_same_bytes() {
        let (best, image) = (Level::new(), mixed_blocks(75, 38));
        let sets = [best.as_sse2().map(Level::Sse2), best.as_avx2().map(Level::Avx2)];
        for (&format, &quality) in
            Format::ALL.iter().flat_map(|f| Quality::ALL.iter().map(move |q| (f, q)))
        {
            // The sizes of ASTC above 4x4 share their twins.
            if ![4, 6].contains(&format.footprint().0) {
                continue;
            }
            let options = Options::new(format, quality);
            let encode = |level| {
                let mut bytes = vec![0; format.encoded_bytes(75, 38) as usize];
                let twin = kernel_for(&options).unwrap().twin;
                encode_with(level, twin, &image, &options, &mut bytes);
                let mut optimised = bytes.clone();
                // Formats without it have no pass.
                crate::rdo::optimise_with(
                    level,
                    &image,
                    &options.clone().with_rdo(70),
                    &mut optimised,
                );
                [bytes, optimised]
            };
            let expected = encode(best);
            for level in sets.into_iter().flatten() {
                assert!(encode(level) == expected, "{options:?} differs with {level:?}");
            }
        }
    }
}
