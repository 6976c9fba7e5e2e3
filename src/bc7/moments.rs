//! What a block's covariance says about it before anything is fitted.
//!
//! The 2x2 minors of a covariance add up to the sum of the products of its eigenvalues in pairs.
//! Divided by the trace, that is close to the variance off the principal axis: the error that the
//! best line leaves. Dropping the minors of one channel gives the same for the other three.

use crate::common::*;

/// The error that the best line leaves, in the units of a narrowed covariance.
pub(super) struct OffLine<S: Simd> {
    pub all_channels: Float<S>,
    /// With each channel left out.
    pub without_channel: Vec4<S>,
}

/// For a covariance narrowed to 9 bits.
#[simd]
pub(super) fn off_line<S: Simd>(matrix: &Matrix<S, 4>) -> OffLine<S> {
    let variances = diagonal(matrix);
    let (trace, minors_with) = (variances.sum(), channel_minors(matrix));
    let minors = minors_with.sum() * 0.5;
    let minors_without = (-minors_with + minors).clamp(0.0, SMALL_LIMIT);
    OffLine {
        all_channels: small_quotient(minors.clamp(0.0, SMALL_LIMIT), trace.max(1.0)),
        without_channel: minors_without.zip((-variances + trace).max(1.0), small_quotient),
    }
}

/// The two 7-bit endpoints whose level 1 of 3 decodes to exactly `color`.
#[simd]
pub(super) fn solid_endpoints<S: Simd>(color: Vec4<S>) -> Line<S> {
    let other = color + color.below(128.0) * 2.0 - 1.0;
    Line { start: (color * 0.5).floor(), end: (other * 0.5).floor() }
}
