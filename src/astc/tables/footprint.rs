//! The sizes that follow from the side of a block of 5x5 texels or more.

use std::sync::OnceLock;

use super::block_mode::MOST_WEIGHTS;
use crate::common::MOST_SIDE;

/// No grid is wider, because a shader keeps all columns in registers.
pub(crate) const MOST_COLUMNS: usize = 8;

#[derive(Clone, Copy)]
pub(crate) struct Footprint {
    pub side: usize,
}

impl Footprint {
    pub fn texels(self) -> usize {
        self.side * self.side
    }

    /// The most that a grid can have.
    pub fn columns(self) -> usize {
        self.side.min(MOST_COLUMNS)
    }

    /// The width and height of each grid that a plane can have.
    pub fn grids(self) -> impl Iterator<Item = (u32, u32)> {
        (2..=self.side as u32).flat_map(move |height| {
            (2..=(MOST_WEIGHTS / height).min(self.columns() as u32))
                .map(move |width| (width, height))
        })
    }

    /// How many texels of each column are in a mask of 32 bits.
    pub fn column_samples(self) -> usize {
        self.side.min(32 / self.side)
    }

    /// The row of a column's sample. They move along, so that all rows have some.
    pub fn sample_row(self, x: usize, sample: usize) -> usize {
        (x + sample * self.side / self.column_samples()) % self.side
    }

    /// Its bit in a mask.
    pub fn sample_bit(self, x: usize, sample: usize) -> u32 {
        1 << ((self.side - 1 - x) * self.column_samples() + sample)
    }

    /// How far apart texels are in the decoder's grid coordinates, which run to 1024.
    pub fn spacing(self) -> u32 {
        ((1024 + self.side / 2) / (self.side - 1)) as u32
    }
}

/// A table for each footprint, computed when first needed.
pub(super) struct PerFootprint<T>([OnceLock<T>; MOST_SIDE + 1]);

impl<T> PerFootprint<T> {
    pub const fn new() -> Self {
        Self([const { OnceLock::new() }; _])
    }

    pub fn get(&self, footprint: Footprint, compute: fn(Footprint) -> T) -> &T {
        self.0[footprint.side].get_or_init(|| compute(footprint))
    }
}
