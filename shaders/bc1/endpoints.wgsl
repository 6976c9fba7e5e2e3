// From levels to RGB565 endpoints, and from endpoints back to levels. One endpoint is rounded and
// the other is fitted again to make up for it, which also gives a solid colour its best pair.

// The largest value of each field of RGB565.
const TOP_565 = vec4f(31, 63, 31, 0);

// Eighths of a step of RGB565 in one code value.
const EIGHTHS_565 = vec4f(249.0 / 256.0, 253.0 / 128.0, 249.0 / 256.0, 0.0);

// RGB565 endpoints, and two bits of level for each texel.
struct ColourFit {
    ends: Line,
    levels: u32,
    // The squared error. The one-pass fit does not measure it, and gives 0.
    error: f32,
}

// All that least squares needs to know about the texels and their levels.
struct LevelMoments {
    steps: f32,
    count: f32,
    // The sum of the levels, and of their squares.
    total: f32,
    squares: f32,
    // The sum of the colours, and of the colours times the levels, in eighths of a step of RGB565.
    colours: vec4f,
    weighted: vec4f,
}

// `weighted` is the texels times their levels, summed. Those that are left out of `count` and `sums`
// must have level 0.
fn level_moments(weighted: vec4f, sums: vec4f, count: f32, levels: Plane, steps: f32) -> LevelMoments {
    return LevelMoments(
        steps, count, sum(levels), inner(levels, levels), round(sums * EIGHTHS_565), round(weighted * EIGHTHS_565));
}

// The least-squares first endpoint plus `eighths / 8`, rounded down and not clamped. If all levels
// are equal, the mean stands for it.
fn fit_start(m: LevelMoments, eighths: f32) -> vec4f {
    let is_flat = m.count * m.squares == m.total * m.total;
    let total = select(m.total, 0.0, is_flat);
    let squares = select(m.squares, 1.0, is_flat);
    let spread = m.count * squares - total * total;
    return vec4f(small_quotients(m.colours * squares - m.weighted * total + spread * eighths, 8.0 * spread).rgb, 0.0);
}

// The best second endpoint to go with `start`.
fn fit_end(m: LevelMoments, start: vec4f) -> vec4f {
    let squares = max(m.squares, 1.0);
    let rest = (m.weighted - start * (8.0 * m.total)) * m.steps;
    let end = start + small_quotients(rest + 4.0 * squares, 8.0 * squares);
    return vec4f(clamp(end, vec4f(0), TOP_565).rgb, 0.0);
}

// A colour's level is its projection on `axis`, times the steps, plus `offset`, over `reach`.
struct PaletteRuler {
    axis: vec4f,
    offset: f32,
    reach: f32,
}

fn palette_ruler(ends: Line, steps: f32) -> PaletteRuler {
    // In sixteenths of a code value: whole ones would misplace levels that are only 1.35 apart.
    let sixteenths = vec4f(1053.0 / 8.0, 259.0 / 4.0, 1053.0 / 8.0, 0.0);
    let start = round(ends.start * sixteenths);
    let span = round(ends.end * sixteenths) - start;
    let axis = round(span * 0.0625);
    let reach = max(round(dot(span, axis) * 0.0625), 1.0);
    return PaletteRuler(axis, floor(0.5 * reach - dot(start, axis) * (steps * 0.0625)), reach);
}

// For each texel, the level of the nearest colour between two RGB565 endpoints.
fn palette_levels(block: Block, ends: Line, steps: f32) -> Plane {
    let ruler = palette_ruler(ends, steps);
    return divided_levels(project_colours(block, ruler.axis), steps, ruler.offset, ruler.reach, steps);
}

fn project_colours(block: Block, axis: vec4f) -> Plane {
    return block.r * axis.r + block.g * axis.g + block.b * axis.b;
}

// Where each texel lies along the principal axis of the colours. A code value is 32 to 110 units.
fn positions_on_axis(block: Block) -> Plane {
    return project_colours(block, principal_axis(covariance(without_alpha(block), colour_sums(block))));
}

fn colour_sums(block: Block) -> vec4f {
    return vec4f(sum(block.r), sum(block.g), sum(block.b), 0.0);
}

// Levels to start from: inset a little, and only the middle ones where contrast is low.
fn first_levels(along: Plane, steps: f32) -> Plane {
    let low = lowest(along);
    let high = highest(along);
    let range = max(high - low, 1200.0);
    let gain = 2.0 * steps + 1.0;
    let offset = (steps + 1.0) * range - floor(0.5 * gain * (low + high)) - 1.0;
    return divided_levels(along, gain, offset, 2.0 * range, steps);
}
