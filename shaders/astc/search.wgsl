// ASTC at `balanced` and `best`: forecast many modes, fit the likeliest, and keep the one with the
// least error as decoded.

// The squared distance from the principal axis above which a split is tried, in a spread's units.
const OFF_AXIS = 16.0 * 4.0;

fn survey_block(sums: vec4f, spread: mat4x4f, settings: Settings) -> Survey {
    let grey = is_grey(sums, spread);
    let judge = Judge(settings.srgb != 0u, is_cutout(sums, spread) | (sums.a == 0.0), grey);
    return Survey(sums, spread, residuals(spread), judge, select(2u, 0u, grey) + u32(sums.a != 4080.0));
}

fn encode_block(block: Block, settings: Settings) -> vec4u {
    let sums = channel_sums(block);
    let spread = covariance(block, sums);
    if largest(diagonal(spread)) == 0.0 {
        return void_extent(sums * 0.0625);
    }
    let survey = survey_block(sums, spread, settings);
    var best = best_whole(block, survey);
    // Texels that lie on one line can still gain from finer weights on two halves of it.
    if (survey.left.all_channels > OFF_AXIS) | (best.error > GOOD_ENOUGH) {
        best = try_splits(best, block, survey);
    }
    if REFINES {
        best = refine(block, best, survey.judge);
    }
    return pack_block(best);
}
