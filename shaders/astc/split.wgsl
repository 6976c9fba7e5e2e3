// Encoding a block as two or three partitions, each with a line of its own.

// The partitions of a pattern, surveyed: a lane or a column for each, and zero for none.
struct Parts {
    count: u32,
    // Each as four bytes, 128 higher.
    axes: vec3u,
    detours: mat3x4f,
    across: mat3x4f,
    is_short: vec3<bool>,
    is_opaque: vec3<bool>,
    // Summed over the partitions.
    off_line: f32,
    along: f32,
}

// The entry for its class from each partition's column.
fn by_class(matrix: mat3x4f, classes: vec3u) -> vec3f {
    return vec3f(of_channel(matrix[0], classes.x), of_channel(matrix[1], classes.y), of_channel(matrix[2], classes.z));
}

// `parts` with one more.
fn survey_part(parts: Parts, block: Block, mask: u32) -> Parts {
    let members = mask_plane(mask);
    let moments = subset_moments(block, members);
    let subset = Subset(mask, members, moments.count, moments.sums);
    let spread = subset_spread(moments);
    let left = residuals(spread);
    let own = outlook(subset, spread, left);
    let axis = rising_axis(spread, NO_CHANNEL);
    let place = is_partition(parts.count);
    return Parts(
        parts.count + 1u,
        select(parts.axes, vec3u(pack_bytes(axis + 128.0)), place),
        with_column(parts.detours, own.detour, place),
        with_column(parts.across, own.across, place),
        parts.is_short | (place & vec3(own.is_short)),
        parts.is_opaque | (place & vec3(is_opaque(subset))),
        parts.off_line + to_cost(left.all_channels, subset.count),
        parts.along + along_cost(project(block, axis), axis, subset.members),
    );
}

// Forecasts the modes in which the partitions have these endpoint classes.
fn list_class_modes(list: Shortlist, parts: Parts, classes: vec3u) -> Shortlist {
    let modes = vec3u(
        plain_endpoint_mode(classes.x, parts.is_opaque.x),
        plain_endpoint_mode(classes.y, parts.is_opaque.y),
        plain_endpoint_mode(classes.z, parts.is_opaque.z),
    );
    // One mode for all saves header bits, but then no partition can have an offset.
    let are_alike = (modes.y == modes.x) & ((modes.z == modes.x) | (parts.count == 2u));
    let matched = are_alike & (has_scale(modes.x) | !any(parts.is_short));
    let pairs = classes.x + classes.y + classes.z + parts.count;
    let fixed = parts.off_line + dot(by_class(parts.detours, classes), vec3f(1));
    let demand = Demand(fixed, parts.along, dot(by_class(parts.across, classes), vec3f(1)));
    if pairs > MOST_PAIRS {
        return list;
    }
    return list_modes(list, split_recipe(classes, matched), select(3u + parts.count, 4u, matched), pairs, demand);
}

// Classes may differ by one at most. So they start at `full_class`, and at each step the partition
// that loses least by it leaves the highest class.
fn list_split_modes(parts: Parts, full_class: u32) -> Shortlist {
    var classes = vec3u(full_class, full_class, select(0u, full_class, parts.count == 3u));
    var list = EMPTY_SHORTLIST;
    loop {
        list = list_class_modes(list, parts, classes);
        let top = max(max(classes.x, classes.y), classes.z);
        let may_leave = (classes == vec3u(top)) & vec3(top > 0u);
        let detours = vec4f(select(vec3f(DEAREST), by_class(parts.detours, vec3u(top - 1u)), may_leave), DEAREST);
        classes -= vec3u(is_partition(lowest_channel(detours)));
        if -largest(-detours) >= min(key_cost(list.front.x), DEAREST) {
            break;
        }
    }
    return list;
}

// Fits the partitions in turn, until their error reaches `limit`.
fn fit_split(block: Block, judge: Judge, axes: vec3u, masks: u32, started: Candidate, limit: f32) -> Candidate {
    var mode = unpack_mode(started.recipe);
    // As constants, these let the compiler drop the code for them.
    mode.grid = FULL_GRID;
    mode.channel = NO_CHANNEL;
    var candidate = started;
    loop {
        let index = candidate.ends.partitions;
        let subset = select_subset(block, subset_mask(masks, index));
        let axis = unpack_bytes(of_partition(axes, index)) - 128.0;
        candidate = add_partition(candidate, fit_subset(block, subset, axis, recipe_class(candidate.recipe, index), mode, judge));
        if (candidate.ends.partitions == partition_count(masks)) | (candidate.error >= limit) {
            break;
        }
    }
    return candidate;
}

fn partition_count(masks: u32) -> u32 {
    return select(2u, MOST_PARTITIONS, masks > 0xffffu);
}

// The better of `so_far` and the pattern's candidates.
fn try_pattern(so_far: Candidate, block: Block, survey: Survey, pattern: u32) -> Candidate {
    let masks = tables.patterns[pattern].masks;
    var parts: Parts;
    loop {
        parts = survey_part(parts, block, subset_mask(masks, parts.count));
        if parts.count == partition_count(masks) {
            break;
        }
    }

    var list = list_split_modes(parts, survey.full_class);
    var best = so_far;
    var fits = 0u;
    if is_promising(list.front.x, best.error, MODE_SLACK) {
        loop {
            let candidate = fit_split(block, survey.judge, parts.axes, masks, start_candidate(list.front.x, pattern), best.error);
            if candidate.error < best.error {
                best = candidate;
            }
            continuing {
                list = without_first(list);
                fits++;
                break if is_last(fits, SPLIT_FITS) | !is_promising(list.front.x, best.error, MODE_SLACK);
            }
        }
    }
    return best;
}

// The better of `so_far` and the promising `patterns`.
fn try_splits(so_far: Candidate, block: Block, survey: Survey, patterns: Shortlist) -> Candidate {
    var list = patterns;
    var best = so_far;
    var turn = 0u;
    loop {
        if is_promising(list.front.x, best.error, PATTERN_SLACK) {
            best = try_pattern(best, block, survey, list.front.x & 1023u);
        }
        continuing {
            turn++;
            list = without_first(list);
            break if is_last(turn, PAIR_TRIES + TRIPLE_TRIES);
        }
    }
    return best;
}
