// ASTC with blocks of 5x5 and more: for each likely shape, forecast every grid and fit the likeliest.

const KEEPS_RUNNERS_UP = true;

// A pair of constants is the effort for an easy block, and that for a hard one.
fn by_need(efforts: vec2u, is_hard: bool) -> u32 {
    return select(efforts.x, efforts.y, is_hard);
}

// The error above which a block is hard. A few such blocks hold most of the error of text and sprites.
fn hard_error(whole: Whole) -> u32 {
    let is_translucent = (whole.full_class & 1u) == 1u;
    let has_contrast = total(diagonal(whole.scatter)) > HARD_VARIANCE * TEXELS;
    let error = HARD_ERROR * SIDE * SIDE * (SIDE - 4u);
    return select(select(UNFITTED, error, has_contrast), error / 4u, is_translucent);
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
    let forecast = forecast_modes(whole, shape, lines, detail);
    let most_fits = select(DIVIDED_FITS, UNDIVIDED_FITS, subject == UNDIVIDED);
    var modes = forecast.modes;
    var best = so_far;
    var fits = 0u;
    var start = 0u;
    while (fits < by_need(most_fits, best.error > hard)) & is_promising(modes.x, best.error, whole.zoom, by_need(MODE_SLACK, best.error > hard)) {
        let recipe = modes.x;
        let aim = first_aim(lines, detail, unpack_ladder(tables.weight_ladders[recipe & 15u]).levels, whole.zoom, start);
        let candidate = fit_mode(texels, subject, shape, lines, aim, recipe, recipe_classes(forecast, recipe), best.error);
        if candidate.error < best.error {
            best = candidate;
        }
        start++;
        if (start >= by_need(STARTS, best.error > hard)) | ((start == 1u) & exceeds(candidate.error, best.error, START_SLACK)) {
            start = 0u;
            modes = vec4u(modes.yzw, NOTHING);
            fits++;
        }
    }
    return best;
}

// The share of the variance that two planes of weights are taken to lose.
const PLANES_LOSS = 3.0 / 64.0;

// Above any residual.
const NO_PLANE = 1073741824.0;

// Channels for a second plane, and patterns, by what they leave off their lines.
fn list_shapes(texels: Texels, whole: Whole, is_hard: bool) -> Shortlist {
    let variances = diagonal(whole.scatter);
    let left = residuals(whole.scatter);
    let loss = floor(zoomed(total(variances), whole.zoom) * PLANES_LOSS);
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
    let hard = hard_error(whole);
    var best = Candidate();
    best.error = UNFITTED;
    var list = Shortlist(vec4u(UNDIVIDED, vec3u(NOTHING)), vec4u(NOTHING));
    var tries = 0u;
    loop {
        best = try_shape(best, texels, whole, list.front.x & (2u * WHOLE - 1u), hard);
        tries++;
        let is_hard = best.error > hard;
        if (tries >= by_need(SHAPES, is_hard)) | (best.error < GOOD_ERROR * SIDE * SIDE) {
            break;
        }
        list = without_first(list);
        if tries == 1u {
            list = list_shapes(texels, whole, is_hard);
        }
        if !is_promising(list.front.x, best.error, whole.zoom, by_need(SHAPE_SLACK, is_hard)) {
            break;
        }
    }
    return pack_block(best);
}
