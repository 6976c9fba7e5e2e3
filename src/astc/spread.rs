//! What a covariance says about a block's error, without an eigenvector.
//!
//! The 2x2 minors on a covariance's diagonal add up to the sum of its eigenvalues' pairwise
//! products. Divided by the trace, that is close to all but the largest eigenvalue: the squared
//! distance of the texels from their principal axis.

use crate::common::*;

pub(super) const RGB: [f32; 4] = [1.0, 1.0, 1.0, 0.0];

/// In place of the channel that has the second plane, where there is one plane.
pub(super) const NO_CHANNEL: u32 = 4;

/// The length of an axis that is not fitted, which is about that of a principal one.
pub(super) const AXIS_LENGTH: f32 = 64.0;

/// Squared distances from the principal axis, in the units of the covariance.
pub(super) struct Residuals<S: Simd> {
    pub all_channels: Float<S>,
    /// With each channel left out, as when it has a plane of weights to itself.
    pub without_channel: Vec4<S>,
}

/// A number cut to 12 bits, so that the product of two is exact.
#[inline(always)]
pub(super) fn leading_bits<S: Simd>(value: Float<S>) -> Float<S> {
    cut_to_bits(value, 12)
}

/// The second eigenvalue, nearly, from its product with the first and their sum.
#[simd]
fn lesser_part<S: Simd>(minors: Float<S>, trace: Float<S>) -> Float<S> {
    let rough = small_quotient(minors, trace.max(1.0));
    rough + small_quotient(2.0 * rough * rough, trace.max(1.0))
}

#[simd]
pub(super) fn residuals<S: Simd>(spread: &Matrix<S, 4>) -> Residuals<S> {
    let scale = fitting_scale(diagonal(spread).sum(), 10);
    let matrix = spread.map(|column| (column * scale).round());
    let (variances, minors) = (diagonal(&matrix), channel_minors(&matrix));
    let (trace, all_minors, unit) = (variances.sum(), 0.5 * minors.sum(), inverse_scale(scale));
    Residuals {
        all_channels: lesser_part(all_minors, trace) * unit,
        without_channel: (-minors + all_minors).zip(-variances + trace, lesser_part) * unit,
    }
}

#[simd]
pub(super) fn is_solid<S: Simd>(spread: &Matrix<S, 4>) -> Flag<S> {
    diagonal(spread).highest().eq(0.0)
}

/// Whether the three colour channels of a set of texels are equal.
#[simd]
pub(super) fn is_grey<S: Simd>(sums: Vec4<S>, spread: &Matrix<S, 4>) -> Flag<S> {
    let others = vec4(spread[R][G], spread[R][B], spread[G][G], spread[B][B]);
    let varies_alike = others.lowest().eq(spread[R][R]) & others.highest().eq(spread[R][R]);
    varies_alike & sums[R].eq(sums[G]) & sums[R].eq(sums[B])
}

/// Whether a block has both 0 and 255 as alpha, and nothing between.
#[simd]
pub(super) fn is_cutout<S: Simd>(sums: Vec4<S>, spread: &Matrix<S, 4>) -> Flag<S> {
    spread[A][A].gt(0.0) & has_binary_alpha(spread, sums)
}

/// The lowest endpoint class that loses nothing: the number of endpoint values, halved, less one.
#[simd]
pub(super) fn full_class<S: Simd>(sums: Vec4<S>, grey: Flag<S>) -> Word<S> {
    grey.select(0, 2) + sums[A].ne(FULL_SUM).to_word()
}

/// Whether a line runs toward black.
#[simd]
pub(super) fn is_descending<S: Simd>(line: Line<S>) -> Flag<S> {
    (line.end - line.start).dot(RGB).lt(0.0)
}

/// The channel that has the second plane, as a block of its own.
#[simd]
pub(super) fn lone_channel<S: Simd>(block: &Block<S>, channel: Word<S>) -> Block<S, 1> {
    Matrix([Plane::from_fn(block.token(), |texel| block.row(texel).pick(channel))])
}

/// The part of a line for a [`lone_channel`].
#[simd]
pub(super) fn lone_line<S: Simd>(line: Line<S>, channel: Word<S>) -> Line<S, 1> {
    Line { start: Vector([line.start.pick(channel)]), end: Vector([line.end.pick(channel)]) }
}

/// `values` with `own` in the place of `channel`.
#[simd]
pub(super) fn with_channel<S: Simd>(values: Vec4<S>, own: Float<S>, channel: Word<S>) -> Vec4<S> {
    Vec4::from_fn(values.token(), |i| channel.eq(i as u32).select(own, values[i]))
}

#[simd]
pub(super) fn with_lone_line<S: Simd>(
    line: Line<S>,
    lone: Line<S, 1>,
    channel: Word<S>,
) -> Line<S> {
    Line {
        start: with_channel(line.start, lone.start[0], channel),
        end: with_channel(line.end, lone.end[0], channel),
    }
}

/// The spread of the colours away from `direction`, which is whole numbers below 2^7.
#[simd]
pub(super) fn off_direction<S: Simd>(spread: &Matrix<S, 4>, direction: Vec4<S>) -> Float<S> {
    let colors = keep_channels(spread, spread.splat(RGB));
    let scale = fitting_scale(diagonal(&colors).sum(), 13);
    let matrix = colors.map(|column| (column * scale).round());
    let rest = direction * diagonal(&matrix).sum() - matrix.transform(direction);
    let divisor = (direction.dot(direction) * (1.0 / 64.0)).round();
    quotient((rest * (1.0 / 64.0)).round().dot(direction), divisor) * inverse_scale(scale)
}

/// The direction from black through the mean colour, in whole numbers below 2^bits.
#[simd]
pub(super) fn ray<S: Simd>(sums: Vec4<S>, bits: u32) -> Vec4<S> {
    narrow((sums + 1.0) * RGB, bits)
}

/// The principal axis of the channels in the first plane, pointing toward white.
#[simd]
pub(super) fn rising_axis<S: Simd>(spread: &Matrix<S, 4>, channel: Word<S>) -> Vec4<S> {
    let axis = principal_axis(&keep_channels(spread, 1.0 - only_channel(channel)));
    axis.dot(RGB).lt(0.0).select(-axis, axis)
}
