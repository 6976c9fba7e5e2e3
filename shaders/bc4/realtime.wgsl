// One channel in one pass: levels between the extremes, then least-squares endpoints for them.

fn fit_channel(values: Plane, top: f32, both_modes: bool) -> ChannelFit {
    let cover = covering_span(lowest(values), highest(values), top);
    let levels = span_levels(values, cover, 7.0, top);
    return ChannelFit(refit_span(values, splat(1.0), levels, cover, 7.0, top), 7.0, pack_triples(levels), 0.0);
}
