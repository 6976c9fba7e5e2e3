// Fitting one mode: weights for the lines, then the least-squares lines for those weights, in turns.

// How far above the best error a first round may end, in sixteenths, for a second to follow.
const FIRST_ROUND_SLACK = 20u;

// Above the error of any block.
const UNFITTED = 0x40000000u;

// A whole block, encoded but not yet packed.
struct Candidate {
    subject: Subject,
    recipe: Recipe,
    ends: Ends,
    matched: bool,
    levels: vec4u,
    // Whether the stored line runs the other way, so that each level stands for its mirror image.
    is_mirrored: bool,
    // In sixteenths.
    error: u32,
}

// Whether `error` is above so many sixteenths of `bound`.
fn exceeds(error: u32, bound: u32, sixteenths_of_it: u32) -> bool {
    return error > (bound >> 4u) * sixteenths_of_it;
}

// The weights of all planes.
struct FittedWeights {
    levels: vec4u,
    tally: Tally,
}

fn fit_weights(texels: Texels, shape: Shape, recipe: Recipe, aim: Aim) -> FittedWeights {
    let size = recipe_grid(recipe);
    var weighed = FittedWeights();
    var plane = 0u;
    loop {
        let waves = plane_waves(shape, plane);
        let columns = fit_columns(texels, waves, aim_rulers(aim, vec4f(is_channel(shape.channel) == vec4(plane == 1u))), size.x);
        let weights = round_weights(columns, size, unpack_ladder(tables.weight_ladders[recipe & 15u]), plane, plane_count(shape));
        weighed = FittedWeights(weighed.levels | weights.levels, with_first_line(tally_plane(texels, waves, weights.grid, size), weighed.tally));
        continuing {
            plane++;
            break if plane == plane_count(shape);
        }
    }
    return weighed;
}

// The endpoints of all partitions, and the lines that they decode to.
struct FittedEnds {
    ends: Ends,
    aim: Aim,
    is_mirrored: bool,
    error: u32,
}

fn fit_endpoints(totals: Totals, shape: Shape, briefs: Briefs, tally: Tally, recipe: Recipe, modes: vec3u, matched: bool) -> FittedEnds {
    var fitted = FittedEnds();
    var errors = 256u * vec4u(vec4f(totals.r.x, totals.g.x, totals.b.x, totals.a));
    var index = 0u;
    loop {
        let sums = partition_sums(briefs, tally, index, shape.channel);
        let ideal = ideal_line(sums);
        let stored = store_endpoints(ideal, of_partition(modes, index), matched, unpack_ladder(tables.color_ladders[(recipe >> 4u) & 31u]));
        let line = decode_endpoints(unpack_stored(stored));
        fitted.is_mirrored = (shape.partitions == 1u) & (dot(line.end - line.start, round(ideal.end - ideal.start)) < 0.0);
        fitted.ends = with_partition(fitted.ends, stored);
        fitted.aim = with_line(fitted.aim, line, is_partition(index) | vec3(shape.partitions == 1u));
        errors += error_terms(sums, select_line(line, Line(line.end, line.start), fitted.is_mirrored));
        continuing {
            index++;
            break if index == shape.partitions;
        }
    }
    fitted.error = dot(errors >> vec4u(4), vec4u(1));
    return fitted;
}

// The best candidate so far, and the least error of the mode that was tried last.
struct Outcome {
    best: Candidate,
    error: u32,
}

// The rounds end early if they stay far above the error `so_far`.
fn fit_mode(so_far: Candidate, texels: Texels, subject: Subject, shape: Shape, briefs: Briefs, first: Aim, recipe: Recipe, modes: vec3u, matched: bool, most_rounds: u32) -> Outcome {
    var outcome = Outcome(so_far, UNFITTED);
    var aim = first;
    var rounds = 0u;
    loop {
        let weighed = fit_weights(texels, shape, recipe, aim);
        let fitted = fit_endpoints(texels.totals, shape, briefs, weighed.tally, recipe, modes, matched);
        if fitted.error < outcome.best.error {
            outcome.best = Candidate(subject, recipe, fitted.ends, matched, weighed.levels, fitted.is_mirrored, fitted.error);
        }
        let is_stuck = fitted.error >= outcome.error;
        outcome.error = min(outcome.error, fitted.error);
        aim = fitted.aim;
        rounds++;
        if is_stuck | (rounds == most_rounds) | exceeds(fitted.error, so_far.error, select(16u, FIRST_ROUND_SLACK, rounds == 1u)) {
            break;
        }
    }
    return outcome;
}
