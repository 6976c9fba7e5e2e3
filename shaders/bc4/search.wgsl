// The single-channel search, in both of BC4's modes. Spans on a small grid around the extremes are
// each tried, refitted and tried again, by the error that a decoder gives after rounding.

// The side of the grid of spans. `best`'s grid holds `balanced`'s.
fn grid_side(steps: f32) -> u32 {
    return select(select(1u, 3u, steps == 7.0), 6u, QUALITY == BEST);
}

// 0, -1, 1, -2, 2 and so on. The span between the extremes comes first, and so wins ties.
fn zigzag(position: u32) -> f32 {
    return f32(i32(position >> 1u) ^ -i32(position & 1u));
}

// Each texel's squared error at its level of a span.
fn span_errors(values: Plane, span: Span, levels: Plane, steps: f32, top: f32) -> Plane {
    let divisor = steps * top;
    let offset = 255.0 * steps * span.low + floor(0.5 * divisor);
    let errors = divided_levels(levels, 255.0 * (span.high - span.low), offset, divisor, 255.0) - values;
    return times(errors, errors);
}

// The levels as `ChannelFit` holds them. Texels that are 1 in `extreme` take 0 or 255.
fn stored_levels(values: Plane, levels: Plane, extreme: Plane, steps: f32) -> vec2u {
    let on_span = levels + below(splat(steps - 1.0), levels) * (7.0 - steps);
    let off_span = splat(6.0) - below(values, splat(128.0));
    return pack_triples(on_span + times(off_span - on_span, extreme));
}

// How far each texel is from 0 or 255. With 7 steps those are out of reach.
fn extreme_margins(values: Plane, steps: f32) -> Plane {
    return min_plane(values, splat(255.0) - values) + splat(select(0.0, 256.0, steps == 7.0));
}

// A span's levels and error, where a texel may take 0 or 255 if that is nearer.
struct SpanTrial {
    levels: Plane,
    extreme: Plane,
    error: f32,
}

fn try_span(values: Plane, span: Span, steps: f32, top: f32) -> SpanTrial {
    let levels = span_levels(values, span, steps, top);
    let errors = span_errors(values, span, levels, steps, top);
    let margins = extreme_margins(values, steps);
    let extreme_errors = times(margins, margins);
    return SpanTrial(levels, below(extreme_errors, errors), sum(min_plane(errors, extreme_errors)));
}

// Without `both_modes`, the fit always has 7 steps.
fn fit_channel(values: Plane, top: f32, both_modes: bool) -> ChannelFit {
    var best = ChannelFit(Span(), 7.0, vec2u(0), 1e9);
    let range = highest(values) - lowest(values);
    for (var mode = 0u; mode < 1u + u32(both_modes); mode++) {
        let steps = select(5.0, 7.0, mode == 0u);
        let near_extreme = below(extreme_margins(values, steps) * 24.0, splat(range + 1.0)) * 255.0;
        let most = max(highest(values - near_extreme), 0.0);
        let least = min(lowest(values + near_extreme), most);
        let cover = covering_span(least, most, top);
        let stride = small_quotient(most - least, 24.0) + 1.0;

        let side = grid_side(steps);
        var point = vec2u(0);
        while point.y < side && best.error > 0.0 {
            let low = clamp(cover.low + zigzag(point.x) * stride, 0.0, top);
            let span = Span(low, clamp(cover.high - zigzag(point.y) * stride, low, top));
            let trial = try_span(values, span, steps, top);
            if trial.error < best.error {
                best = ChannelFit(span, steps, vec2u(0), trial.error);
            }
            let kept = splat(1.0) - trial.extreme;
            let refitted = refit_span(values, kept, times(trial.levels, kept), span, steps, top);
            let error = try_span(values, refitted, steps, top).error;
            if error < best.error {
                best = ChannelFit(refitted, steps, vec2u(0), error);
            }
            point = select(vec2u(point.x + 1u, point.y), vec2u(0u, point.y + 1u), point.x + 1u == side);
        }
    }
    let winner = try_span(values, best.span, best.steps, top);
    best.levels = stored_levels(values, winner.levels, winner.extreme, best.steps);
    return best;
}
