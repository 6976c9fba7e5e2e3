// The moments of up to 144 texels. A covariance times their number squared, as 4x4 blocks use, would
// not be exact, so a scatter is the sums of products about the mean.

fn nearest_quotients(a: vec4f, count: f32) -> vec4f {
    return small_quotients(a + floor(count * 0.5), count);
}

// `part / whole` in 256ths, roughly, and no more than all.
fn share(part: f32, whole: f32) -> f32 {
    let scale = fitting_scale(whole, 10u);
    return small_quotient(round(min(part, whole) * scale) * 256.0, round(max(whole, 1.0) * scale));
}

// The sum of products of two values about their means, from the plain sums. It is rounded up, so
// that a channel that varies at all has a variance.
fn centred(products: vec4f, a: vec4f, b: vec4f, count: f32) -> vec4f {
    let a_mean = small_quotients(a, count);
    let b_mean = small_quotients(b, count);
    // `floor` changes no value. It keeps a compiler from multiplying the brackets out.
    let a_rest = floor(a - a_mean * count);
    let b_rest = floor(b - b_mean * count);
    return floor(products - a_mean * b) - a_rest * b_mean - small_quotients(a_rest * b_rest, count);
}

fn scatter(totals: Totals) -> mat4x4f {
    let sums = totals.sums;
    let r = centred(totals.r, sums.rrrr, sums, totals.count);
    let g = centred(totals.g.xxyz, sums.gggg, sums, totals.count).gba;
    let b = centred(totals.b.xxxy, sums.bbbb, sums, totals.count).ba;
    let a = centred(vec4f(totals.a), sums.aaaa, sums, totals.count).a;
    return mat4x4f(r, vec4f(r.y, g), vec4f(r.z, g.y, b), vec4f(r.w, g.z, b.y, a));
}

// What is known of a block before any shape is tried.
struct Whole {
    scatter: mat4x4f,
    // A power of two that forecasts multiply lengths by, so that all blocks fill their bits.
    zoom: f32,
    // The lowest endpoint class that loses nothing.
    full_class: u32,
}

fn survey_whole(totals: Totals) -> Whole {
    let spread = scatter(totals);
    // Its square brings the trace to between 2^19 and 2^21.
    let square = fitting_scale(total(diagonal(spread)), 21u);
    let zoom = bitcast<f32>(((bitcast<u32>(square) + 0x3f800000u) >> 1u) & 0x7f800000u);
    let full_class = select(2u, 0u, is_grey(totals.sums, spread)) + u32(totals.sums.a != 255.0 * TEXELS);
    return Whole(spread, zoom, full_class);
}

// A squared length in code values, as a forecast counts it.
fn zoomed(squared: f32, zoom: f32) -> f32 {
    return clamp(floor(squared * (zoom * zoom)), 0.0, DEAREST);
}

// To a sixteenth.
fn mean_of(sums: vec4f, count: f32) -> vec4f {
    let whole = nearest_quotients(sums, count);
    return whole + nearest_quotients(floor(sums - whole * count) * 16.0, count) * 0.0625;
}

// Reads the zoomed distance from the `mean` along the principal axis.
fn distance_ruler(spread: mat4x4f, mean: vec4f, zoom: f32) -> Ruler {
    let axis = rising_axis(spread, NO_CHANNEL);
    // The half keeps the root from any whole number by far more than a device may be off.
    let size = floor(sqrt(16.0 * dot(axis, axis) + 0.5));
    let unit = nearest_quotients(axis * 1024.0, max(size, 1.0)) * (zoom * (1.0 / 256.0));
    return Ruler(unit, -dot(mean, unit));
}
