// ASTC at `balanced` and `best`: forecast many modes, fit the likeliest, and keep the one with the
// least error as decoded.

// Whether the texels stray from their principal axis. If they do not, they can still gain from
// finer weights on two halves of it, if it is long.
fn may_gain_by_splitting(survey: Survey) -> bool {
    return (survey.left.all_channels > 16.0 * 4.0) | (total(diagonal(survey.spread)) > 16.0 * 128.0);
}

fn survey_block(sums: vec4f, spread: mat4x4f, settings: Settings) -> Survey {
    let grey = is_grey(sums, spread);
    // Written in the constructor, this would be an int in Metal, which C++ refuses to narrow.
    let exact_alpha = is_cutout(sums, spread) | (sums.a == 0.0);
    let judge = Judge(settings.srgb != 0u, exact_alpha, grey);
    return Survey(sums, spread, residuals(spread), judge, select(2u, 0u, grey) + u32(sums.a != 4080.0));
}

fn encode_block(block: Block, settings: Settings) -> vec4u {
    let sums = channel_sums(block);
    let spread = covariance(block, sums);
    if largest(diagonal(spread)) == 0.0 {
        return void_extent(sums * 0.0625);
    }
    let survey = survey_block(sums, spread, settings);
    let modes = list_whole_modes(block, survey);
    var patterns = EMPTY_SHORTLIST;
    // Ranking before any fit frees the registers that hold the survey.
    if may_gain_by_splitting(survey) {
        patterns = rank_patterns(block, survey);
    }
    var best = fit_whole(block, survey, modes);
    if best.error > GOOD_ENOUGH {
        best = try_splits(best, block, survey, patterns);
    }
    if REFINES {
        best = refine(block, best, survey.judge);
    }
    return pack_block(best);
}
