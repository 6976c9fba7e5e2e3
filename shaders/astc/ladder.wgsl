// Quantising endpoints and weights. A range's values are symmetric about the middle, so a value is
// a side and a rank, counted from the nearer end.

// The values of one range.
struct Ladder {
    bits: u32,
    radix: u32,
    levels: f32,
    last_rank: f32,
    // Just over 1 / radix.
    per_radix: f32,
    // Ranks for each unit of value.
    density: f32,
    bias: f32,
    step: f32,
    carry: f32,
}

// What an integer sequence stores for each value.
struct Codes {
    low_bits: vec4f,
    digits: vec4f,
}

// Where the quints start in `tables.digit_codes`.
const FIRST_QUINT_CODE = 243u;

fn unpack_ladder(words: vec2u) -> Ladder {
    let bits = words.x & 15u;
    let radix = (words.x >> 4u) & 15u;
    return Ladder(
        bits,
        radix,
        small_float(radix << bits),
        small_float(((radix << bits) - 1u) >> 1u),
        select(select(205.0 / 1024.0, 342.0 / 1024.0, radix == 3u), 1.0, radix == 1u),
        small_float(words.x >> 16u) * (1.0 / 4096.0),
        small_float((words.x >> 8u) & 255u) * (1.0 / 256.0),
        small_float(words.y & 0xffffu) * (1.0 / 64.0),
        small_float(words.y >> 16u) * (1.0 / 64.0) - 2.0,
    );
}

// A number below 2^24. Processors without a GPU convert signed numbers faster.
fn small_float(value: u32) -> f32 {
    return f32(i32(value));
}

// The ranks nearest to `values`, which are in sixteenths and from 0 to 255.
fn color_ranks(values: vec4f, ladder: Ladder) -> vec4f {
    let from_end = min(values, 255.0 - values);
    return min(floor(from_end * ladder.density + ladder.bias), vec4f(ladder.last_rank));
}

// The endpoint values nearest to `values`, which are in sixteenths and from 0 to 255.
fn nearest_colors(values: vec4f, ladder: Ladder) -> vec4f {
    let ranks = color_ranks(values, ladder);
    let from_end = floor(ranks * ladder.step + floor(ranks * ladder.per_radix) * ladder.carry);
    return select(from_end, 255.0 - from_end, values > vec4f(127.5));
}

// The codes for `ranks`, on the side of the middle that `upper` gives.
fn rank_codes(ranks: vec4f, upper: vec4<bool>, ladder: Ladder) -> Codes {
    let in_order = select(ranks, ladder.levels - 1.0 - ranks, upper);
    // With both bits and a digit, the digit is the finest part and the lowest bit is the side.
    let coarse = floor(ranks * ladder.per_radix);
    let low_bits = select(coarse * 2.0 + vec4f(upper), in_order, ladder.radix == 1u);
    let digits = ranks - coarse * small_float(ladder.radix);
    return Codes(select(low_bits, vec4f(0), ladder.bits == 0u), select(digits, in_order, ladder.bits == 0u));
}

fn color_codes(values: vec4f, ladder: Ladder) -> Codes {
    return rank_codes(color_ranks(values, ladder), values > vec4f(127.5), ladder);
}

// The ranks between the middle of a line and either end.
fn reach(ladder: Ladder) -> f32 {
    return round(ladder.density * 2048.0) * (1.0 / 64.0);
}

// Reads where a texel falls on a line with whole endpoints: in ranks of `ladder`, from the middle.
fn position_ruler(line: Line, ladder: Ladder) -> Ruler {
    let span = line.end - line.start;
    let axis = step_axis(span * (ratio(reach(ladder) * 64.0, max(dot(span, span), 1.0)) * (1.0 / 32.0)));
    return Ruler(axis, -0.5 * dot(line.start + line.end, axis));
}

// The ranks of the weights nearest to a row of `positions`. Weights go a row at a time, so that
// little more than one plane is in registers.
fn weight_ranks(positions: vec4f, ladder: Ladder) -> vec4f {
    let distances = min(abs(positions), vec4f(reach(ladder)));
    return min(floor(reach(ladder) + ladder.bias - distances), vec4f(ladder.last_rank));
}

// The places of those weights among the range's sorted values.
fn weight_levels(positions: vec4f, ladder: Ladder) -> vec4f {
    let ranks = weight_ranks(positions, ladder);
    return select(ranks, ladder.levels - 1.0 - ranks, positions > vec4f(0));
}
