//! What a covariance says about a block's error, without an eigenvector.
//!
//! The 2x2 minors on a covariance's diagonal add up to the sum of its eigenvalues' pairwise
//! products. Divided by the trace, that is close to all but the largest eigenvalue: the squared
//! distance of the texels from their principal axis.

use crate::reference::common::*;

pub(super) const RGB: Vec4 = vec4(1.0, 1.0, 1.0, 0.0);

/// In place of the channel that has the second plane, where there is one plane.
pub(super) const NO_CHANNEL: u32 = 4;

/// Squared distances from the principal axis, in the units of the covariance.
pub(super) struct Residuals {
    pub all_channels: f32,
    /// With each channel left out, as when it has a plane of weights to itself.
    pub without_channel: Vec4,
}

/// A number cut to 12 bits, so that the product of two is exact.
#[inline(always)]
pub(super) fn leading_bits(value: f32) -> f32 {
    f32::from_bits(value.to_bits() & 0xffff_f000)
}

#[inline(always)]
pub(super) fn round_matrix(matrix: &Matrix, scale: f32) -> Matrix {
    let [r, g, b, a] = *matrix;
    [(r * scale).round(), (g * scale).round(), (b * scale).round(), (a * scale).round()]
}

/// The second eigenvalue, nearly, from its product with the first and their sum.
#[inline(always)]
pub(super) fn lesser_part(minors: Vec4, traces: Vec4) -> Vec4 {
    let traces = traces.max(1.0);
    let rough = Vec4::from_fn(|i| small_quotient(minors[i], traces[i]));
    rough + Vec4::from_fn(|i| small_quotient(2.0 * rough[i] * rough[i], traces[i]))
}

#[inline(always)]
pub(super) fn residuals(spread: &Matrix) -> Residuals {
    let scale = fitting_scale(diagonal(spread).sum(), 10);
    let m = round_matrix(spread, scale);
    let variances = diagonal(&m);
    let trace = variances.sum();
    // The matrix is symmetric, so this holds the sum of the minors that each channel is part of.
    let minors = variances * trace - ((m[0] * m[0] + m[1] * m[1]) + (m[2] * m[2] + m[3] * m[3]));
    let all_minors = Vec4::splat(0.5 * minors.sum());
    let unit = inverse_scale(scale);
    Residuals {
        all_channels: lesser_part(all_minors, Vec4::splat(trace))[0] * unit,
        without_channel: lesser_part(all_minors - minors, -variances + trace) * unit,
    }
}

/// Whether the three colour channels of a set of texels are equal.
#[inline(always)]
pub(super) fn is_grey(sums: Vec4, spread: &Matrix) -> bool {
    let [r, g, b, _] = spread;
    let varies_alike = r[0] == r[1] && r[0] == r[2] && r[0] == g[1] && r[0] == b[2];
    varies_alike && sums[0] == sums[1] && sums[0] == sums[2]
}

/// Whether a block has both 0 and 255 as alpha, and nothing between: no other values vary as much
/// for their sum.
#[inline(always)]
pub(super) fn is_cutout(sums: Vec4, spread: &Matrix) -> bool {
    spread[3][3] > 0.0 && spread[3][3] == mul(sums[3], 4080.0 - sums[3])
}

/// The covariance of the channels for which `kept` is 1.
#[inline(always)]
pub(super) fn keep_channels(spread: &Matrix, kept: Vec4) -> Matrix {
    let [r, g, b, a] = *spread;
    [r * kept * kept[0], g * kept * kept[1], b * kept * kept[2], a * kept * kept[3]]
}

/// 1 for `channel` and 0 for the others; all 0 for [`NO_CHANNEL`].
#[inline(always)]
pub(super) fn only_channel(channel: u32) -> Vec4 {
    Vec4::from_fn(|i| if i as u32 == channel { 1.0 } else { 0.0 })
}

#[inline(always)]
pub(super) fn channel_plane(block: &Block, channel: u32) -> Plane {
    match channel {
        0 => block.r,
        1 => block.g,
        2 => block.b,
        _ => block.a,
    }
}

/// The first channel that has the lowest of `values`.
#[inline(always)]
pub(super) fn lowest_channel(values: Vec4) -> u32 {
    let lowest = values.lowest();
    (0..3).rev().fold(3, |found, i| if values[i] == lowest { i as u32 } else { found })
}

/// One channel as a block, for the functions that fit lines.
#[inline(always)]
pub(super) fn lone_channel(values: Plane) -> Block {
    Block { r: values, g: Plane::ZERO, b: Plane::ZERO, a: Plane::ZERO }
}

/// The line of the channel that has the second plane, for a [`lone_channel`].
#[inline(always)]
pub(super) fn lone_line(line: Line, channel: u32) -> Line {
    let lone = |values: Vec4| vec4(values[channel as usize], 0.0, 0.0, 0.0);
    Line { start: lone(line.start), end: lone(line.end) }
}

/// `line` with the first lane of `lone` in the place of `channel`.
#[inline(always)]
pub(super) fn with_lone_line(line: Line, lone: Line, channel: u32) -> Line {
    let pick =
        |all: Vec4, own: f32| Vec4::from_fn(|i| if i as u32 == channel { own } else { all[i] });
    Line { start: pick(line.start, lone.start[0]), end: pick(line.end, lone.end[0]) }
}
