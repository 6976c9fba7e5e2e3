//! What a block's covariance says about it before anything is fitted.
//!
//! The 2x2 minors of a covariance add up to the sum of the products of its eigenvalues in pairs.
//! Divided by the trace, that is close to the variance off the principal axis: the error that the
//! best line leaves. Dropping the minors of one channel gives the same for the other three.

use crate::reference::common::*;

/// The channel that is best stored on its own, in the units of a narrowed covariance.
pub(super) struct Independence {
    /// 1 for that channel, and 0 for the others. Alpha wins a tie, which keeps grey grey.
    pub channel: Vec4,
    /// The error off the line that storing it apart would save.
    pub gain: f32,
}

pub(super) const ALPHA: Vec4 = vec4(0.0, 0.0, 0.0, 1.0);

/// For a covariance narrowed to 9 bits.
#[inline(always)]
pub(super) fn independence(matrix: &Matrix) -> Independence {
    let variances = diagonal(matrix);
    let trace = variances.sum();
    let [r, g, b, a] = *matrix;
    let minors_with = variances * trace - ((r * r + g * g) + (b * b + a * a));
    let minors = minors_with.sum() * 0.5;
    let minors_without = (-minors_with + minors).clamp(0.0, 524_288.0);
    let rest = (-variances + trace).max(1.0);
    let left = Vec4::from_fn(|i| small_quotient(minors_without[i], rest[i]));
    let keys = left * 4.0 + vec4(3.0, 1.0, 2.0, 0.0);
    Independence {
        channel: keys.below(keys.lowest() + 0.5),
        gain: small_quotient(minors.clamp(0.0, 524_288.0), greater(trace, 1.0)) - left.lowest(),
    }
}

/// The covariance of the channels that are 1 in `channels`.
#[inline(always)]
pub(super) fn keep_channels(matrix: &Matrix, channels: Vec4) -> Matrix {
    let [r, g, b, a] = *matrix;
    [
        r * channels * channels[0],
        g * channels * channels[1],
        b * channels * channels[2],
        a * channels * channels[3],
    ]
}

/// Whether every alpha is 0 or 255: only those values have a square of 255 times themselves.
#[inline(always)]
pub(super) fn has_binary_alpha(spread: &Matrix, sums: Vec4) -> bool {
    spread[3][3] == mul(sums[3], 4080.0 - sums[3])
}

/// The two 7-bit endpoints whose level 1 of 3 decodes to exactly `color`.
#[inline(always)]
pub(super) fn solid_endpoints(color: Vec4) -> Line {
    let other = color + color.below(128.0) * 2.0 - 1.0;
    Line { start: (color * 0.5).floor(), end: (other * 0.5).floor() }
}
