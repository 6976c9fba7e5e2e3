// Fitting one line to a part.

struct Fit {
    // The codes of each endpoint, a byte for each channel.
    endpoints: vec2u,
    // Four bits for each texel, and zeros outside the part.
    levels: vec2u,
    error: f32,
}

const LOST_ALPHA = 4194304.0;

fn fit_part(block: Block, traits: Traits, part: Part, rounds: u32, anneal_steps: u32) -> Fit {
    let members = mask_plane(part.mask);
    let count = f32(countOneBits(part.mask));
    let steps = part_steps(part);
    var own = subset_moments(block, members);
    own.count = count;
    let sums = own.sums;
    let axis = principal_axis(keep_channels(subset_spread(own), part.channels));
    var tally = tally_levels(block, first_levels(block, members, axis, steps));

    var best = Fit(vec2u(0), vec2u(0), 4.0 * LOST_ALPHA);
    var current = Line();
    var current_error = best.error;
    var random = join_bytes(vec4u(sums * 0.0625)) ^ part.mask;
    var step = 0u;
    loop {
        let annealing = EFFORT.refines && step >= rounds;
        var codes = fit_endpoints(tally, sums, count, traits, part);
        if annealing && ((step - rounds) & 3u) == 3u {
            codes = nudge(current, traits, part, random);
        }
        let line = decode(codes, part);
        var levels = times(nearest_levels(block, line, steps), members);
        // Packed before measuring, so that the levels need not stay in registers.
        let endpoints = vec2u(join_bytes(vec4u(codes.start)), join_bytes(vec4u(codes.end)));
        let nibbles = pack_nibbles(levels);
        let error = measure(block, traits, part, members, line, levels);

        let improves = !EFFORT.refines || error < best.error;
        if improves {
            best = Fit(endpoints, nibbles, error);
        }
        let steps_left = rounds + anneal_steps - step;
        if improves || (annealing && accepts(error - current_error, best.error, steps_left, anneal_steps, random)) {
            current = codes;
            current_error = error;
        }
        step = select(rounds, step + 1u, improves || annealing);
        if !EFFORT.refines || step >= rounds + anneal_steps || best.error == 0.0 {
            break;
        }
        if step >= rounds {
            random = next_random(random);
            levels = times(nearest_levels(block, stretch(decode(current, part), part, random), steps), members);
        }
        tally = tally_levels(block, levels);
    }
    return put_anchor_low(best, part, members);
}

// Levels that span the part along `axis`, reaching an eighth of a step past its ends.
fn first_levels(block: Block, members: Plane, axis: vec4f, steps: f32) -> Plane {
    const FAR = 262144.0;
    let along = project(block, axis);
    let low = lowest(along - members * FAR) + FAR;
    let high = highest(along + members * FAR) - FAR;
    let scale = quotient((steps + 0.25) * 524288.0, max(high - low, 16.0)) * (1.0 / 524288.0);
    return floor_plane(abs_plane(times(along - splat(low), members)) * scale + splat(0.375));
}

// The endpoints' 8-bit values, and zeros in the channels that the part leaves out.
fn decode(codes: Line, part: Part) -> Line {
    return Line(
        expand(codes.start, part.endpoint_bits) * part.channels, expand(codes.end, part.endpoint_bits) * part.channels);
}

// The squared error of the part, exactly as a decoder will make it.
fn measure(block: Block, traits: Traits, part: Part, members: Plane, line: Line, levels: Plane) -> f32 {
    let weight_step = select(select(4.265625, 9.125, part.index_bits == 3u), 21.25, part.index_bits == 2u);
    let weights = floor_plane(levels * weight_step + splat(0.5));
    let base = line.start + 0.5;
    let slope = (line.end - line.start) * (1.0 / 64.0);
    let errors = part.channels * vec4f(
        channel_error(block.r, members, weights, base.r, slope.r),
        channel_error(block.g, members, weights, base.g, slope.g),
        channel_error(block.b, members, weights, base.b, slope.b),
        channel_error(block.a, members, weights, base.a, slope.a),
    );
    return errors.r + errors.g + errors.b + select(errors.a, LOST_ALPHA, traits.binary_alpha && errors.a > 0.0);
}

fn channel_error(values: Plane, members: Plane, weights: Plane, base: f32, slope: f32) -> f32 {
    let difference = floor_plane(weights * slope + splat(base)) - values;
    return inner(times(difference, difference), members);
}

// Turns the line round if the anchor's level is in its upper half.
fn put_anchor_low(fit: Fit, part: Part, members: Plane) -> Fit {
    let top_bit = 4u * (part.anchor & 7u) + part.index_bits - 1u;
    if ((select(fit.levels.x, fit.levels.y, part.anchor >= 8u) >> top_bit) & 1u) == 0u {
        return fit;
    }
    return Fit(fit.endpoints.yx, fit.levels ^ pack_nibbles(members * part_steps(part)), fit.error);
}

fn pack_nibbles(levels: Plane) -> vec2u {
    let rows = pack_rows(levels, 4u);
    return rows.xz | (rows.yw << vec2u(16));
}
