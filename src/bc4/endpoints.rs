//! From a single channel's endpoints to levels, and from levels back to endpoints.
//!
//! Endpoints run from 0 to `top`. That is 255, or 254 in a signed format, where they stand for -127
//! to 127 and a source value of 255 is worth 254.

use crate::common::*;

/// Two whole endpoints, `low <= high`.
#[derive(Clone, Copy)]
pub(crate) struct Span<S: Simd> {
    pub low: Float<S>,
    pub high: Float<S>,
}

varying!(Span { low, high });

/// Endpoint units in a source value. 255/256 stands for 254/255, and keeps products exact.
fn endpoint_units(top: f32) -> f32 {
    (top + 1.0) / 256.0
}

/// The narrowest span that covers the source values from `least` to `most`.
#[simd]
pub(super) fn covering_span<S: Simd>(least: Float<S>, most: Float<S>, top: f32) -> Span<S> {
    let units = endpoint_units(top);
    Span { low: (least * units).floor(), high: (most * units).ceil().min(top) }
}

/// For each texel, the nearest of the `steps + 1` levels of a span.
#[inline(always)]
pub(super) fn span_levels<S: Simd>(
    values: Plane<S>,
    span: Span<S>,
    steps: f32,
    top: f32,
) -> Plane<S> {
    let width = (span.high - span.low).max(1.0);
    let offset = 128.0 * width - 256.0 * steps * span.low;
    divided_levels(values, steps * (top + 1.0), offset, 256.0 * width, steps)
}

/// The least-squares span for the levels of the `kept` texels; the others must have level 0. The
/// low end is rounded first, and the high end makes up for that. If the levels are all equal, they
/// say nothing about the width, and `span` stays.
#[inline(always)]
pub(super) fn refit_span<S: Simd>(
    values: Plane<S>,
    kept: Plane<S>,
    levels: Plane<S>,
    span: Span<S>,
    steps: f32,
    top: f32,
) -> Span<S> {
    let (total, squares) = (levels.sum(), levels.dot(levels));
    let spread = kept.sum() * squares - total * total;
    let quarters = 4.0 * endpoint_units(top);
    let plain = (values.dot(kept) * quarters).round();
    let weighted = (values.dot(levels) * quarters).round();
    let low = plain * squares - weighted * total + 2.0 * spread;
    let low = quotient(low, (4.0 * spread).max(1.0)).clamp(0.0, top);
    let width = steps * (weighted - 4.0 * low * total) + 2.0 * squares;
    let width = quotient(width, (4.0 * squares).max(1.0));
    spread.eq(0.0).select(span, Span { low, high: (low + width).clamp(low, top) })
}
