// Fitting a line through all 16 texels of a block. The texels vary most along the principal axis
// of their covariance, so spacing levels evenly along it gives good first indices; for fixed
// indices, least squares gives the best endpoints.

// Two endpoints, in code values.
struct Line {
    start: vec4f,
    end: vec4f,
}

// The column of the channel that varies most. Unlike a fixed seed, it is never at right angles to
// the texels' line.
fn widest_column(matrix: mat4x4f) -> vec4f {
    return column_of_largest(matrix, diagonal(matrix));
}

// The column in the place of the first of the largest `keys`.
fn column_of_largest(matrix: mat4x4f, keys: vec4f) -> vec4f {
    let is_widest = keys == vec4f(largest(keys));
    return select(
        select(select(matrix[3], matrix[2], is_widest.z), matrix[1], is_widest.y), matrix[0], is_widest.x);
}

// The principal axis by power iteration, in whole numbers below 2^6. It is zero for a solid block.
fn principal_axis(spread: mat4x4f) -> vec4f {
    let matrix = narrow_matrix(spread, 11u);
    return narrow(matrix * narrow(matrix * widest_column(matrix), 11u), 6u);
}

// The part of `v` at right angles to `axis`, times the square of that axis's length.
fn reject(v: vec4f, axis: vec4f) -> vec4f {
    return v * dot(axis, axis) - axis * dot(v, axis);
}

// For each texel, the nearest of `steps + 1` levels that span its places `along` an axis. steps < 32.
fn spanning_levels(along: Plane, steps: f32) -> Plane {
    let low = lowest(along);
    let scale = quotient(steps * 524288.0, max(highest(along) - low, 16.0)) * (1.0 / 524288.0);
    // `abs_plane` changes no value. It keeps a compiler from multiplying the bracket out.
    return floor_plane(abs_plane(along - splat(low)) * scale + splat(0.5));
}

// A step along a line, cut to 11 bits. Projecting on it costs a texel one product a channel.
fn step_axis(step: vec4f) -> vec4f {
    let scale = fitting_scale(largest(abs(step)) * 65536.0, 27u);
    return round(step * scale) * inverse_scale(scale);
}

// Measures where a texel lies on a line: its projection on `axis`, plus `bias`.
struct Ruler {
    axis: vec4f,
    bias: f32,
}

// For a line with whole endpoints and `steps + 1` evenly spaced levels. Rounded down, it reads the
// nearest level.
fn level_ruler(line: Line, steps: f32) -> Ruler {
    let span = line.end - line.start;
    let length_squared = max(dot(span, span), 1.0);
    let axis = step_axis(span * ratio(steps, length_squared));
    // Measuring from the middle halves the error that cutting the axis makes.
    return Ruler(axis, 0.5 * (steps + 1.0 - dot(line.start + line.end, axis)));
}

fn read_levels(along: Plane, ruler: Ruler, steps: f32) -> Plane {
    return clamp_plane(floor_plane(along + splat(ruler.bias)), 0.0, steps);
}

fn nearest_levels(block: Block, line: Line, steps: f32) -> Plane {
    let ruler = level_ruler(line, steps);
    return read_levels(project(block, ruler.axis), ruler, steps);
}

// The least-squares endpoints for fixed levels from 0 to `steps`, to a sixteenth of a code value
// and not clamped. If all levels are equal, both are the mean. `weighted` is the texels times
// their levels, summed. steps < 32.
fn fit_line(weighted: vec4f, sums: vec4f, levels: Plane, steps: f32) -> Line {
    let total = sum(levels);
    let spread = 16.0 * inner(levels, levels) - total * total;
    let slope = line_slope(16.0 * weighted - total * sums, spread);
    let start = sums - round(slope * (total * (1.0 / 256.0)));
    return Line(start * 0.0625, (start + round(slope * (steps * 0.0625))) * 0.0625);
}

// moment / spread, in 256ths of a code value for each level.
fn line_slope(moment: vec4f, spread: f32) -> vec4f {
    let scale = fitting_scale(largest(abs(moment)), 12u);
    return round(round(moment * scale) * (ratio(256.0, max(spread, 1.0)) * inverse_scale(scale)));
}
