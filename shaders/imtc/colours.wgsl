// The fine colour of the layouts with simple alpha: RGB888 endpoints and 7 or 15 steps.

struct FineColours {
    ends: Line,
    levels: Plane,
}

// Levels that spread the texels over the palette. `insets` moves the lowest and the highest texel
// inwards, in halves of a level.
fn spread_levels(along: Plane, insets: vec2f, steps: f32) -> Plane {
    let coarse = floor_plane(along * 0.25);
    let low = lowest(coarse);
    let range = max(highest(coarse) - low, 1.0);
    let gain = 2.0 * steps - insets.x - insets.y;
    return divided_levels(coarse, gain, (insets.x + 1.0) * range - gain * low, 2.0 * range, steps);
}

// The least-squares endpoints for `levels`, and the nearest levels for those endpoints.
fn refit_fine(block: Block, levels: Plane, steps: f32) -> FineColours {
    let colours = without_alpha(block);
    let line = fit_line(weighted_sums(colours, levels), colour_sums(block), levels, steps);
    let ends = Line(clamp(round(line.start), vec4f(0), vec4f(255)), clamp(round(line.end), vec4f(0), vec4f(255)));
    return FineColours(ends, nearest_levels(colours, ends, steps));
}
