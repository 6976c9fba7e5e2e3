// Encoding a block as one partition, with one or two planes of weights on any of three grids.

// What is known of a block before any mode is tried.
struct Survey {
    sums: vec4f,
    spread: mat4x4f,
    left: Residuals,
    judge: Judge,
    // The lowest endpoint class that loses nothing.
    full_class: u32,
}

// The costs of a plane's values: rounded to weights, on three rows, and on three columns.
fn plane_costs(along: Plane, axis: vec4f) -> vec3f {
    return vec3f(
        along_cost(along, axis, splat(1.0)), grid_cost(along, axis, THREE_ROWS), grid_cost(along, axis, THREE_COLUMNS));
}

// Forecasts the modes that give `channel` the second plane, or that have none.
fn list_plane_modes(so_far: Shortlist, block: Block, survey: Survey, outlook: Outlook, channel: u32) -> Shortlist {
    let axis = rising_axis(survey.spread, channel);
    var costs = plane_costs(project(block, axis), axis);
    var residual = survey.left.all_channels;
    if channel != NO_CHANNEL {
        costs += plane_costs(channel_plane(block, channel) * 64.0, vec4f(64, 0, 0, 0));
        residual = of_channel(survey.left.without_channel, channel);
    }
    let off_line = to_cost(residual, 16.0);
    let small_grid = select(THREE_COLUMNS, THREE_ROWS, costs.y <= costs.z);
    // A colour channel with a plane of its own needs endpoints of its own.
    let variants = min(VARIANTS, select(6u, 2u, (channel < 3u) | survey.judge.grey));
    let stride = select(1u, 2u, is_cutout(survey.sums, survey.spread));

    var list = so_far;
    var variant = 0u;
    loop {
        let is_small = (variant & 1u) != 0u;
        let endpoint_class = survey.full_class - (variant >> 1u);
        // Infill averages some of the weights' rounding away.
        let demand = Demand(
            off_line + of_channel(outlook.detour, endpoint_class) + select(0.0, min(costs.y, costs.z), is_small),
            select(costs.x, floor(leading_bits(costs.x) * 0.875), is_small),
            of_channel(outlook.across, endpoint_class),
        );
        let recipe = whole_recipe(endpoint_class, select(FULL_GRID, small_grid, is_small), channel);
        let frame = select(0u, 2u, channel != NO_CHANNEL) + u32(is_small);
        list = list_modes(list, recipe, frame, endpoint_class + 1u, demand);
        continuing {
            variant += stride;
            break if variant >= variants;
        }
    }
    return list;
}

fn list_whole_modes(block: Block, survey: Survey) -> Shortlist {
    let whole = outlook(whole_block(survey.sums), survey.spread, survey.left);
    // A cutout's alpha is only sure to be exact in a plane of its own, on the full grid.
    let cutout = is_cutout(survey.sums, survey.spread);
    var list = EMPTY_SHORTLIST;
    if !cutout {
        list = list_plane_modes(list, block, survey, whole, NO_CHANNEL);
    }
    var untried = select(vec4f(1e30), survey.left.without_channel, diagonal(survey.spread) > vec4f(0));
    var turn = 0u;
    loop {
        let channel = select(lowest_channel(untried), 3u, cutout | survey.judge.grey);
        untried = select(untried, vec4f(1e30), is_channel(channel));
        list = list_plane_modes(list, block, survey, whole, channel);
        continuing {
            turn++;
            break if is_last(turn, CHANNELS);
        }
    }
    return list;
}

// The best of the promising `modes`.
fn fit_whole(block: Block, survey: Survey, modes: Shortlist) -> Candidate {
    var list = modes;
    var best = start_candidate(0u, 0u);
    best.error = 2.0 * UNUSABLE;
    var fits = 0u;
    loop {
        let recipe = list.front.x;
        let mode = unpack_mode(recipe);
        let axis = rising_axis(survey.spread, mode.channel);
        let fit = fit_subset(block, whole_block(survey.sums), axis, recipe_class(recipe, 0u), mode, survey.judge);
        if fit.error < best.error {
            best = add_partition(start_candidate(recipe, 0u), fit);
        }
        continuing {
            list = without_first(list);
            fits++;
            break if is_last(fits, WHOLE_FITS) | !is_promising(list.front.x, best.error, MODE_SLACK);
        }
    }
    return best;
}
