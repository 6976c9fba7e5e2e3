// From a single channel's endpoints to levels, and from levels back to endpoints. Endpoints run
// from 0 to `top`: 255, or 254 in a signed format, where they stand for -127 to 127.

// Two whole endpoints, low <= high.
struct Span {
    low: f32,
    high: f32,
}

// Endpoint units in a source value. 255/256 stands for 254/255, and keeps products exact.
fn endpoint_units(top: f32) -> f32 {
    return (top + 1.0) * (1.0 / 256.0);
}

// The narrowest span that covers the source values from `least` to `most`.
fn covering_span(least: f32, most: f32, top: f32) -> Span {
    let units = endpoint_units(top);
    return Span(floor(least * units), min(ceil(most * units), top));
}

// For each texel, the nearest of the `steps + 1` levels of a span.
fn span_levels(values: Plane, span: Span, steps: f32, top: f32) -> Plane {
    let width = max(span.high - span.low, 1.0);
    let offset = 128.0 * width - 256.0 * steps * span.low;
    return divided_levels(values, steps * (top + 1.0), offset, 256.0 * width, steps);
}

// The least-squares span for the levels of the `kept` texels; the others must have level 0. If the
// levels are all equal, `span` stays.
fn refit_span(values: Plane, kept: Plane, levels: Plane, span: Span, steps: f32, top: f32) -> Span {
    let total = sum(levels);
    let squares = inner(levels, levels);
    let spread = sum(kept) * squares - total * total;
    let quarters = 4.0 * endpoint_units(top);
    let plain = round(inner(values, kept) * quarters);
    let weighted = round(inner(values, levels) * quarters);
    let low = clamp(quotient(plain * squares - weighted * total + 2.0 * spread, max(4.0 * spread, 1.0)), 0.0, top);
    let width = quotient(steps * (weighted - 4.0 * low * total) + 2.0 * squares, max(4.0 * squares, 1.0));
    let is_flat = spread == 0.0;
    return Span(select(low, span.low, is_flat), select(min(low + max(width, 0.0), top), span.high, is_flat));
}
