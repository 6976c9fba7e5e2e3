//! Scaling and division that give the same result on every device.

use super::{Lanes, Vec4, greater, mul};

/// The power of two that brings `value`, or 1 if that is more, into [2^(bits-1), 2^bits).
#[inline(always)]
pub(crate) fn fitting_scale(value: f32, bits: u32) -> f32 {
    f32::from_bits(((253 + bits) << 23).wrapping_sub(greater(value, 1.0).to_bits() & 0x7f80_0000))
}

/// `1 / scale` for a power of two.
#[inline(always)]
pub(crate) fn inverse_scale(scale: f32) -> f32 {
    f32::from_bits(0x7f00_0000 - scale.to_bits())
}

/// The direction of `v`, in whole numbers below 2^bits.
#[inline(always)]
pub(crate) fn narrow(v: Vec4, bits: u32) -> Vec4 {
    (v * fitting_scale(v.abs().highest(), bits)).trunc()
}

/// `floor(a / b)` for whole numbers with `b > 0` and `|a / b| < 2^21`. The device's estimate is
/// off by one at most, which the remainder shows.
#[inline(always)]
#[track_caller]
pub(crate) fn quotient(a: f32, b: f32) -> f32 {
    let estimate = (a / b).floor();
    debug_assert!(b > 0.0 && a.fract() == 0.0 && b.fract() == 0.0, "{a} / {b}");
    debug_assert!(estimate.abs() < 2_097_152.0, "{a} / {b} is too large to repair");
    debug_assert!(f64::from(a.abs()) + f64::from(b) <= 16_777_216.0, "{a} / {b} is too wide");
    let rest = a - mul(estimate, b);
    estimate + f32::from(rest >= b) - f32::from(rest < 0.0)
}

/// `floor(a / b)` for whole numbers with `b > 0` and `|a| <= 2^19`. It needs no repair: the added
/// half keeps the ratio further from a whole number than twice the 2.5 ULP that WGSL allows.
#[inline(always)]
#[track_caller]
pub(crate) fn small_quotient(a: f32, b: f32) -> f32 {
    debug_assert!(b > 0.0 && a.fract() == 0.0 && b.fract() == 0.0, "{a} / {b}");
    debug_assert!(a.abs() <= 524_288.0, "{a} is too large to divide without repair");
    ((a + 0.5) / b).floor()
}

#[inline(always)]
pub(crate) fn small_quotients<const N: usize>(a: Lanes<N>, b: f32) -> Lanes<N> {
    Lanes::from_fn(|i| small_quotient(a[i], b))
}

/// `a / b` for whole numbers with `a < 2^12` and `b > 0`, within a thousandth and with at most 12
/// significant bits.
#[inline(always)]
pub(crate) fn ratio(a: f32, b: f32) -> f32 {
    let b_scale = fitting_scale(b, 12);
    let a_scale = fitting_scale(a, 23);
    quotient(a * a_scale, (b * b_scale).round_ties_even()) * (b_scale * inverse_scale(a_scale))
}
