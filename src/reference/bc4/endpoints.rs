//! From a single channel's endpoints to levels, and from levels back to endpoints.
//!
//! Endpoints run from 0 to `top`. That is 255, or 254 in a signed format, where they stand for -127
//! to 127 and a source value of 255 is worth 254.

use crate::reference::common::*;

/// Two whole endpoints, `low <= high`.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub low: f32,
    pub high: f32,
}

/// Endpoint units in a source value. 255/256 stands for 254/255, and keeps products exact.
#[inline(always)]
fn endpoint_units(top: f32) -> f32 {
    (top + 1.0) / 256.0
}

/// The narrowest span that covers the source values from `least` to `most`.
#[inline(always)]
pub(crate) fn covering_span(least: f32, most: f32, top: f32) -> Span {
    let units = endpoint_units(top);
    Span { low: (least * units).floor(), high: lesser((most * units).ceil(), top) }
}

/// For each texel, the nearest of the `steps + 1` levels of a span.
#[inline(always)]
pub(crate) fn span_levels(values: Plane, span: Span, steps: f32, top: f32) -> Plane {
    let width = greater(span.high - span.low, 1.0);
    let offset = 128.0 * width - 256.0 * steps * span.low;
    divided_levels(values, steps * (top + 1.0), offset, 256.0 * width, steps)
}

/// The least-squares span for the levels of the `kept` texels; the others must have level 0. The
/// low end is rounded first, and the high end makes up for that. If the levels are all equal, they
/// say nothing about the width, and `span` stays.
#[inline(always)]
pub(crate) fn refit_span(
    values: Plane,
    kept: Plane,
    levels: Plane,
    span: Span,
    steps: f32,
    top: f32,
) -> Span {
    let (total, squares) = (levels.sum(), levels.dot(levels));
    let spread = kept.sum() * squares - total * total;
    if spread == 0.0 {
        return span;
    }
    let quarters = 4.0 * endpoint_units(top);
    let plain = mul(values.dot(kept), quarters).round_ties_even();
    let weighted = mul(values.dot(levels), quarters).round_ties_even();
    let low = quotient(mul(plain, squares) - mul(weighted, total) + 2.0 * spread, 4.0 * spread);
    let low = lesser(greater(low, 0.0), top);
    let width = quotient(steps * (weighted - 4.0 * low * total) + 2.0 * squares, 4.0 * squares);
    Span { low, high: lesser(low + greater(width, 0.0), top) }
}
