//! Keeping the share of texels that pass an alpha test the same in every level.

use crate::vocabulary::AlphaBend;
use crate::vocabulary::texels::float_to_unorm8;
use crate::{Image, Swizzle, Texels};

/// The share of the largest level that passes the test `alpha >= threshold`.
#[derive(Clone, Copy)]
pub(super) struct Coverage {
    threshold: u8,
    passing: u64,
    texels: u64,
}

impl Coverage {
    pub fn of(image: &Image, swizzle: Swizzle, threshold: u8) -> Self {
        let at_least = texels_at_least(image, swizzle);
        Self { threshold, passing: at_least[usize::from(threshold)], texels: at_least[0] }
    }

    /// The bend that brings `level` closest to this coverage, and of those the gentlest.
    pub fn bend_for(self, level: &Image) -> AlphaBend {
        let (at_least, threshold) = (texels_at_least(level, Swizzle::default()), self.threshold);
        let miss = |pivot: u8| {
            (at_least[usize::from(pivot)] * self.texels).abs_diff(self.passing * at_least[0])
        };
        let best = (1..=255).min_by_key(|&pivot| (miss(pivot), pivot.abs_diff(threshold)));
        AlphaBend { pivot: best.unwrap_or(threshold), threshold }
    }
}

/// For each alpha value, how many texels have that or more.
fn texels_at_least(image: &Image, swizzle: Swizzle) -> [u64; 256] {
    let mut counts = [0; 256];
    let count = |alpha: u8| counts[usize::from(alpha)] += 1;
    match image.texels() {
        Texels::Rgba8(values) => {
            values.as_chunks().0.iter().map(|&texel| swizzle.apply(texel, 255)[3]).for_each(count);
        }
        Texels::Rgba32Float(values) => {
            let alphas = values.as_chunks().0.iter().map(|&texel| swizzle.apply(texel, 1.0)[3]);
            alphas.map(float_to_unorm8).for_each(count);
        }
    }
    for alpha in (0..255).rev() {
        counts[alpha] += counts[alpha + 1];
    }
    counts
}
