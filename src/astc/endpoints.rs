//! The LDR endpoint modes, and how a decoder reads them.
//!
//! Blue contraction stores red and green as twice their distance from blue, and an offset borrows
//! bits from the base, so each halves the step where the line fits it. The decoder tells blue
//! contraction from the order of the endpoints.

use super::spread::is_descending;
use crate::common::*;

/// An endpoint mode is four times its class, plus one of these or neither.
pub(super) const WITH_OFFSET: u32 = 1;
const WITH_SCALE: u32 = 2;

/// The first two modes: direct luminance, and luminance with an offset that is never negative.
pub(super) const LUMINANCE: u32 = 0;
pub(super) const RISING_LUMINANCE: u32 = LUMINANCE + WITH_OFFSET;

/// The first mode with colour.
const SCALED_RGB: u32 = 4 + WITH_SCALE;

/// A bit for each mode that has alpha.
const MODES_WITH_ALPHA: u32 = 1 << 4 | 1 << 5 | 1 << 10 | 1 << 12 | 1 << 13;

/// An offset has six bits. It runs from minus the first of these to one below it, or in
/// [`RISING_LUMINANCE`] from 0 to the second.
pub(super) const OFFSET_REACH: f32 = 32.0;
pub(super) const RISING_REACH: f32 = 63.0;

/// One partition's endpoint values.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stored<S: Simd> {
    /// The first endpoint, or the base. Luminance is in all three colours.
    pub first: Vec4<S>,
    /// The second endpoint, or the offset. A scale is in all three colours.
    pub second: Vec4<S>,
    pub endpoint_mode: Word<S>,
}

varying!(Stored { first, second, endpoint_mode });

/// The direct or scale mode of a class. With alpha, a class holds one pair less of colour.
#[simd]
pub(super) fn plain_endpoint_mode<S: Simd>(endpoint_class: Word<S>, opaque: Flag<S>) -> Word<S> {
    4 * endpoint_class + (endpoint_class + opaque.to_word()).eq(2).select(WITH_SCALE, 0)
}

#[inline(always)]
pub(super) fn is_luminance<S: Simd>(endpoint_mode: Word<S>) -> Flag<S> {
    endpoint_mode.lt(SCALED_RGB)
}

#[inline(always)]
pub(super) fn has_scale<S: Simd>(endpoint_mode: Word<S>) -> Flag<S> {
    endpoint_mode.has(WITH_SCALE)
}

#[inline(always)]
pub(super) fn has_alpha<S: Simd>(endpoint_mode: Word<S>) -> Flag<S> {
    (1 << endpoint_mode).has(MODES_WITH_ALPHA)
}

#[inline(always)]
pub(super) fn with_alpha<S: Simd>(color: Vec4<S>, alpha: impl Scalar<S>) -> Vec4<S> {
    vec4(color[R], color[G], color[B], alpha)
}

#[inline(always)]
pub(super) fn in_range<S: Simd>(values: Vec4<S>) -> Vec4<S> {
    values.clamp(0.0, 255.0)
}

#[simd]
pub(super) fn modulo<S: Simd>(values: Vec4<S>, period: Float<S>) -> Vec4<S> {
    values - (values * inverse_scale(period)).floor() * period
}

/// How many code values a base spans before its top bits, which the offset's value holds, change.
#[inline(always)]
pub(super) fn base_period<S: Simd>(endpoint_mode: Word<S>) -> Float<S> {
    endpoint_mode.eq(RISING_LUMINANCE).select(64.0, 128.0)
}

/// The two ends of a mode without a scale, before any blue contraction and not clamped.
#[simd]
pub(super) fn raw_endpoints<S: Simd>(stored: &Stored<S>) -> Line<S> {
    let Stored { first, second, endpoint_mode } = *stored;
    let period = base_period(endpoint_mode);
    let field = modulo(second, period);
    let base = (first * (period * (1.0 / 256.0))).floor() + second - field;
    let signed_offset = (field * 0.5).floor() - field.above(63.0) * 64.0;
    let end = base + endpoint_mode.eq(RISING_LUMINANCE).select(field, signed_offset);
    endpoint_mode
        .has(WITH_OFFSET)
        .select(Line { start: base, end }, Line { start: first, end: second })
}

#[simd]
pub(super) fn is_contracted<S: Simd>(raw: Line<S>, endpoint_mode: Word<S>) -> Flag<S> {
    !is_luminance(endpoint_mode) & is_descending(raw)
}

#[simd]
fn blue_contract<S: Simd>(color: Vec4<S>) -> Vec4<S> {
    with_alpha(((color + color[B]) * 0.5).floor(), color[A])
}

#[simd]
pub(super) fn decode_endpoints<S: Simd>(stored: &Stored<S>) -> Line<S> {
    let Stored { first, second, endpoint_mode } = *stored;
    let raw = raw_endpoints(stored);
    let contracted = Line { start: blue_contract(raw.end), end: blue_contract(raw.start) };
    let unscaled = is_contracted(raw, endpoint_mode).select(contracted, raw);
    let dark = (first * (second[R] * (1.0 / 256.0))).floor();
    let scaled = Line { start: with_alpha(dark, first[A]), end: with_alpha(first, second[A]) };
    let line = has_scale(endpoint_mode).select(scaled, unscaled);
    let alphas = has_alpha(endpoint_mode).select(Vector([line.start[A], line.end[A]]), [255.0; 2]);
    Line {
        start: in_range(with_alpha(line.start, alphas[0])),
        end: in_range(with_alpha(line.end, alphas[1])),
    }
}
