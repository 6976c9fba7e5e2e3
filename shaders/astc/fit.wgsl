// Fitting one partition in a given mode, and measuring it as a decoder will show it.

// What a block's encodings are held to.
struct Judge {
    srgb: bool,
    // Whether alpha is only 0 and 255, and so has to be exact.
    exact_alpha: bool,
    // Whether the block is grey, and so has to stay grey.
    grey: bool,
}

// More than the error of any block. It marks a fit that must not be used.
const UNUSABLE = 4194304.0;

// One partition, encoded.
struct Fit {
    stored: Stored,
    // The grids of both planes, as rows of five-bit levels. The second is zero where there is none.
    first_rows: vec4u,
    second_rows: vec4u,
    error: f32,
}

// One channel's squared error. A decoder widens the endpoints to 16 bits and interpolates those.
// If it widens by repeating the byte and then keeps the top byte, it `truncates`: dark values round
// down and bright ones up. The sRGB profile widens with a half, and so rounds to nearest, as
// decoding to floats does.
fn channel_error(values: Plane, members: Plane, ends: vec2f, weights: Plane, truncates: bool) -> f32 {
    let gain = select(1.0 / 64.0, 257.0 / 16384.0, truncates);
    let middle = (ends.x + ends.y) * (32.0 * gain) + select(0.5, 1.0 / 512.0, truncates);
    let difference = floor_plane(weights * ((ends.y - ends.x) * gain) + splat(middle)) - values;
    return inner(times(difference, members), difference);
}

fn judged_error(values: Plane, members: Plane, ends: vec2f, weights: Plane, judge: Judge) -> f32 {
    let error = channel_error(values, members, ends, weights, !judge.srgb);
    if REFINES {
        return 0.5 * (error + channel_error(values, members, ends, weights, false));
    }
    return error;
}

fn lone_line(line: Line, channel: u32) -> Line {
    let own = only_channel(channel);
    return Line(vec4f(dot(line.start, own), 0, 0, 0), vec4f(dot(line.end, own), 0, 0, 0));
}

fn level_rows(levels: Plane) -> vec4u {
    return small_integers(vec4f(1, 32, 1024, 32768) * levels);
}

// The weights for stored endpoints, and their error.
fn weigh(block: Block, subset: Subset, stored: Stored, mode: Mode, judge: Judge) -> Fit {
    let line = decode_endpoints(stored);
    let own = only_channel(mode.channel);
    let first = nearest_weights(grid_positions(block, Line(line.start * (1.0 - own), line.end * (1.0 - own)), mode), mode);
    let first_rows = level_rows(times(first.levels, subset.members));
    var errors = vec4f(
        judged_error(block.r, subset.members, vec2f(line.start.r, line.end.r), first.texels, judge),
        judged_error(block.g, subset.members, vec2f(line.start.g, line.end.g), first.texels, judge),
        judged_error(block.b, subset.members, vec2f(line.start.b, line.end.b), first.texels, judge),
        judged_error(block.a, subset.members, vec2f(line.start.a, line.end.a), first.texels, judge),
    );
    var second_rows = vec4u(0);
    if mode.channel != NO_CHANNEL {
        let values = channel_plane(block, mode.channel);
        let apart = lone_line(line, mode.channel);
        let second = nearest_weights(grid_positions(lone_channel(values), apart, mode), mode);
        let error = judged_error(values, splat(1.0), vec2f(apart.start.x, apart.end.x), second.texels, judge);
        errors = select(errors, vec4f(error), own == vec4f(1));
        second_rows = level_rows(second.levels);
    }
    // With any other ends, alpha could be right for one decoder's rounding and not another's.
    let keeps_alpha = (errors.a == 0.0) & all(abs(vec2f(line.start.a, line.end.a) - 127.5) == vec2f(127.5));
    return Fit(stored, first_rows, second_rows, select(total(errors), UNUSABLE, judge.exact_alpha & !keeps_alpha));
}

// Weights that span the texels along `axis`, and then the least-squares line for those.
fn ideal_endpoints(block: Block, subset: Subset, axis: vec4f, mode: Mode) -> Line {
    var line = ideal_line(block, subset, spanning_weights(project(block, axis), subset.members, mode));
    if mode.channel != NO_CHANNEL {
        let own = only_channel(mode.channel);
        let values = channel_plane(block, mode.channel);
        let weights = spanning_weights(values * 64.0, splat(1.0), mode);
        let apart = ideal_line(lone_channel(values), whole_block(vec4f(dot(subset.sums, own), 0, 0, 0)), weights);
        line = Line(select(line.start, apart.start.xxxx, own == vec4f(1)), select(line.end, apart.end.xxxx, own == vec4f(1)));
    }
    return line;
}

fn fit_subset(block: Block, subset: Subset, axis: vec4f, endpoint_class: u32, mode: Mode, judge: Judge) -> Fit {
    let line = ideal_endpoints(block, subset, axis, mode);
    let endpoint_mode = plain_endpoint_mode(endpoint_class, is_opaque(subset));
    return weigh(block, subset, store_endpoints(line, endpoint_mode, mode.matched, mode.colors), mode, judge);
}
