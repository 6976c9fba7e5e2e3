// The colour search: alternate least squares and nearest levels, from several starting points.

// Where the lowest and the highest texel start, in twelfths of the way from the first endpoint to
// the second, plus 1. Each hexadecimal digit is a seed, from the right.
const SEEDS_LOWEST = 0x8155140u;
const SEEDS_HIGHEST = 0xd659deau;

// How many seeds, and how many splits from the cluster fit, follow the first levels.
const COLOUR_SEEDS = array(0u, 2u, 7u)[QUALITY];
const COLOUR_SPLITS = array(0u, 0u, 4u)[QUALITY];
const COLOUR_ROUNDS = array(1u, 2u, 2u)[QUALITY];

fn seed_levels(along: Plane, seed: u32, steps: f32) -> Plane {
    let at = vec2f((vec2u(SEEDS_LOWEST, SEEDS_HIGHEST) >> vec2u(4u * seed)) & vec2u(15)) - 1.0;
    let coarse = floor_plane(along * 0.25);
    let low = lowest(coarse);
    let range = max(highest(coarse) - low, 1.0);
    let gain = (at.y - at.x) * steps;
    let offset = (at.x * steps + 6.0) * range - gain * low;
    return divided_levels(coarse, gain, offset, 12.0 * range, steps);
}

// For each channel, the error of a pair of endpoints at fixed levels, up to a scale and a constant.
fn pair_cost(m: LevelMoments, start: vec4f, end: vec4f) -> vec4f {
    let base = start * m.steps;
    let span = end - start;
    return base * (base * (4.0 * m.count) + span * (8.0 * m.total) - m.colours * m.steps)
        + span * (span * (4.0 * m.squares) - m.weighted * m.steps);
}

// Rounds the first endpoint both ways, and keeps the better pair in each channel.
fn fit_pair(m: LevelMoments) -> Line {
    let under = fit_start(m, 0.0);
    let down = vec4f(clamp(under, vec4f(0), TOP_565).rgb, 0.0);
    let up = vec4f(clamp(under + 1.0, vec4f(0), TOP_565).rgb, 0.0);
    let down_end = fit_end(m, down);
    let up_end = fit_end(m, up);
    let goes_up = pair_cost(m, up, up_end) < pair_cost(m, down, down_end);
    return Line(select(down, up, goes_up), select(down_end, up_end, goes_up));
}

// Each texel's squared error, for the specification's palette rounded to 8 bits.
fn palette_errors(block: Block, ends: Line, levels: Plane, steps: f32) -> Plane {
    // 255 / (31 steps) and 255 / (63 steps), close enough that every colour rounds as it should.
    let unit = select(vec2f(67386, 33159), vec2f(44924, 22105), steps == 3.0).xyx * (1.0 / 16384.0);
    let base = ends.start.rgb * steps * unit + 0.5;
    let step = (ends.end - ends.start).rgb * unit;
    return channel_errors(block.r, levels, base.r, step.r) + channel_errors(block.g, levels, base.g, step.g)
        + channel_errors(block.b, levels, base.b, step.b);
}

fn channel_errors(values: Plane, levels: Plane, base: f32, step: f32) -> Plane {
    let errors = floor_plane(levels * step + splat(base)) - values;
    return times(errors, errors);
}

// 1 for the texels whose packed level is even, and 0 for the others.
fn kept_plane(dropped: u32) -> Plane {
    let rows = vec4u(~dropped) >> vec4u(0, 8, 16, 24);
    const SHIFTS = vec4u(0, 2, 4, 6);
    return Plane(
        vec4f((rows.xxxx >> SHIFTS) & vec4u(1)), vec4f((rows.yyyy >> SHIFTS) & vec4u(1)),
        vec4f((rows.zzzz >> SHIFTS) & vec4u(1)), vec4f((rows.wwww >> SHIFTS) & vec4u(1)));
}

// The block with its dropped texels moved to the mean of the others, where they turn no axis.
fn fill_dropped(block: Block, kept: Plane, sums: vec4f, count: f32) -> Block {
    let mean = small_quotients(sums, count);
    let dropped = splat(1.0) - kept;
    return Block(
        times(block.r, kept) + dropped * mean.r,
        times(block.g, kept) + dropped * mean.g,
        times(block.b, kept) + dropped * mean.b,
        splat(0.0),
    );
}

// The best palette of `steps + 1` colours that the search finds. `dropped` holds packed levels:
// 3 for the texels that are to get that level and count for nothing, and 0 for the others.
fn fit_colours(block: Block, dropped: u32, steps: f32) -> ColourFit {
    let kept = kept_plane(dropped);
    let count = max(sum(kept), 1.0);
    let sums = vec4f(inner(block.r, kept), inner(block.g, kept), inner(block.b, kept), 0.0);
    let along = positions_on_axis(fill_dropped(block, kept, sums, count));
    var order = Order();
    var splits = vec4u(0);
    if COLOUR_SPLITS > 0u {
        order = sort_texels(along, kept, count);
        splits = best_splits(order, count, steps);
    }

    var best = ColourFit(Line(), 0u, 1e9);
    var levels = first_levels(along, steps);
    for (var attempt = 0u; ; attempt++) {
        for (var repeat = 0u; repeat < COLOUR_ROUNDS; repeat++) {
            let own = times(levels, kept);
            let ends = fit_pair(level_moments(weighted_sums(without_alpha(block), own), sums, count, own, steps));
            levels = palette_levels(block, ends, steps);
            let error = inner(palette_errors(block, ends, levels, steps), kept);
            if error < best.error {
                best = ColourFit(ends, pack_pairs(levels) | dropped, error);
            }
        }
        if attempt == COLOUR_SEEDS + COLOUR_SPLITS || best.error == 0.0 {
            break;
        }
        if COLOUR_SPLITS == 0u || attempt < COLOUR_SEEDS {
            levels = seed_levels(along, attempt, steps);
        } else {
            levels = split_levels(order, splits.x);
            splits = splits.yzwx;
        }
    }
    return best;
}

fn fit_four_colours(block: Block) -> ColourFit {
    return fit_colours(block, 0u, 3.0);
}
