//! What a block's covariance says about it before anything is fitted.
//!
//! The 2x2 minors of a covariance add up to the sum of the products of its eigenvalues in pairs.
//! Divided by the trace, that is close to the variance off the principal axis: the error that the
//! best line leaves. Dropping the minors of one channel gives the same for the other three.

use crate::common::*;

/// The channel that is best stored on its own, in the units of a narrowed covariance.
pub(super) struct Independence<S: Simd> {
    /// 1 for that channel, and 0 for the others. Alpha wins a tie, which keeps grey grey.
    pub channel: Vec4<S>,
    /// The error off the line that storing it apart would save.
    pub gain: Float<S>,
}

pub(super) const ALPHA: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

/// Among channels that leave equal errors, the lowest here is stored apart.
const TIE_ORDER: [f32; 4] = [3.0, 1.0, 2.0, 0.0];

/// For a covariance narrowed to 9 bits.
#[simd]
pub(super) fn independence<S: Simd>(matrix: &Matrix<S, 4>) -> Independence<S> {
    let variances = diagonal(matrix);
    let (trace, minors_with) = (variances.sum(), channel_minors(matrix));
    let minors = minors_with.sum() * 0.5;
    let minors_without = (-minors_with + minors).clamp(0.0, SMALL_LIMIT);
    let left = minors_without.zip((-variances + trace).max(1.0), small_quotient);
    let keys = left * 4.0 + TIE_ORDER;
    Independence {
        channel: keys.below(keys.lowest() + 0.5),
        gain: small_quotient(minors.clamp(0.0, SMALL_LIMIT), trace.max(1.0)) - left.lowest(),
    }
}

/// What modes 4 and 5 store to say which channel is `apart`.
#[simd]
pub(super) fn rotation<S: Simd>(apart: Vec4<S>) -> Word<S> {
    apart.dot([1.0, 2.0, 3.0, 0.0]).to_word()
}

/// The two 7-bit endpoints whose level 1 of 3 decodes to exactly `color`.
#[simd]
pub(super) fn solid_endpoints<S: Simd>(color: Vec4<S>) -> Line<S> {
    let other = color + color.below(128.0) * 2.0 - 1.0;
    Line { start: (color * 0.5).floor(), end: (other * 0.5).floor() }
}
