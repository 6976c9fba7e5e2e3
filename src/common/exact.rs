//! Scaling and division that give the same result on every device.

use super::*;

/// An `f32` is a sign, an exponent with this bias, and this many bits of fraction.
pub(crate) const EXPONENT_BIAS: u32 = 127;
pub(crate) const FRACTION_BITS: u32 = 23;
const EXPONENT_MASK: u32 = f32::INFINITY.to_bits();

/// Whole numbers up to this are all exact in an `f32`.
pub(crate) const EXACT_LIMIT: f32 = (1 << 24) as f32;

/// Below this, a device's quotient is off by one at most.
const QUOTIENT_LIMIT: f32 = (1 << 21) as f32;

/// The most that [`small_quotient`] can divide.
pub(crate) const SMALL_LIMIT: f32 = (1 << 19) as f32;

/// The power of two that brings `value`, or 1 if that is more, into [2^(bits-1), 2^bits).
#[inline(always)]
pub(crate) fn fitting_scale<S: Simd>(value: Float<S>, bits: u32) -> Float<S> {
    let exponents = (2 * EXPONENT_BIAS + bits - 1) << FRACTION_BITS;
    Float::from_bits(exponents - (value.max(1.0).to_bits() & EXPONENT_MASK))
}

/// `1 / scale` for a power of two.
#[inline(always)]
pub(crate) fn inverse_scale<S: Simd>(scale: Float<S>) -> Float<S> {
    Float::from_bits(((2 * EXPONENT_BIAS) << FRACTION_BITS) - scale.to_bits())
}

/// `value` with all but its first `bits` significant bits cleared.
#[inline(always)]
pub(crate) fn cut_to_bits<S: Simd>(value: Float<S>, bits: u32) -> Float<S> {
    Float::from_bits(value.to_bits() & u32::MAX << (f32::MANTISSA_DIGITS - bits))
}

/// The direction of `v`, in whole numbers below 2^bits.
#[inline]
#[simd]
pub(crate) fn narrow<S: Simd, const N: usize>(v: Vector<S, N>, bits: u32) -> Vector<S, N> {
    (v * fitting_scale(v.abs().highest(), bits)).trunc()
}

/// `floor(a / b)` for whole numbers with `b > 0` and `|a / b| < 2^21`. The device's estimate is
/// off by one at most, which the remainder shows.
#[inline]
#[simd]
pub(crate) fn quotient<S: Simd>(a: Float<S>, b: Float<S>) -> Float<S> {
    let estimate = a.inexact_div(b).floor();
    debug_assert!((b.gt(0.0) & a.is_whole() & b.is_whole()).all(), "{a:?} / {b:?}");
    debug_assert!(estimate.abs().lt(QUOTIENT_LIMIT).all(), "{a:?} / {b:?} is too large to repair");
    debug_assert!(a.abs().le(EXACT_LIMIT - b).all(), "{a:?} / {b:?} is too wide");
    let rest = a - estimate * b;
    estimate + rest.ge(b).to_float() - rest.lt(0.0).to_float()
}

/// `floor(a / b)` for whole numbers with `b > 0` and `|a| <= 2^19`. It needs no repair: the added
/// half keeps the ratio further from a whole number than twice the 2.5 ULP that WGSL allows.
#[inline]
#[simd]
pub(crate) fn small_quotient<S: Simd>(a: Float<S>, b: Float<S>) -> Float<S> {
    debug_assert!((b.gt(0.0) & a.is_whole() & b.is_whole()).all(), "{a:?} / {b:?}");
    debug_assert!(a.abs().le(SMALL_LIMIT).all(), "{a:?} is too large to divide without repair");
    (a + 0.5).inexact_div(b).floor()
}

#[inline(always)]
pub(crate) fn small_quotients<S: Simd, const N: usize>(
    a: Vector<S, N>,
    b: impl Scalar<S>,
) -> Vector<S, N> {
    a.zip(a.splat(b), small_quotient)
}

/// `a / b` for whole numbers with `a < 2^12` and `b > 0`, within a thousandth and with at most 12
/// significant bits.
#[inline]
#[simd]
pub(crate) fn ratio<S: Simd>(a: Float<S>, b: Float<S>) -> Float<S> {
    let b_scale = fitting_scale(b, 12);
    let a_scale = fitting_scale(a, 23);
    quotient(a * a_scale, (b * b_scale).round()) * (b_scale * inverse_scale(a_scale))
}
