//! What an app drew.

use bevy::prelude::*;

/// The screen is a grid of tiles of this many pixels a side.
pub const TILE: u32 = 128;
pub const GRID: UVec2 = UVec2::new(4, 3);

#[derive(Clone, PartialEq)]
pub struct Picture(pub Vec<u8>);

impl Picture {
    /// The RGB values of one tile of a screen.
    pub fn tile(&self, index: u32) -> Self {
        let corner = UVec2::new(index % GRID.x, index / GRID.x) * TILE;
        let pixels = self.0.as_chunks::<4>().0;
        let at = |i| pixels[((corner.y + i / TILE) * GRID.x * TILE + corner.x + i % TILE) as usize];
        Self((0..TILE * TILE).flat_map(|i| at(i).into_iter().take(3)).collect())
    }

    pub fn psnr(&self, other: &Self) -> f64 {
        let squares = self.0.iter().zip(&other.0).map(|(&a, &b)| f64::from(a.abs_diff(b)).powi(2));
        10.0 * (255.0 * 255.0 * self.0.len() as f64 / squares.sum::<f64>()).log10()
    }

    /// The least and the greatest green.
    pub fn range(&self) -> (u8, u8) {
        let greens = self.0.iter().copied().skip(1).step_by(3);
        (greens.clone().min().unwrap(), greens.max().unwrap())
    }

    /// This is `original` with the small errors of compression, and there is something to see.
    #[track_caller]
    pub fn assert_compressed(&self, original: &Self, least_psnr: f64, what: &str) {
        let ((darkest, brightest), psnr) = (original.range(), self.psnr(original));
        println!("{what}: {psnr:.1} dB, green from {darkest} to {brightest}");
        assert!(brightest - darkest > 30, "{what} is nearly flat");
        assert!(self != original, "{what} is drawn from the uncompressed texture");
        assert!(psnr > least_psnr, "{what} is drawn at {psnr:.1} dB");
    }
}
