//! Dividing a whole plane by one number, at one multiply-add for each texel.

use super::*;

/// The most that a term of [`divided_levels`] may be.
const TERM_LIMIT: f32 = 786_432.0;

/// `floor((values * gain + offset) / divisor)` for whole numbers, clamped to 0 to `steps`.
///
/// The arithmetic is not exact, but the result is. The added half keeps the numerator 0.5 from any
/// multiple of the divisor; the shader's reciprocal, 2.5 ULP off, and four roundings move it by
/// less than 0.43, as long as no term is above [`TERM_LIMIT`].
#[inline]
#[simd]
pub(crate) fn divided_levels<S: Simd>(
    values: Plane<S>,
    gain: impl Scalar<S>,
    offset: Float<S>,
    divisor: impl Scalar<S>,
    steps: impl Scalar<S>,
) -> Plane<S> {
    let (gain, divisor, steps) = (values.splat(gain), values.splat(divisor), values.splat(steps));
    if cfg!(debug_assertions) {
        let products = values * gain;
        let terms = Vector([products.abs().highest(), offset.abs(), divisor * steps]);
        assert!(terms.highest().le(TERM_LIMIT).all(), "{terms:?} are too large");
        assert!(((products - products.floor()).highest().eq(0.0) & offset.is_whole()).all());
        assert!((divisor.ge(1.0) & divisor.is_whole()).all(), "{divisor:?} is no divisor");
    }
    let (scale, bias) = (gain.inexact_div(divisor), (offset + 0.5).inexact_div(divisor));
    values.map(|value| value.inexact_mul_add(scale, bias).floor().clamp(0.0, steps))
}
