// From a line to weights, and from weights back to a line. Weights count from the middle of the
// line here, so they run from -32 to 32.

// One plane of weights.
struct Weights {
    // Their places among the range's sorted values, a byte each and a row in each lane. A smaller
    // grid is at the top left.
    levels: vec4u,
    // The weight that the decoder gives each texel.
    texels: Plane,
}

// The rows of a plane for three rows of weights, and its columns for three columns.
fn grid_rows(plane: Plane, grid: u32) -> Plane {
    return select_plane(transpose(plane), plane, grid == THREE_ROWS);
}

// The part of a plane that a smaller grid cannot hold, for each of its four lines. The squares add
// up to 562 times the error.
fn grid_misfit(plane: Plane, grid: u32) -> vec4f {
    let rows = grid_rows(plane, grid);
    return (rows[1] - rows[2]) * 16.0 + (rows[3] - rows[0]) * 5.0;
}

// The grid whose infill is nearest to a plane of whole numbers. Its last line is there twice.
fn shrink(plane: Plane, grid: u32) -> Plane {
    let rows = grid_rows(plane, grid);
    let shift = round(grid_misfit(plane, grid) * (9.0 / 1024.0));
    let middle = round((rows[1] + rows[2]) * (47.0 / 64.0) - (rows[0] + rows[3]) * (15.0 / 64.0));
    return grid_rows(Plane(rows[0] + shift, middle, rows[3] - shift, rows[3] - shift), grid);
}

// The decoder's interpolation of a smaller grid.
fn infill(weights: Plane, grid: u32) -> Plane {
    let rows = grid_rows(weights, grid);
    let middle = rows[1] * (11.0 / 16.0) + 0.5;
    let second = floor(rows[0] * (5.0 / 16.0) + middle);
    return grid_rows(Plane(rows[0], second, floor(rows[2] * (5.0 / 16.0) + middle), rows[2]), grid);
}

struct WeightRow {
    levels: u32,
    weights: vec4f,
}

fn nearest_row(positions: vec4f, ladder: Ladder) -> WeightRow {
    let lower = floor(weight_ranks(positions, ladder) * ladder.step - 32.0);
    return WeightRow(pack_bytes(weight_levels(positions, ladder)), select(lower, -lower, positions > vec4f(0)));
}

// The weights nearest to `positions`, which are on the mode's grid.
fn nearest_weights(positions: Plane, mode: Mode) -> Weights {
    let a = nearest_row(positions[0], mode.weights);
    let b = nearest_row(positions[1], mode.weights);
    let c = nearest_row(positions[2], mode.weights);
    let d = nearest_row(positions[3], mode.weights);
    var texels = Plane(a.weights, b.weights, c.weights, d.weights);
    if mode.grid != FULL_GRID {
        texels = infill(texels, mode.grid);
    }
    return Weights(vec4u(a.levels, b.levels, c.levels, d.levels), texels);
}

// Weights that span a subset's values along an axis, which are whole numbers. They leave `spare`
// levels unused at the low and the high end.
fn spanning_weights(values: Plane, members: Plane, mode: Mode, spare: vec2f) -> Plane {
    var along = values;
    if mode.grid != FULL_GRID {
        along = shrink(values, mode.grid);
    }
    along = lifted(along, members);
    let ends = extent(along);
    let span = ends.y - ends.x;
    let scale = quotient((2.0 * reach(mode.weights) - spare.x - spare.y) * 131072.0, max(span, 16.0)) * (1.0 / 131072.0);
    let positions = clamp_plane(along - splat(ends.x), 0.0, span) * scale - splat(reach(mode.weights) - spare.x);
    return nearest_weights(positions, mode).texels;
}

// Where the mode's grid falls on a line with whole endpoints.
fn grid_positions(block: Block, line: Line, mode: Mode) -> Plane {
    let ruler = position_ruler(line, mode.weights);
    var along = project(block, ruler.axis) + splat(ruler.bias);
    if mode.grid != FULL_GRID {
        along = shrink(floor_plane(clamp_plane(along, -32.0, 32.0) * 64.0), mode.grid) * (1.0 / 64.0);
    }
    return along;
}

// The least-squares line for fixed weights, in sixteenths and not clamped. If the weights are all
// equal, both ends are the mean.
fn ideal_line(block: Block, subset: Subset, all_weights: Plane) -> Line {
    let weights = times(all_weights, subset.members);
    let weight_sum = sum(weights);
    let moment = weighted_sums(block, weights) * subset.count - subset.sums * weight_sum;
    let slope = line_slope(moment * 2.0, subset.count * inner(weights, weights) - weight_sum * weight_sum);
    let half_span = clamp(slope, vec4f(-4080), vec4f(4080));
    let centred = subset.sums * 16.0 - round(half_span * (weight_sum * (1.0 / 32.0)));
    let middle = small_quotients(centred + floor(subset.count * 0.5), subset.count);
    return Line((middle - half_span) * 0.0625, (middle + half_span) * 0.0625);
}
