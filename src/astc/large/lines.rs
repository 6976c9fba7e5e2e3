//! The up to three lines that a block's texels lie on.

use crate::astc::tables::large_patterns::WAVE;
use crate::common::*;

pub(super) const MOST_LINES: usize = 3;

/// Three sawtooth waves, each in a [`WAVE`]. A texel is on the line whose wave is highest there.
#[derive(Clone, Copy)]
pub(super) struct Waves<S: Simd> {
    pub start: Word<S>,
    pub steps: [Word<S>; 2],
}

varying!(Waves { start, steps });

impl<S: Simd> Waves<S> {
    /// All texels are on the first line.
    #[inline(always)]
    pub fn flat(simd: S) -> Self {
        Self { start: simd.splat(0), steps: [simd.splat(0); 2] }
    }

    /// Which line the texel at `(x, y)` lies on.
    #[inline(always)]
    pub fn members(&self, x: usize, y: usize) -> [Flag<S>; MOST_LINES] {
        let heights = self.start + self.steps[0] * x as u32 + self.steps[1] * y as u32;
        let (first, second) = (heights & 63, WAVE.nth(1).read(heights) & 63);
        let is_third = (WAVE.nth(2).read(heights) & 63).gt(first.max(second));
        let is_second = !is_third & second.gt(first);
        [!(is_second | is_third), is_second, is_third]
    }
}

/// Measures where a texel lies on a line: its projection on `axis`, plus `bias`.
#[derive(Clone, Copy)]
pub(super) struct Ruler<S: Simd> {
    pub axis: Vec4<S>,
    pub bias: Float<S>,
}

varying!(Ruler { axis, bias });

/// Where a texel lies on its line, as a whole number. There is a ruler for each line that any of
/// the blocks has.
#[inline(always)]
pub(super) fn position<S: Simd>(
    texel: Vec4<S>,
    rulers: &[Ruler<S>],
    members: [Flag<S>; MOST_LINES],
) -> Float<S> {
    let mut own = rulers[0];
    for (&ruler, is_member) in rulers.iter().zip(members).skip(1) {
        own = is_member.select(ruler, own);
    }
    (texel.dot(own.axis) + own.bias).round()
}
