// BC6H above `realtime`: one region, then the four likeliest partitions. Two regions have coarser
// endpoints, so a fit that turns texels green or magenta is refused even if its error is lower.

// Starting insets of the lowest and the highest texel, in halves of a level, plus 1. Each
// hexadecimal digit is a seed, from the right.
const INSETS = vec2u(0x313021u, 0x331021u);
const SEEDS = select(1u, 6u, QUALITY == BEST);

// A tint that is always allowed, in codes: green about an eighth of a stop from red and blue.
const HARMLESS_TINT = 256.0;

// Above that, two regions may have this many times the tint of one.
const TINT_ALLOWANCE = 1.5;

// Rounds of least squares from each start.
const ROUNDS = 2u;

fn seed_insets(seed: u32) -> vec2f {
    return vec2f((INSETS >> vec2u(4u * seed)) & vec2u(15)) - 1.0;
}

fn encode_block(floats: Block, settings: Settings) -> vec4u {
    let framed = frame_block(floats);
    let block = framed.block;
    let frame = framed.frame;

    // The whole block is measured in the loop too: outside it, a compiler would keep the coarse
    // block in registers for the rest of the kernel.
    var whole = Scatter();
    var leaders = vec4u(NOTHING);
    for (var shape = -1; shape < 32; shape++) {
        let mask = select(tables.partitions[shape & 31], 0xffffu, shape < 0);
        let second = measure_scatter(block, frame, mask_plane(mask));
        if shape < 0 {
            whole = second;
        } else {
            leaders = rank_partition(leaders, u32(shape), whole, second);
        }
    }

    var best = Draft();
    var least = Flaws(UNUSABLE, 0.0);
    let axis = scatter_axis(whole);
    for (var seed = 0u; seed < SEEDS; seed++) {
        var levels = starting_levels(block, splat(1.0), axis, 15.0, frame.blacks != 0u, seed_insets(seed));
        for (var repeat = 0u; repeat < ROUNDS; repeat++) {
            let fit = fit_one_region(block, frame, levels);
            levels = fit.levels;
            let flaws = line_flaws(block, levels, 15.0, splat(0.0), fit.line, fit.line);
            if flaws.error < least.error {
                best.words = pack_one_region(fit);
                least = flaws;
            }
        }
    }

    let tint_limit = max(TINT_ALLOWANCE * least.tint, HARMLESS_TINT * frame.scale);
    // One loop over partitions and seeds, so that no axis waits in registers for the next seed.
    for (var attempt = 0u; attempt < 4u * SEEDS && least.error > 0.0; attempt++) {
        if QUALITY != BEST && is_hopeless(leaders.x, least.error, frame) {
            break;
        }
        let shape = leaders.x & 31u;
        let seed = attempt % SEEDS;
        leaders = select(leaders, leaders.yzwx, seed == SEEDS - 1u);
        let entry = tables.partitions[shape];
        let mask = entry & 0xffffu;
        let second = mask_plane(mask);
        let scatter = measure_scatter(block, frame, second);
        let axis_0 = scatter_axis(scatter_without(whole, scatter));
        let axis_1 = scatter_axis(scatter);
        let blacks = (vec2u(~mask, mask) & vec2u(frame.blacks)) != vec2u(0);
        var levels = mix_regions(
            starting_levels(block, splat(1.0) - second, axis_0, 7.0, blacks.x, seed_insets(seed)),
            starting_levels(block, second, axis_1, 7.0, blacks.y, seed_insets(seed)),
            second,
        );
        for (var repeat = 0u; repeat < ROUNDS; repeat++) {
            let fit = fit_two_regions(block, frame, mask, levels);
            levels = fit.levels;
            if fit.flaws.error < least.error && fit.flaws.tint <= tint_limit {
                best = pack_two_regions(fit, shape, entry);
                least = fit.flaws;
            }
        }
    }
    return place_strays(best);
}
