// Predicting each mode's error from moments, so that only the likeliest are fitted. The error has
// three parts: the texels' distance from any line that the endpoint class can store, their rounding
// to weights along it, and the rounding of its endpoints. Costs are whole sixteenths of a squared
// code value, summed over the texels.

const KEEPS_RUNNERS_UP = WHOLE_FITS * PAIR_TRIES * SPLIT_FITS + TRIPLE_TRIES > 1u;

// What a subset's moments say about each endpoint class, in a lane for each.
struct Outlook {
    // What it costs that the line has to be grey, or go through black.
    detour: vec4f,
    // The cost of rounding the endpoints, for each squared step.
    across: vec4f,
    // Whether the line is short enough for base plus offset.
    is_short: bool,
}

// The three parts of a mode's error, before its ranges are chosen.
struct Demand {
    fixed: f32,
    along: f32,
    across: f32,
}

// A part of the spread of `count` texels, as a cost.
fn to_cost(spread: f32, count: f32) -> f32 {
    let per_texel = small_quotient(4096.0, count) * (1.0 / 256.0);
    return min(floor(leading_bits(max(spread, 0.0)) * per_texel), DEAREST);
}

fn outlook(subset: Subset, spread: mat4x4f, left: Residuals) -> Outlook {
    let count = subset.count;
    let sums = subset.sums;
    let unavoidable = to_cost(left.without_channel.a, count);
    let scaled = to_cost(off_direction(spread, ray(sums, 7u).rgb), count);
    // The mean's squared distance from grey is a third of its channels' squared differences.
    let tints = clamp(sums.rgb - sums.gbr, vec3f(-2047), vec3f(2047));
    let tint = to_cost(leading_bits(dot(tints, tints)) * (85.0 / 256.0), count);
    let grey = to_cost(off_direction(spread, vec3f(64)), count) + tint;

    // Evenly spread texels span the square root of 12 variances.
    let is_short = largest(diagonal(spread)) < 85.0 * count * count;
    let expanded = abs(sums.rg * 2.0 - sums.b - 127.5 * count);
    // Measured costs of a squared step, for 16 texels.
    let luminance = 12.0;
    let alpha = 18.0;
    let scale = 30.0;
    let color = select(36.0, 14.0, max(expanded.x, expanded.y) < 100.0 * count);
    let offset = select(1.0, 0.375, is_short);

    let detour = select(vec4f(2.0 * DEAREST, grey, scaled, 0), vec4f(grey, scaled, 0, 0), is_opaque(subset));
    let across = select(
        vec4f(0, (luminance + alpha) * offset, scale + alpha, (color + alpha) * offset),
        vec4f(luminance, scale, vec2f(color * offset)),
        is_opaque(subset),
    );
    return Outlook(clamp(detour - unavoidable, vec4f(0), vec4f(DEAREST)), across * (count * 0.0625), is_short);
}

// A squared distance that was measured with `axis`, in code values and cut to 12 bits.
fn in_code_values(squared: f32, axis: vec4f) -> f32 {
    return leading_bits(leading_bits(squared) * ratio(1.0, max(dot(axis, axis), 1.0)));
}

// The cost of rounding values along an axis to weights, if there were one step from end to end.
// Texels at either end cost nothing, which in text is most of them.
fn along_cost(values: Plane, axis: vec4f, members: Plane) -> f32 {
    let along = lifted(values, members);
    let ends = extent(along);
    let span = leading_bits(ends.y - ends.x);
    let between = sum(below(abs_plane(along - splat(0.5 * (ends.x + ends.y))), splat(span * (27.0 / 64.0))));
    return min(floor(in_code_values(span * span, axis) * (between * (47.0 / 32.0))), 2.0 * DEAREST);
}

// The cost of a smaller grid, for values `along` an axis.
fn grid_cost(along: Plane, axis: vec4f, grid: u32) -> f32 {
    let misfit = clamp(round(grid_misfit(along, grid) * (1.0 / 256.0)), vec4f(-2047), vec4f(2047));
    // 16 * 256^2 / 562, less a tenth that is off the line and so is counted already.
    return min(floor(in_code_values(dot(misfit, misfit), axis) * 1680.0), 0.5 * DEAREST);
}

// Lists `recipe` with the ranges that divide its bits best. `frame` is its row of the budgets.
fn list_modes(so_far: Shortlist, recipe: Recipe, frame: u32, pairs: u32, demand: Demand) -> Shortlist {
    let along = leading_bits(demand.along + 1.0);
    let across = leading_bits(demand.across);
    let half_octaves = (bitcast<i32>(along) - bitcast<i32>(across)) >> 22u;
    let row = (frame * MOST_PAIRS + pairs - 1u) * RATIOS + u32(clamp(half_octaves, 0, i32(RATIOS) - 1));
    var list = so_far;
    var choice = 0u;
    loop {
        let budget = tables.budgets[row * LISTED_CHOICES + choice];
        let rounding = rounding_cost(along, budget >> 9u) + rounding_cost(across, budget >> 20u);
        list = insert(list, make_key(min(demand.fixed, DEAREST) + rounding, recipe | (budget & 511u)));
        continuing {
            choice++;
            break if is_last(choice, CHOICES);
        }
    }
    return list;
}

// How far above the best error so far a forecast may be, in sixteenths, for it to be followed up.
// A pattern's forecast is rougher than a mode's.
const MODE_SLACK = 24.0;
const PATTERN_SLACK = 128.0;

fn is_promising(key: u32, error: f32, slack: f32) -> bool {
    return key_cost(key) <= leading_bits(error) * slack;
}
