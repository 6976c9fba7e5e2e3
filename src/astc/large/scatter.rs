//! The moments of up to 144 texels.
//!
//! A covariance times their number squared, as 4x4 blocks use, would not be exact. So a scatter is
//! the sums of products about the mean.

use super::lines::Ruler;
use crate::astc::shortlist::DEAREST;
use crate::astc::spread::*;
use crate::common::*;

/// A block's zoomed variances add up to less than two to this power, and to a quarter of it at least.
const ZOOMED_BITS: u32 = 21;

#[inline]
#[simd]
pub(super) fn nearest_quotients<S: Simd>(a: Vec4<S>, count: Float<S>) -> Vec4<S> {
    small_quotients(a + (count * 0.5).floor(), count)
}

/// `part / whole` in 256ths, roughly, and no more than all.
#[simd]
pub(super) fn share<S: Simd>(part: Float<S>, whole: Float<S>) -> Float<S> {
    let scale = fitting_scale(whole, 10);
    small_quotient((part.min(whole) * scale).round() * 256.0, (whole.max(1.0) * scale).round())
}

/// The sum of products of two values about their means, from the plain sums. It is rounded up, so
/// that a channel that varies at all has a variance.
#[inline]
#[simd]
pub(super) fn centred<S: Simd>(
    products: Vec4<S>,
    a: Vec4<S>,
    b: Vec4<S>,
    count: Float<S>,
) -> Vec4<S> {
    let (a_mean, b_mean) = (small_quotients(a, count), small_quotients(b, count));
    let (a_rest, b_rest) = (a - a_mean * count, b - b_mean * count);
    products - a_mean * b - a_rest * b_mean - small_quotients(a_rest * b_rest, count)
}

#[simd]
pub(super) fn scatter<S: Simd>(simd: S, totals: &Moments<S>) -> Matrix<S, 4> {
    let Moments { count, sums, products } = totals;
    Matrix::from_fn(simd, |i| centred(products[i], Vector([sums[i]; 4]), *sums, *count))
}

/// What is known of a block before any shape is tried.
pub(super) struct Whole<S: Simd> {
    pub scatter: Matrix<S, 4>,
    /// A power of two that forecasts multiply lengths by, so that all blocks fill their bits.
    pub zoom: Float<S>,
    /// The lowest endpoint class that loses nothing.
    pub full_class: Word<S>,
}

#[simd]
pub(super) fn survey_whole<S: Simd>(simd: S, totals: &Moments<S>) -> Whole<S> {
    let scatter = scatter(simd, totals);
    let square = fitting_scale(diagonal(&scatter).sum(), ZOOMED_BITS);
    // The root of a power of two has half its exponent.
    let exponent = ((square.to_bits() >> FRACTION_BITS) + EXPONENT_BIAS) >> 1;
    let has_alpha = totals.sums[A].ne(255.0 * totals.count);
    let full_class = is_grey(totals.sums, &scatter).select(0, 2) + has_alpha.to_word();
    Whole { scatter, zoom: Float::from_bits(exponent << FRACTION_BITS), full_class }
}

/// A squared length in code values, as a forecast counts it.
#[inline(always)]
pub(super) fn zoomed<S: Simd>(squared: Float<S>, zoom: Float<S>) -> Float<S> {
    (squared * (zoom * zoom)).floor().clamp(0.0, DEAREST)
}

/// To a sixteenth.
#[simd]
pub(super) fn mean_of<S: Simd>(sums: Vec4<S>, count: Float<S>) -> Vec4<S> {
    let whole = nearest_quotients(sums, count);
    whole + nearest_quotients((sums - whole * count) * 16.0, count) * 0.0625
}

/// Reads the zoomed distance from the `mean` along the principal axis.
#[simd]
pub(super) fn distance_ruler<S: Simd>(
    spread: &Matrix<S, 4>,
    mean: Vec4<S>,
    zoom: Float<S>,
) -> Ruler<S> {
    let direction = rising_axis(spread, zoom.splat(NO_CHANNEL));
    // Four times the length. The half keeps the root from any whole number by more than a device
    // may be off.
    let size = (16.0 * direction.dot(direction) + 0.5).inexact_sqrt().floor();
    let axis = nearest_quotients(direction * 1024.0, size.max(1.0)) * (zoom * (1.0 / 256.0));
    Ruler { axis, bias: -mean.dot(axis) }
}
