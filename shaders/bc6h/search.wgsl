// BC6H above `realtime`: one region, then the four likeliest partitions. Two regions have coarser
// endpoints, so a fit that turns texels green or magenta is refused even if its error is lower.

// Starting insets of the lowest and the highest texel, in halves of a level, plus 1. Each
// hexadecimal digit is a seed, from the right.
const INSETS = vec2u(0x313021u, 0x331021u);
const SEEDS = select(1u, 6u, QUALITY == BEST);

// A tint that is always allowed, in codes: green about an eighth of a stop from red and blue.
const HARMLESS_TINT = 256.0;

fn seed_insets(seed: u32) -> vec2f {
    return vec2f((INSETS >> vec2u(4u * seed)) & vec2u(15)) - 1.0;
}

fn encode_block(floats: Block, settings: Settings) -> vec4u {
    let framed = frame_block(floats);
    let block = framed.block;
    let frame = framed.frame;
    var best = Draft();
    var least = Flaws(UNUSABLE, 0.0);
    for (var seed = 0u; seed < SEEDS; seed++) {
        var levels = one_region_levels(block, frame, seed_insets(seed));
        for (var repeat = 0u; repeat < 2u; repeat++) {
            let fit = fit_one_region(block, frame, levels);
            levels = fit.levels;
            let flaws = line_flaws(block, splat(1.0), fit.line, level_weights(levels, 15.0));
            if flaws.error < least.error {
                best.words = pack_one_region(fit);
                least = flaws;
            }
        }
    }
    if least.error == 0.0 {
        return best.words;
    }

    let tint_limit = max(1.5 * least.tint, HARMLESS_TINT * frame.scale);
    let coarse = coarse_block(block, frame);
    let whole = measure_scatter(coarse, splat(1.0));
    var leaders = rank_partitions(coarse, whole);
    for (var rank = 0u; rank < 4u; rank++) {
        let shape = leaders.x & 31u;
        leaders = leaders.yzwx;
        let entry = tables.partitions[shape];
        let mask = entry & 0xffffu;
        let second = mask_plane(mask);
        let first = splat(1.0) - second;
        let scatter = measure_scatter(coarse, second);
        let axis_0 = scatter_axis(scatter_without(whole, scatter));
        let axis_1 = scatter_axis(scatter);
        let blacks = (vec2u(~mask, mask) & vec2u(frame.blacks)) != vec2u(0);
        for (var seed = 0u; seed < SEEDS; seed++) {
            let insets = seed_insets(seed);
            var levels = times(starting_levels(coarse, first, axis_0, 7.0, blacks.x, insets), first)
                + times(starting_levels(coarse, second, axis_1, 7.0, blacks.y, insets), second);
            for (var repeat = 0u; repeat < 2u; repeat++) {
                let fit = fit_two_regions(block, frame, mask, levels);
                levels = fit.levels;
                if fit.flaws.error < least.error && fit.flaws.tint <= tint_limit {
                    best = pack_two_regions(fit, shape, entry);
                    least = fit.flaws;
                }
            }
        }
    }
    return place_strays(best);
}
