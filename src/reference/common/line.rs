//! Fitting a line through all 16 texels of a block.
//!
//! The texels vary most along the principal axis of their covariance, so spacing levels evenly
//! along it gives good first indices; for fixed indices, least squares gives the best endpoints.
//! A format with three channels passes a plane of zeros as alpha.

use super::{
    Block, Plane, Vec4, add, fitting_scale, greater, inverse_scale, narrow, project, quotient,
    ratio, vec4, weighted_sums,
};

/// Two endpoints, in code values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Line {
    pub start: Vec4,
    pub end: Vec4,
}

/// Four columns, standing for WGSL's `mat4x4f`.
pub(crate) type Matrix = [Vec4; 4];

/// WGSL's `matrix * v`.
#[inline(always)]
#[track_caller]
pub(crate) fn transform(matrix: &Matrix, v: Vec4) -> Vec4 {
    (matrix[0] * v[0] + matrix[1] * v[1]) + (matrix[2] * v[2] + matrix[3] * v[3])
}

/// 256 times the covariance of the channels.
#[inline(always)]
pub(crate) fn covariance(block: &Block, sums: Vec4) -> Matrix {
    subset_covariance(block, sums, 16.0)
}

/// The covariance of `count` texels, times the square of that number. The others must be zero.
#[inline(always)]
pub(crate) fn subset_covariance(block: &Block, sums: Vec4, count: f32) -> Matrix {
    let r = weighted_sums(block, block.r);
    let (gg, gb, ga) = (block.g.dot(block.g), block.g.dot(block.b), block.g.dot(block.a));
    let (bb, ba, aa) = (block.b.dot(block.b), block.b.dot(block.a), block.a.dot(block.a));
    [
        r * count - sums * sums[0],
        vec4(r[1], gg, gb, ga) * count - sums * sums[1],
        vec4(r[2], gb, bb, ba) * count - sums * sums[2],
        vec4(r[3], ga, ba, aa) * count - sums * sums[3],
    ]
}

#[inline(always)]
pub(crate) fn diagonal(matrix: &Matrix) -> Vec4 {
    Vec4::from_fn(|i| matrix[i][i])
}

/// A covariance, rescaled to whole numbers below 2^bits.
#[inline(always)]
pub(crate) fn narrow_matrix(matrix: &Matrix, bits: u32) -> Matrix {
    let scale = fitting_scale(diagonal(matrix).highest(), bits);
    let [r, g, b, a] = *matrix;
    [(r * scale).trunc(), (g * scale).trunc(), (b * scale).trunc(), (a * scale).trunc()]
}

/// The column of the channel that varies most. Unlike a fixed seed, it is never at right angles to
/// the texels' line.
#[inline(always)]
pub(crate) fn widest_column(matrix: &Matrix) -> Vec4 {
    column_of_largest(matrix, diagonal(matrix))
}

/// The column in the place of the first of the largest `keys`.
#[inline(always)]
pub(crate) fn column_of_largest(matrix: &Matrix, keys: Vec4) -> Vec4 {
    let largest = keys.highest();
    matrix[(0..3).rev().fold(3, |found, i| if keys[i] == largest { i } else { found })]
}

/// The principal axis by power iteration, in whole numbers below 2^6. It is zero for a solid block.
#[inline(always)]
pub(crate) fn principal_axis(spread: &Matrix) -> Vec4 {
    let matrix = narrow_matrix(spread, 11);
    narrow(transform(&matrix, narrow(transform(&matrix, widest_column(&matrix)), 11)), 6)
}

/// For each texel, the nearest of `steps + 1` levels that span the block along `axis`. `steps < 16`.
#[inline(always)]
pub(crate) fn levels_along(block: &Block, axis: Vec4, steps: f32) -> Plane {
    let along = project(block, axis);
    let low = along.lowest();
    let scale = quotient(steps * 524_288.0, greater(along.highest() - low, 16.0)) / 524_288.0;
    ((along - low) * scale + 0.5).floor()
}

/// For each texel, the nearest of `steps + 1` evenly spaced levels on a line with whole endpoints.
#[inline(always)]
pub(crate) fn nearest_levels(block: &Block, line: Line, steps: f32) -> Plane {
    let span = line.end - line.start;
    let length_squared = greater(span.dot(span), 1.0);
    // The scale is folded into the axis, cut to 11 bits, so a texel costs one product a channel.
    let step = span * ratio(steps, length_squared);
    let scale = fitting_scale(step.abs().highest() * 65536.0, 27);
    let axis = (step * scale).round() * inverse_scale(scale);
    // Measuring from the middle halves the error that cutting the axis makes.
    let bias = 0.5 * add(steps + 1.0, -(line.start + line.end).dot(axis));
    (project(block, axis) + bias).floor().clamp(0.0, steps)
}

/// The least-squares endpoints for fixed levels from 0 to `steps`, to a sixteenth of a code value
/// and not clamped. If all levels are equal, both are the mean. `steps < 16`.
#[inline(always)]
pub(crate) fn fit_line(block: &Block, sums: Vec4, levels: Plane, steps: f32) -> Line {
    let total = levels.sum();
    let spread = 16.0 * levels.dot(levels) - total * total;
    let slope = line_slope(weighted_sums(block, levels) * 16.0 - sums * total, spread);
    let start = sums - (slope * (total / 256.0)).round();
    Line { start: start * 0.0625, end: (start + (slope * (steps * 0.0625)).round()) * 0.0625 }
}

/// `moment / spread`, in 256ths of a code value for each level.
#[inline(always)]
pub(crate) fn line_slope(moment: Vec4, spread: f32) -> Vec4 {
    let scale = fitting_scale(moment.abs().highest(), 12);
    ((moment * scale).round() * (ratio(256.0, greater(spread, 1.0)) * inverse_scale(scale))).round()
}
