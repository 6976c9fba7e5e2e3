//! Fitting a line through all 16 texels of a block.
//!
//! The texels vary most along the principal axis of their covariance, so spacing levels evenly
//! along it gives good first indices; for fixed indices, least squares gives the best endpoints.

use super::*;

/// The least that a range along an axis counts for, which keeps a quotient by it small enough to
/// repair. Along a principal axis it is half a code value at most.
pub(crate) const LEAST_RANGE: f32 = 16.0;

/// Two endpoints, in code values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<S: Simd, const C: usize = 4> {
    pub start: Vector<S, C>,
    pub end: Vector<S, C>,
}

varying!(Line<C> { start, end });

impl<S: Simd, const C: usize> Line<S, C> {
    #[inline(always)]
    pub fn map(&self, change: impl Fn(Vector<S, C>) -> Vector<S, C>) -> Self {
        Self { start: change(self.start), end: change(self.end) }
    }

    #[inline(always)]
    pub fn swapped_if(self, swaps: Flag<S>) -> Self {
        swaps.select(Self { start: self.end, end: self.start }, self)
    }
}

/// The column in the place of the first of the largest `keys`.
#[inline]
#[simd]
pub(crate) fn column_of_largest<S: Simd, const C: usize>(
    matrix: &Matrix<S, C>,
    keys: Vector<S, C>,
) -> Vector<S, C> {
    let (largest, mut column) = (keys.highest(), matrix[C - 1]);
    for i in (0..C - 1).rev() {
        column = keys[i].eq(largest).select(matrix[i], column);
    }
    column
}

/// The principal axis by power iteration, in whole numbers below 2^6. It is zero for a solid block.
#[simd]
pub(crate) fn principal_axis<S: Simd, const C: usize>(spread: &Matrix<S, C>) -> Vector<S, C> {
    let matrix = narrow_matrix(spread, 11);
    // Unlike a fixed seed, the channel that varies most is never at right angles to the axis.
    let seed = column_of_largest(&matrix, diagonal(&matrix));
    narrow(matrix.transform(narrow(matrix.transform(seed), 11)), 6)
}

/// The part of `v` at right angles to `axis`, times the square of that axis's length.
#[inline]
#[simd]
pub(crate) fn reject<S: Simd>(v: Vec4<S>, axis: Vec4<S>) -> Vec4<S> {
    v * axis.dot(axis) - axis * v.dot(axis)
}

/// `steps / range`, rounded down to 19 binary places, so that its product with anything up to
/// `range` is exact. `steps < 16`.
#[inline(always)]
pub(crate) fn levels_per_unit<S: Simd>(steps: Float<S>, range: Float<S>) -> Float<S> {
    const ONE: f32 = (1 << 19) as f32;
    quotient(steps * ONE, range.max(LEAST_RANGE)) * (1.0 / ONE)
}

/// For each texel, the nearest of `steps + 1` levels that span the block along `axis`. `steps < 16`.
#[simd]
pub(crate) fn levels_along<S: Simd, const C: usize>(
    block: &Block<S, C>,
    axis: Vector<S, C>,
    steps: Float<S>,
) -> Plane<S> {
    let along = project(block, axis);
    let low = along.lowest();
    let scale = levels_per_unit(steps, along.highest() - low);
    along.map(|along| ((along - low) * scale + 0.5).floor())
}

/// A step along a line, cut to 11 bits. Projecting on it costs a texel one product a channel.
#[inline]
#[simd]
pub(crate) fn step_axis<S: Simd, const C: usize>(step: Vector<S, C>) -> Vector<S, C> {
    // A step may be far below 1, where `fitting_scale` stops.
    const LIFT: u32 = 16;
    let scale = fitting_scale(step.abs().highest() * (1 << LIFT) as f32, 11 + LIFT);
    (step * scale).round() * inverse_scale(scale)
}

/// For each texel, the nearest of `steps + 1` evenly spaced levels on a line with whole endpoints.
#[simd]
pub(crate) fn nearest_levels<S: Simd, const C: usize>(
    block: &Block<S, C>,
    line: Line<S, C>,
    steps: Float<S>,
) -> Plane<S> {
    let span = line.end - line.start;
    let axis = step_axis(span * ratio(steps, span.dot(span).max(1.0)));
    // Measuring from the middle halves the error that cutting the axis makes.
    let bias = 0.5 * (steps + 1.0 - (line.start + line.end).dot(axis));
    project(block, axis).map(|along| (along + bias).floor().clamp(0.0, steps))
}

/// The least-squares endpoints for fixed levels from 0 to `steps`, to a sixteenth of a code value
/// and not clamped. If all levels are equal, both are the mean. `steps < 16`.
#[simd]
pub(crate) fn fit_line<S: Simd, const C: usize>(
    block: &Block<S, C>,
    sums: Vector<S, C>,
    levels: Plane<S>,
    steps: Float<S>,
) -> Line<S, C> {
    let total = levels.sum();
    let spread = 16.0 * levels.dot(levels) - total * total;
    let slope = line_slope(weighted_sums(block, levels) * 16.0 - sums * total, spread);
    let start = sums - (slope * (total * (1.0 / 256.0))).round();
    Line { start: start * 0.0625, end: (start + (slope * (steps * 0.0625)).round()) * 0.0625 }
}

/// `moment / spread`, in 256ths of a code value for each level.
#[inline]
#[simd]
pub(crate) fn line_slope<S: Simd, const C: usize>(
    moment: Vector<S, C>,
    spread: Float<S>,
) -> Vector<S, C> {
    let scale = fitting_scale(moment.abs().highest(), 12);
    let per_spread = ratio(spread.splat(256.0), spread.max(1.0));
    ((moment * scale).round() * (per_spread * inverse_scale(scale))).round()
}
