// Fitting one region's line, and storing its endpoints at a mode's precision. An endpoint has three
// forms: working units, the 16-bit wide value that a decoder interpolates, and the top bits of
// that, which a block stores.

// How far outside the block's range a fitted endpoint may lie, in working units.
const ENDPOINT_LIMIT = vec3f(1152);

// The steepest fit, in quarters of a working unit for each level.
const SLOPE_LIMIT = vec3f(1400);

// The most that a texel's squared error counts for, so that the block's is exact.
const ERROR_LIMIT = vec4f(1048576);

const LARGEST_WIDE = select(65535.0, 32767.0, IS_SIGNED);

// A `Line` without alpha.
struct Ends {
    start: vec3f,
    end: vec3f,
}

// A set of texels and the sums that least squares needs of them.
struct Region {
    steps: f32,
    // Whether it holds a black texel. Its first endpoint is then black.
    has_black: bool,
    count: f32,
    // The sum of the levels, and of their squares.
    total: f32,
    squares: f32,
    // The sum of the colours, and of the colours times the levels.
    colours: vec3f,
    weighted: vec3f,
}

fn channel_products(block: Block, weights: Plane) -> vec3f {
    return vec3f(inner(block.r, weights), inner(block.g, weights), inner(block.b, weights));
}

fn quotients(a: vec3f, b: f32) -> vec3f {
    return vec3f(quotient(a.x, b), quotient(a.y, b), quotient(a.z, b));
}

// The region of the texels that are 1 in `members`.
fn measure_region(block: Block, members: Plane, levels: Plane, steps: f32, has_black: bool) -> Region {
    let own = times(levels, members);
    return Region(
        steps, has_black, sum(members), sum(own), inner(own, own),
        channel_products(block, members), channel_products(block, own));
}

// `has_black` stays that of `whole`.
fn region_without(whole: Region, part: Region) -> Region {
    return Region(
        whole.steps, whole.has_black, whole.count - part.count, whole.total - part.total,
        whole.squares - part.squares, whole.colours - part.colours, whole.weighted - part.weighted);
}

// Levels along `axis` that span the `members`. `insets` moves the lowest and the highest texel
// inwards, in halves of a level. Beside black, the axis is turned to run from dark to bright.
fn starting_levels(block: Block, members: Plane, axis: vec4f, steps: f32, has_black: bool, insets: vec2f) -> Plane {
    let turned = select(axis, abs(axis), has_black) * (1.0 / 16.0);
    let along = floor_plane(block.r * turned.r + block.g * turned.g + block.b * turned.b);
    let outside = (splat(1.0) - members) * 65536.0;
    let low = lowest(along + outside);
    let range = max(highest(along - outside) - low, 1.0);
    let gain = 2.0 * steps - insets.x - insets.y;
    return divided_levels(along, gain, (insets.x + 1.0) * range - gain * low, 2.0 * range, steps);
}

// The least-squares first endpoint, in working units.
fn fit_first(region: Region, frame: Frame) -> vec3f {
    let spread = max(region.count * region.squares - region.total * region.total, 1.0);
    let moment = (region.weighted * region.count - region.colours * region.total) * 4.0 + floor(0.5 * spread);
    // In quarters of a working unit for each level.
    let slope = clamp(quotients(moment, spread), -SLOPE_LIMIT, SLOPE_LIMIT);
    let quarters = region.colours * 4.0 - slope * region.total + 2.0 * region.count;
    let first = clamp(small_quotients(quarters.rgbb, 4.0 * region.count).rgb, -ENDPOINT_LIMIT, ENDPOINT_LIMIT);
    return select(first, to_working_units(frame, vec3f(0)), region.has_black);
}

// The best second endpoint to go with `first`, in working units.
fn fit_second(region: Region, first: vec3f) -> vec3f {
    let squares = max(region.squares, 1.0);
    let rest = (region.weighted - first * region.total) * region.steps + floor(0.5 * squares);
    return clamp(first + quotients(rest, squares), -ENDPOINT_LIMIT, ENDPOINT_LIMIT);
}

// The wide value nearest to 0 that gives the code of `endpoint`.
fn widen(frame: Frame, endpoint: vec3f) -> vec3f {
    let least = vec3f(select(0.0, -LARGEST_CODE, IS_SIGNED));
    let codes = clamp(endpoint * inverse_scale(frame.scale) + frame.centre, least, vec3f(LARGEST_CODE));
    return with_signs(wide_sizes(abs(codes)), codes);
}

// The first endpoint as a wide value. Working units are too coarse to tell black from nearly black.
fn widen_first(region: Region, frame: Frame, first: vec3f) -> vec3f {
    return select(widen(frame, first), vec3f(0), region.has_black);
}

fn with_signs(sizes: vec3f, signs: vec3f) -> vec3f {
    return select(sizes, -sizes, vec3(IS_SIGNED) & (signs < vec3f(0)));
}

// Wide values in one step of a stored endpoint with this many bits.
fn stored_step(bits: u32) -> f32 {
    return f32(1u << (16u - bits));
}

// A wide value in the last step that decodes within `room`. A step decodes to its middle, but the
// last of the range to its top.
fn last_within(room: vec3f, step: f32) -> vec3f {
    return room - select(vec3f(floor(0.5 * step)), vec3f(step), room > vec3f(LARGEST_WIDE - step));
}

// The step that holds `wide`, or the nearest that decodes within the frame's headrooms.
fn store(frame: Frame, wide: vec3f, bits: u32) -> vec3f {
    let step = stored_step(bits);
    let above = vec3f(select(frame.headrooms, frame.headrooms & vec3u(0xffff), IS_SIGNED));
    let below = vec3f(frame.headrooms >> vec3u(16));
    let raised = select(wide, max(wide, -last_within(below, step)), IS_SIGNED);
    return trunc(min(raised, last_within(above, step)) * inverse_scale(step));
}

// What a stored endpoint decodes to, in working units: the middle of its step, but for the ends of
// the range.
fn restore(frame: Frame, stored: vec3f, bits: u32) -> vec3f {
    let step = stored_step(bits);
    let top = vec3f(LARGEST_WIDE);
    let bottom = abs(stored) * step;
    let middle = select(bottom + floor(0.5 * step), vec3f(0), bottom == vec3f(0));
    let wide = select(middle, top, bottom > top - step);
    return to_working_units(frame, with_signs(floor(wide * select(31.0 / 64.0, 31.0 / 32.0, IS_SIGNED)), stored));
}

// For each texel, the nearest level on a line in working units.
fn line_levels(block: Block, line: Ends, steps: f32) -> Plane {
    let span = line.end - line.start;
    let axis = narrow(span.rgbb, 7u).rgb * (1.0 / 32.0);
    let reach = max(floor(dot(span, axis) + 0.5), 1.0);
    let along = splat(0.5 - dot(line.start, axis)) + block.r * axis.r + block.g * axis.g + block.b * axis.b;
    return divided_levels(floor_plane(along), steps, floor(0.5 * reach), reach, steps);
}

// How a fit differs from the texels, in working units.
struct Flaws {
    // The squared error.
    error: f32,
    // The largest shift towards green or magenta: twice green's error less red's and blue's.
    tint: f32,
}

// The second line holds the texels that are 1 in `second`, and the first line the others.
fn row_flaws(flaws: Flaws, row: mat3x4f, levels: vec4f, steps: f32, second: vec4f, line_0: Ends, line_1: Ends) -> Flaws {
    // A decoder takes each level's share of the second endpoint in 64ths.
    let weights = floor(levels * select(4369.0 / 1024.0, 9362.0 / 1024.0, steps == 7.0) + 0.5) * (1.0 / 64.0);
    let base = line_0.start + 0.5;
    let span = line_0.end - line_0.start;
    let base_change = line_1.start - line_0.start;
    let span_change = line_1.end - line_1.start - span;
    let r = floor(weights * (span.r + second * span_change.r) + (base.r + second * base_change.r)) - row[0];
    let g = floor(weights * (span.g + second * span_change.g) + (base.g + second * base_change.g)) - row[1];
    let b = floor(weights * (span.b + second * span_change.b) + (base.b + second * base_change.b)) - row[2];
    return Flaws(
        flaws.error + dot(min(r * r + g * g + b * b, ERROR_LIMIT), vec4f(1)),
        max(flaws.tint, largest(abs(g * 2.0 - r - b))),
    );
}

// Going row by row keeps few values in registers.
fn line_flaws(block: Block, levels: Plane, steps: f32, second: Plane, a: Ends, b: Ends) -> Flaws {
    var flaws = row_flaws(Flaws(), mat3x4f(block.r[0], block.g[0], block.b[0]), levels[0], steps, second[0], a, b);
    flaws = row_flaws(flaws, mat3x4f(block.r[1], block.g[1], block.b[1]), levels[1], steps, second[1], a, b);
    flaws = row_flaws(flaws, mat3x4f(block.r[2], block.g[2], block.b[2]), levels[2], steps, second[2], a, b);
    return row_flaws(flaws, mat3x4f(block.r[3], block.g[3], block.b[3]), levels[3], steps, second[3], a, b);
}

fn mix_regions(in_first: Plane, in_second: Plane, second: Plane) -> Plane {
    return in_first + times(in_second - in_first, second);
}
