// floor((values * gain + offset) / divisor) for whole numbers, clamped to 0 to `steps`.
//
// The arithmetic is not exact, but the result is. The added half keeps the numerator 0.5 from any
// multiple of the divisor; a reciprocal that is 2.5 ULP off and four roundings move it by less
// than 0.43, as long as no term is above 786,432.
fn divided_levels(values: Plane, gain: f32, offset: f32, divisor: f32, steps: f32) -> Plane {
    let inverse = 1.0 / divisor;
    let levels = values * (gain * inverse) + splat((offset + 0.5) * inverse);
    return clamp_plane(floor_plane(levels), 0.0, steps);
}
