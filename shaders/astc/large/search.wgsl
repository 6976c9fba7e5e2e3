// ASTC with blocks of 5x5 and more: for each likely shape, forecast every grid and fit the likeliest.

const KEEPS_RUNNERS_UP = true;
const PAIRS_ROWS = true;

// A pair of constants is the effort for an easy block, and that for a hard one.
fn by_need(efforts: vec2u, is_hard: bool) -> u32 {
    return select(efforts.x, efforts.y, is_hard);
}

// In a drawn block, one texel in so many repeats, or the variance is above this.
const DRAWN_SHARE = 2u;
const DRAWN_VARIANCE = 10000.0;

// Errors grow with the footprint, so thresholds are multiples of this.
const ERROR_UNIT = SIDE * SIDE * (SIDE - 4u);

// How many texels equal the one above them.
fn count_repeats(texels: Texels) -> u32 {
    var repeats = 0u;
    for (var x = 0u; x < SIDE; x++) {
        let column = strip_of(texels, x, true);
        for (var y = 1u; y < SIDE; y++) { // Unrolled.
            repeats += u32(column[y] == column[y - 1u]);
        }
    }
    return repeats;
}

// The error above which a block is hard. A wide search gains little in the noise of a photograph, and
// much in what is drawn, which shows by alpha, contrast or repeated texels.
fn hard_error(texels: Texels, whole: Whole) -> u32 {
    let has_contrast = total(diagonal(whole.scatter)) > DRAWN_VARIANCE * TEXELS;
    let is_drawn = ((whole.full_class & 1u) == 1u) | has_contrast | (count_repeats(texels) * DRAWN_SHARE >= SIDE * (SIDE - 1u));
    return select(UNFITTED, HARD_ERROR * ERROR_UNIT, is_drawn | (((SPARING_SIDES >> SIDE) & 1u) == 0u));
}

// Whether a forecast is within `slack` sixteenths of the best error so far.
fn is_promising(key: u32, error: u32, zoom: f32, slack: u32) -> bool {
    let bound = leading_bits(small_float(min(error >> 4u, 0xffffffu))) * (zoom * zoom * small_float(slack) * 0.0625);
    return (key != NOTHING) & ((error == UNFITTED) | (key_cost(key) <= bound));
}

// The better of `so_far` and the shape's candidates.
fn try_shape(so_far: Candidate, texels: Texels, whole: Whole, subject: Subject, hard: u32) -> Candidate {
    let shape = unpack_shape(subject);
    let lines = survey_lines(texels, whole, shape);
    let detail = measure_detail(texels, shape, lines.rulers);
    let most_fits = select(DIVIDED_FITS, UNDIVIDED_FITS, subject == UNDIVIDED);
    let forecast = forecast_modes(whole, shape, lines, detail, by_need(CHOICES, so_far.error > hard), by_need(most_fits, so_far.error > hard));
    let briefs = brief_lines(lines, detail, whole.zoom);
    var modes = forecast.modes;
    var best = so_far;
    var fits = 0u;
    var start = 0u;
    // Lavapipe would run the body of a `while` once more, with no block active.
    if !is_promising(modes.x, best.error, whole.zoom, by_need(MODE_SLACK, best.error > hard)) {
        return best;
    }
    loop {
        let recipe = modes.x;
        let aim = first_aim(briefs, unpack_ladder(tables.weight_ladders[recipe & 15u]).levels, whole.zoom, start);
        let endpoint_modes = plain_modes(recipe_classes(forecast, recipe), lines.traits);
        let matched = are_matched(endpoint_modes, lines.traits, shape);
        let rounds = by_need(ROUNDS, (best.error > hard) & (best.error != UNFITTED));
        let outcome = fit_mode(best, texels, subject, shape, briefs, aim, recipe, endpoint_modes, matched, rounds);
        best = outcome.best;
        start++;
        if (start >= by_need(STARTS, best.error > hard)) | ((start == 1u) & exceeds(outcome.error, best.error, START_SLACK)) {
            start = 0u;
            modes = vec4u(modes.yzw, NOTHING);
            fits++;
        }
        continuing {
            let is_hard = best.error > hard;
            break if (fits >= by_need(most_fits, is_hard)) | !is_promising(modes.x, best.error, whole.zoom, by_need(MODE_SLACK, is_hard));
        }
    }
    return best;
}

// The share of the variance that two planes of weights are taken to lose.
const PLANES_LOSS = 1.5 * WEIGHT_LOSS;

// Above any residual.
const NO_PLANE = 1073741824.0;

// Channels for a second plane, and patterns, by what they leave off their lines.
fn list_shapes(texels: Texels, whole: Whole, is_hard: bool) -> Shortlist {
    let variances = diagonal(whole.scatter);
    let left = residuals(whole.scatter);
    let loss = floor(leading_bits(zoomed(total(variances), whole.zoom)) * PLANES_LOSS);
    // Only alpha may leave a grey block's plane.
    let may_leave = (variances > vec4f(0)) & (vec4(whole.full_class > 1u) | is_channel(3u));
    var untried = select(vec4f(NO_PLANE), left.without_channel, may_leave);
    var list = EMPTY_SHORTLIST;
    for (var turn = 0u; turn < CHANNELS; turn++) {
        let channel = lowest_channel(untried);
        let residual = of_channel(untried, channel);
        list = with_key(list, select(make_key(zoomed(residual, whole.zoom) + loss, WHOLE + channel), NOTHING, residual == NO_PLANE));
        untried = select(untried, vec4f(NO_PLANE), is_channel(channel));
    }
    var ranked = rank_patterns(texels, whole, left, is_hard);
    for (var turn = 0u; turn < PAIR_TRIES; turn++) {
        list = with_key(list, ranked[0].front.x);
        list = with_key(list, select(NOTHING, ranked[1].front.x, turn < TRIPLE_TRIES));
        ranked = array(without_first(ranked[0]), without_first(ranked[1]));
    }
    return list;
}

fn encode_block(texels: Texels, settings: Settings) -> vec4u {
    let whole = survey_whole(texels.totals);
    if total(diagonal(whole.scatter)) == 0.0 {
        return void_extent(mean_of(texels.totals.sums, TEXELS));
    }
    let hard = hard_error(texels, whole);
    var best = Candidate();
    best.error = UNFITTED;
    var list = Shortlist(vec4u(UNDIVIDED, vec3u(NOTHING)), vec4u(NOTHING));
    var tries = 0u;
    loop {
        best = try_shape(best, texels, whole, list.front.x & (2u * WHOLE - 1u), hard);
        tries++;
        let is_hard = best.error > hard;
        if (tries >= by_need(SHAPES, is_hard)) | (best.error < GOOD_ERROR * ERROR_UNIT) {
            break;
        }
        list = without_first(list);
        if tries == 1u {
            var again = whole;
            if SIDE >= 8u {
                // There are no registers to keep the survey in.
                again = survey_whole(partition_totals(texels, Waves(), 0u));
            }
            list = list_shapes(texels, again, is_hard);
        }
        if !is_promising(list.front.x, best.error, whole.zoom, by_need(SHAPE_SLACK, is_hard)) {
            break;
        }
    }
    return pack_block(best);
}
