//! The formats that are made of colour blocks and channel blocks.

use std::array::from_fn;

use rayon::prelude::*;

use super::channel::{alphas, steps};
use super::field;
use super::texels::decode_color;
use crate::{Image, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variant {
    /// ETC2 RGB8 whose differential blocks never overflow.
    Etc1,
    Rgb,
    PunchThrough,
    Rgba,
    R,
    SignedR,
    Rg,
    SignedRg,
}

/// Eleven bits, rounded to eight. The signed range of -1 to 1 spans them all.
fn elevens(block: u64, is_signed: bool) -> [u8; 16] {
    let (steps, multiplier) = steps(block);
    let base = field(block, 56, 8);
    let (base, top) = match is_signed {
        true => (8 * i32::from(base as i8).max(-127) + 1023, 2046),
        false => (8 * base + 4, 2047),
    };
    let value = |step: i32| (base + step * (8 * multiplier).max(1)).clamp(0, top);
    steps.map(|step| ((value(step) * 255 + top / 2) / top) as u8)
}

impl Variant {
    pub fn name(self) -> &'static str {
        match self {
            Self::Etc1 => "etc1",
            Self::Rgb => "etc2",
            Self::PunchThrough => "etc2a1",
            Self::Rgba => "etc2a",
            Self::R => "eacr",
            Self::SignedR => "eacrs",
            Self::Rg => "eacrg",
            Self::SignedRg => "eacrgs",
        }
    }

    pub fn channels(self) -> usize {
        match self {
            Self::R | Self::SignedR => 1,
            Self::Rg | Self::SignedRg => 2,
            Self::Etc1 | Self::Rgb => 3,
            Self::PunchThrough | Self::Rgba => 4,
        }
    }

    pub fn block_bytes(self) -> usize {
        if matches!(self, Self::Rgba | Self::Rg | Self::SignedRg) { 16 } else { 8 }
    }

    fn decode_block(self, bytes: &[u8]) -> [[u8; 4]; 16] {
        let part = |index: usize| u64::from_be_bytes(bytes.as_chunks().0[index]);
        let is_signed = matches!(self, Self::SignedR | Self::SignedRg);
        match self {
            Self::Etc1 | Self::Rgb => decode_color(part(0), false),
            Self::PunchThrough => decode_color(part(0), true),
            Self::Rgba => {
                let (alphas, colors) = (alphas(part(0)), decode_color(part(1), false));
                from_fn(|i| [colors[i][0], colors[i][1], colors[i][2], alphas[i]])
            }
            Self::R | Self::SignedR => elevens(part(0), is_signed).map(|red| [red, 0, 0, 255]),
            Self::Rg | Self::SignedRg => {
                let (reds, greens) = (elevens(part(0), is_signed), elevens(part(1), is_signed));
                from_fn(|i| [reds[i], greens[i], 0, 255])
            }
        }
    }

    /// `blocks` must cover the size.
    pub fn decode(self, blocks: &[u8], size: (u32, u32)) -> Result<Image> {
        let (width, height) = (size.0 as usize, size.1 as usize);
        let mut texels = vec![[0; 4]; width * height];
        let rows = blocks.par_chunks(width.div_ceil(4) * self.block_bytes());
        texels.par_chunks_mut(4 * width).zip(rows).for_each(|(strip, blocks)| {
            for (column, block) in blocks.chunks_exact(self.block_bytes()).enumerate() {
                let decoded = self.decode_block(block);
                for (line, row) in strip.chunks_mut(width).zip(decoded.chunks(4)) {
                    line[4 * column..]
                        .iter_mut()
                        .zip(row)
                        .for_each(|(place, texel)| *place = *texel);
                }
            }
        });
        Image::from_rgba8(size.0, size.1, texels.into_flattened())
    }
}
