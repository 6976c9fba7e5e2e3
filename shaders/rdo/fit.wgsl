// Endpoints for given levels, levels for given endpoints, and the error of both. For fixed levels
// the error is a quadratic in the endpoints, so a few sums stand for the texels.

// Errors are in 64ths of a squared code value.
const ERROR_SHIFT = 6u;
// The error of what may not be chosen. A few of them still add up within a word.
const FORBIDDEN = 1u << 29u;
// The steepest line that is fitted, in 256ths of a code value for each unit of weight.
const STEEPEST = 1040.0;

// Sums over the texels of a part.
struct TexelSums {
    count: f32,
    values: vec4f,
    squares: vec4f,
}

// Sums over the weights that their levels stand for.
struct WeightSums {
    total: f32,
    squares: f32,
    products: vec4f,
}

fn is_signed() -> bool {
    return CHANNELS == 1u && params.is_signed != 0u;
}

fn level_row(nibbles: u32) -> vec4f {
    return vec4f((vec4u(nibbles) >> vec4u(0, 4, 8, 12)) & vec4u(15));
}

fn level_plane(levels: vec2u) -> Plane {
    return Plane(level_row(levels.x), level_row(levels.x >> 16u), level_row(levels.y), level_row(levels.y >> 16u));
}

fn pack_levels(levels: Plane) -> vec2u {
    let rows = pack_rows(levels, 4u);
    return rows.xz | (rows.yw << vec2u(16));
}

fn texel_sums(block: Block, part: Part) -> TexelSums {
    let members = mask_plane(part.mask);
    let own = Block(times(block.r, members), times(block.g, members), times(block.b, members), times(block.a, members));
    let squares = vec4f(inner(own.r, own.r), inner(own.g, own.g), inner(own.b, own.b), inner(own.a, own.a));
    return TexelSums(f32(countOneBits(part.mask)), channel_sums(own), squares);
}

// The levels of other parts' texels must be 0.
fn weight_sums(block: Block, part: Part, levels: Plane) -> WeightSums {
    let weights = floor_plane(levels * (small_quotient(64.0 * f32(FULL_WEIGHT), part.steps) * 0.015625) + splat(0.5));
    // The choice by a constant lets a compiler drop the channels that a format lacks.
    let products = select(vec4f(), weighted_sums(block, weights), vec4u(0, 1, 2, 3) < vec4u(CHANNELS));
    return WeightSums(sum(weights), inner(weights, weights), products);
}

// The squared error of a part before the decoder rounds, and more for a shift of its mean. The terms
// wrap around, but their sum fits a word.
fn error_of(part: Part, texels: TexelSums, weights: WeightSums, ends: vec2u, is_cut_out: bool) -> u32 {
    let start = split_bytes(ends.x);
    let end = split_bytes(ends.y);
    let total = u32(weights.total);
    // In a signed format, an endpoint of 254 is worth a source value of 255.
    let base = start * FULL_WEIGHT + select(vec4u(), (start + end) >> vec4u(3), is_signed());
    let span = end - start;
    let values = vec4u(texels.values) * FULL_WEIGHT;
    let rest = values - base * u32(texels.count);
    let along = vec4u(weights.products) * FULL_WEIGHT - base * total;
    let squares = vec4u(texels.squares) * (FULL_WEIGHT * FULL_WEIGHT) - base * (values + rest)
        + span * (span * u32(weights.squares) - 2u * along);
    let drift = bitcast<vec4u>(bitcast<vec4i>(rest - span * total) >> vec4u(5));
    var errors = (squares >> vec4u(ERROR_SHIFT)) + drift * drift * DRIFT_WEIGHT;
    errors[CHANNELS - 1u] = select(errors[CHANNELS - 1u], FORBIDDEN, is_cut_out & (squares[CHANNELS - 1u] != 0u));
    let own = select(vec4u(), errors, part.channels);
    return min(own.x + own.y + own.z + own.w, FORBIDDEN);
}

// The nearest endpoint to `quarters` of a code value, with the parity of `like`, as it decodes.
fn quantise(quarters: vec4f, part: Part, like: u32) -> vec4f {
    let stride = f32(1u + part.parity_bits);
    let count = vec4f(vec4u(1) << part.bits);
    let top = count - select(1.0, 2.0, is_signed());
    let parity = vec4f((vec4u(like) >> (vec4u(8, 16, 24, 32) - part.bits)) & vec4u(part.parity_bits));
    // 257 / 65536 stands for 1 / 255.
    let place = floor(clamp(quarters, vec4f(), vec4f(1020.0)) * top * 0.25) * (257.0 / 65536.0);
    let index = floor((floor(place * 16.0) * 0.0625 - parity) * inverse_scale(stride) + 0.5);
    let code = clamp(index * stride, vec4f(), count - stride) + parity;
    let unit = vec4f(inverse_scale(count.r), inverse_scale(count.g), inverse_scale(count.b), inverse_scale(count.a));
    return select(vec4f(), floor(code * (256.0 * unit * (1.0 + unit))), part.channels);
}

fn bounded_slope(moment: vec4f, spread: f32) -> vec4f {
    return clamp(line_slope(moment, spread), vec4f(-STEEPEST), vec4f(STEEPEST));
}

// The least-squares endpoints, with the parities of `like`. The start is rounded first, and the end
// makes up for that.
fn refit(part: Part, texels: TexelSums, weights: WeightSums, like: vec2u) -> vec2u {
    let spread = texels.count * weights.squares - weights.total * weights.total;
    let slope = bounded_slope(weights.products * texels.count - texels.values * weights.total, spread);
    let total = texels.values * 4.0 - round(slope * (weights.total * 0.015625));
    let start = quantise(small_quotients(total, max(texels.count, 1.0)), part, like.x);

    let first = select(start, start + round(start * 0.015625) * 0.25, is_signed());
    let span = bounded_slope(round(weights.products - first * weights.total), weights.squares);
    let end = quantise(first * 4.0 + round(span * (f32(FULL_WEIGHT) / 64.0)), part, like.y);
    return vec2u(join_bytes(vec4u(start)), join_bytes(vec4u(end))) | vec2u(select(0u, OPAQUE, part.is_opaque));
}

// The nearest levels between `ends` that the part can store.
fn levels_between(block: Block, part: Part, ends: vec2u) -> Plane {
    let line = Line(vec4f(split_bytes(ends.x)), vec4f(split_bytes(ends.y)));
    let most = mask_plane(part.anchor) * (-0.5 * (part.steps + 1.0)) + splat(part.steps);
    let levels = min_plane(nearest_levels(block, line, part.steps), most);
    return times(levels, mask_plane(select(part.mask, 0u, ends.x == ends.y)));
}
