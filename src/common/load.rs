//! From rows of texels to registers that have a block in each lane.

use std::borrow::Cow;

use super::*;
use crate::{Format, Image};

/// An image, with the kind of values that its format takes.
pub(crate) struct Source<'a> {
    texels: Values<'a>,
    /// Of a block.
    side: usize,
    width: usize,
    height: usize,
}

enum Values<'a> {
    Bytes(Cow<'a, [u8]>),
    Floats(Cow<'a, [f32]>),
}

/// The longest side of a block.
pub(crate) const MOST_SIDE: usize = 12;

/// A square block of more than 4x4 texels, by columns. A texel is a word, with red in the low byte.
pub(crate) struct LargeBlock<S: Simd> {
    pub side: usize,
    pub columns: [[Word<S>; MOST_SIDE]; MOST_SIDE],
}

/// What a twin takes.
pub(crate) trait Loaded<S: Simd> {
    /// A block in each lane, from `first` on.
    fn load(simd: S, source: &Source<'_>, first: usize) -> Self;
}

impl<S: Simd> Loaded<S> for Block<S> {
    fn load(simd: S, source: &Source<'_>, first: usize) -> Self {
        load_planes(simd, source, first)
    }
}

impl<S: Simd> Loaded<S> for LargeBlock<S> {
    fn load(simd: S, source: &Source<'_>, first: usize) -> Self {
        load_words(simd, source, first)
    }
}

#[simd]
fn load_words<S: Simd>(simd: S, source: &Source<'_>, first: usize) -> LargeBlock<S> {
    let Source { texels: Values::Bytes(values), side, width, height } = source else {
        unreachable!("no HDR format has large blocks");
    };
    let (texels, side, across) = (values.as_chunks::<4>().0, *side, width.div_ceil(*side));
    let mut columns = [[simd.splat(0); MOST_SIDE]; MOST_SIDE];
    for lane in 0..Word::<S>::LANES {
        let (left, top) = ((first + lane) % across * side, (first + lane) / across * side);
        for y in 0..side {
            let row = &texels[(top + y).min(height - 1) * width..][left..*width];
            for (x, column) in columns[..side].iter_mut().enumerate() {
                column[y].set_lane(lane, u32::from_le_bytes(row[x.min(row.len() - 1)]));
            }
        }
    }
    LargeBlock { side, columns }
}

/// As floats for an HDR format, and from 0 to 255 otherwise.
#[simd]
fn load_planes<S: Simd>(simd: S, source: &Source<'_>, first: usize) -> Block<S> {
    let mut block = [simd.splat([0.0; 16]); 4];
    match &source.texels {
        Values::Bytes(values) => {
            let rows = source.rows(values.as_chunks::<4>().0, first, Word::<S>::LANES);
            for (y, row) in rows.iter().enumerate() {
                let texels = Word::load::<4>(simd, bytemuck::cast_slice(row));
                for (x, texel) in texels.into_iter().enumerate() {
                    for (plane, value) in block.iter_mut().zip(texel.channels()) {
                        plane[4 * y + x] = value.to_float();
                    }
                }
            }
        }
        Values::Floats(values) => {
            let rows = source.rows(values.as_chunks::<4>().0, first, Word::<S>::LANES);
            for (y, row) in rows.iter().enumerate() {
                let values = Word::load::<16>(simd, bytemuck::cast_slice(row));
                for (index, bits) in values.into_iter().enumerate() {
                    block[index % 4][4 * y + index / 4] = Float::from_bits(bits);
                }
            }
        }
    }
    Matrix(block)
}

impl<'a> Source<'a> {
    pub(super) fn new(image: &'a Image, format: Format) -> Self {
        let texels = match format.is_hdr() {
            true => Values::Floats(image.to_rgba32f()),
            false => Values::Bytes(image.to_rgba8()),
        };
        let side = format.footprint().0 as usize;
        Self { texels, side, width: image.width() as usize, height: image.height() as usize }
    }

    /// The four rows of `count` blocks side by side. Texels past the edge repeat the edge.
    #[inline(always)]
    fn rows<T: Copy>(&self, texels: &[T], first: usize, count: usize) -> [[[T; 4]; MOST_LANES]; 4] {
        let columns = self.width.div_ceil(4);
        let (mut left, mut top) = (4 * (first % columns), 4 * (first / columns));
        let mut rows = [[[texels[0]; 4]; MOST_LANES]; 4];
        for lane in 0..count {
            for (y, row) in rows.iter_mut().enumerate() {
                let line = &texels[(top + y).min(self.height - 1) * self.width..][left..self.width];
                row[lane] = match line.first_chunk() {
                    Some(whole) => *whole,
                    None => std::array::from_fn(|x| line[x.min(line.len() - 1)]),
                };
            }
            (left, top) = if left + 4 < self.width { (left + 4, top) } else { (0, top + 4) };
        }
        rows
    }
}
