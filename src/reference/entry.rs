//! Runs a twin over an image: the counterpart of `shaders/common/entry.wgsl`.

use rayon::prelude::*;

use super::common::{Block, Plane};
use crate::kernel::{Kernel, Settings};
use crate::texels::{float_to_unorm8, unorm8_to_float};
use crate::{Image, Options, Texels};

/// Fills `output` with whole rows of blocks, starting at row `first_row`, on all cores.
pub(crate) fn encode_rows(
    kernel: &Kernel,
    image: &Image,
    options: &Options,
    first_row: usize,
    output: &mut [u8],
) {
    let format = options.format();
    let settings = Settings::new(options);
    let row_bytes = format.encoded_bytes(image.width(), 1) as usize;
    output.par_chunks_mut(row_bytes).enumerate().for_each(|(row, blocks)| {
        for (column, bytes) in blocks.chunks_exact_mut(format.block_bytes()).enumerate() {
            let block = load_block(image, (4 * column, 4 * (first_row + row)), format.is_hdr());
            let words = (kernel.twin)(&block, &settings);
            for (bytes, word) in bytes.chunks_exact_mut(4).zip(words) {
                bytes.copy_from_slice(&word.to_le_bytes());
            }
        }
    });
}

/// The block at `corner`, as floats for an HDR format and as 0 to 255 for the others.
fn load_block(image: &Image, corner: (usize, usize), hdr: bool) -> Block {
    match (image.texels(), hdr) {
        (Texels::Rgba8(values), false) => {
            // Shifting whole texels vectorises; picking bytes does not.
            let texels = gather(image, values, corner).map(u32::from_le_bytes);
            Block::from_fn(|channel| {
                Plane::from_fn(|i| ((texels[i] >> (8 * channel)) & 255) as f32)
            })
        }
        (Texels::Rgba8(values), true) => planes(gather(image, values, corner), unorm8_to_float),
        (Texels::Rgba32Float(values), false) => {
            planes(gather(image, values, corner), |value| float_to_unorm8(value).into())
        }
        (Texels::Rgba32Float(values), true) => planes(gather(image, values, corner), |value| value),
    }
}

fn planes<T: Copy>(texels: [[T; 4]; 16], convert: impl Fn(T) -> f32) -> Block {
    Block::from_fn(|channel| Plane::from_fn(|i| convert(texels[i][channel])))
}

/// The 16 texels at `(left, top)`. Those past the edge repeat the edge.
fn gather<T: Copy>(image: &Image, values: &[T], (left, top): (usize, usize)) -> [[T; 4]; 16] {
    let (width, height) = (image.width() as usize, image.height() as usize);
    let (texels, _) = values.as_chunks::<4>();
    let mut block = [texels[0]; 16];
    for (y, row) in block.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        let line = &texels[(top + y).min(height - 1) * width..][left..width];
        *row = match line.first_chunk() {
            Some(whole) => *whole,
            None => std::array::from_fn(|x| line[x.min(line.len() - 1)]),
        };
    }
    block
}
