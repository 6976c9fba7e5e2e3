//! A grid of weights, and the decoder's interpolation of it.

use crate::astc::tables::footprint::{Footprint, MOST_COLUMNS};
use crate::common::*;

const COLUMN_WORDS: usize = MOST_SIDE.div_ceil(3);

/// A column's weights from 0 to 64, a byte each. A word repeats the last of the word before, so that
/// any two neighbours share one.
type GridColumn<S> = [Word<S>; COLUMN_WORDS];

pub(super) struct Grid<S: Simd> {
    columns: [GridColumn<S>; MOST_COLUMNS],
    width: Word<S>,
    height: Word<S>,
    footprint: Footprint,
}

/// The two columns of weights that a column of texels lies between.
pub(super) struct Between<S: Simd> {
    left: GridColumn<S>,
    right: GridColumn<S>,
    /// In sixteenths.
    share: Word<S>,
}

impl<S: Simd> Grid<S> {
    #[inline(always)]
    pub fn new(footprint: Footprint, width: Word<S>, height: Word<S>) -> Self {
        Self { columns: [[width.splat(0); _]; _], width, height, footprint }
    }

    #[inline(always)]
    pub fn set(&mut self, x: usize, y: usize, weight: Word<S>) {
        for (index, word) in self.columns[x].iter_mut().enumerate() {
            if let Some(byte @ 0..4) = y.checked_sub(3 * index) {
                *word = *word | weight << (8 * byte as u32);
            }
        }
    }

    /// Where a row or column of texels lies among so many `weights`, in sixteenths.
    #[inline(always)]
    fn place(&self, at: usize, weights: Word<S>) -> Word<S> {
        ((weights - 1) * (self.footprint.spacing() * at as u32) + 32) >> 6
    }

    #[inline(always)]
    pub fn columns_around(&self, x: usize) -> Between<S> {
        let place = self.place(x, self.width);
        let (mut left, mut right) = (self.columns[0], self.columns[1]);
        for (i, &column) in (1..).zip(&self.columns[1..self.footprint.columns()]) {
            left = (place >> 4).eq(i).select(column, left);
            right = (place >> 4).eq(i - 1).select(column, right);
        }
        Between { left, right, share: place & 15 }
    }

    /// The weight that a decoder gives the texel in row `y`.
    #[inline(always)]
    pub fn infill(&self, between: &Between<S>, y: usize) -> Float<S> {
        let place = self.place(y, self.height);
        let (row, down, across) = (place >> 4, place & 15, between.share);
        let mut words = [between.left[0], between.right[0], row];
        for k in 1..=y / 3 {
            let first = 3 * k as u32;
            words = row.ge(first).select([between.left[k], between.right[k], row - first], words);
        }
        let (left, right) = (words[0] >> (8 * words[2]), words[1] >> (8 * words[2]));
        let both = (across * down + 8) >> 4;
        let upper = (left & 255) * (16 - across - down + both) + (right & 255) * (across - both);
        let lower = (left >> 8 & 255) * (down - both) + (right >> 8 & 255) * both;
        ((upper + lower + 8) >> 4).inexact_to_float()
    }
}
