//! Dividing a whole plane by one number, at one multiply-add for each texel.

use super::Plane;

/// The most that a term of [`divided_levels`] may be.
const TERM_LIMIT: f32 = 786_432.0;

/// `floor((values * gain + offset) / divisor)` for whole numbers, clamped to 0 to `steps`.
///
/// The arithmetic is not exact, but the result is. The added half keeps the numerator 0.5 from any
/// multiple of the divisor; a reciprocal that is 2.5 ULP off and four roundings move it by less
/// than 0.43, as long as no term is above [`TERM_LIMIT`].
#[inline(always)]
#[track_caller]
pub(crate) fn divided_levels(
    values: Plane,
    gain: f32,
    offset: f32,
    divisor: f32,
    steps: f32,
) -> Plane {
    if cfg!(debug_assertions) {
        let terms = [(values * gain).abs().highest(), offset.abs(), divisor * steps];
        assert!(terms.iter().all(|&term| term <= TERM_LIMIT), "{terms:?} are too large");
        assert!(values * gain == (values * gain).floor() && offset.fract() == 0.0);
        assert!(divisor >= 1.0 && divisor.fract() == 0.0, "{divisor} is no divisor");
    }
    let inverse = 1.0 / divisor;
    let (scale, bias) = (gain * inverse, (offset + 0.5) * inverse);
    Plane::from_fn(|i| values[i] * scale + bias).floor().clamp(0.0, steps)
}
