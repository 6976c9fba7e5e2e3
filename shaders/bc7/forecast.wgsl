// Predicting each candidate's error, so that only the likeliest are fitted. A cost is four times a
// squared error. `src/bc7/forecast.rs` explains the constants.

const DEAREST = 4194304.0;
const ENDPOINT_COSTS = array(440.0, 92.0, 232.0, 12.0, 168.0, 12.0, 0.0, 232.0);
const LEVEL_LOSSES = vec2f(1.0 / 128.0, 9.0 / 256.0);
const STARK_VARIANCE = 160000.0;
const MODE_0_PARTITIONS = 16u;

// A key is a cost over six bits of variant and three of mode.
fn with_candidate(list: Shortlist, cost: f32, mode: u32, variant: u32) -> Shortlist {
    let longer = with_key(list, (u32(min(cost, DEAREST)) << 9u) | (variant << 3u) | mode);
    // As a constant, the back takes no registers.
    return Shortlist(longer.front, select(vec4u(NOTHING), longer.back, EFFORT.fitted.y > 4u));
}

// The candidates beside mode 6. `opaque_error` is what the modes without alpha lose.
fn forecast(block: Block, spread: mat4x4f, sums: vec4f, traits: Traits, opaque_error: f32) -> Shortlist {
    let list = list_splits(flatten(block, spread, sums), dot(diagonal(spread), ONES), min(4.0 * opaque_error, DEAREST));
    return list_separate(list, spread, traits.grey, traits.binary_alpha && sums.a < 4080.0);
}

// The modes with several subsets.
fn list_splits(block: Flat, variance: f32, opacity: f32) -> Shortlist {
    let is_stark = variance > STARK_VARIANCE && is_on_a_line(block);
    let is_ranked = variance > 0.0 && !is_stark;
    let pairs = rank(block, 2u, select(0u, EFFORT.ranked.x, is_ranked));
    let wants_triples = is_ranked && f32(pairs.x >> 7u) * block.to_cost > EFFORT.worth_three;
    let triples = rank(block, 3u, select(0u, EFFORT.ranked.y, wants_triples));

    let leaders = vec2u(join_bytes(pairs & vec4u(127)), join_bytes(triples & vec4u(127)));
    let listed = select(0u, EFFORT.measured.x, is_ranked) + select(0u, EFFORT.measured.y, wants_triples);
    var list = EMPTY_SHORTLIST;
    for (var turn = 0u; turn < select(listed, 64u + EFFORT.ranked.y, is_stark); turn++) {
        let is_pair = turn < EFFORT.measured.x;
        let place = select(turn - EFFORT.measured.x, turn, is_pair) & 3u;
        let leader = (select(leaders.y, leaders.x, is_pair) >> (8u * place)) & 127u;
        list = list_partition(list, block, select(leader, turn, is_stark), opacity);
    }
    return list;
}

// The mode with eight levels and the mode with four for one row of the tables.
fn list_partition(list: Shortlist, block: Flat, row: u32, opacity: f32) -> Shortlist {
    let masks = tables.masks[row];
    let has_three = row >= 64u;
    var estimates = vec2f(0);
    for (var subset = 0u; subset < 2u + u32(has_three); subset++) {
        estimates += close_estimates(block, subset_mask(masks, subset));
    }
    let costs = min(floor(estimates * block.to_cost), vec2f(DEAREST));
    let fine = select(ENDPOINT_COSTS[1], ENDPOINT_COSTS[0], has_three) + opacity;
    let coarse = select(ENDPOINT_COSTS[3], ENDPOINT_COSTS[2], has_three) + opacity;
    let takes_alpha = !has_three && coarse > ENDPOINT_COSTS[7];
    let has_fine = row < 64u + MODE_0_PARTITIONS;
    return with_candidate(
        with_candidate(list, select(DEAREST, costs.x + fine, has_fine), u32(!has_three), row & 63u),
        costs.y + select(coarse, ENDPOINT_COSTS[7], takes_alpha),
        select(3u - u32(has_three), 7u, takes_alpha),
        row & 63u,
    );
}

// Modes 4 and 5 with each channel apart.
fn list_separate(so_far: Shortlist, spread: mat4x4f, grey: bool, is_cutout: bool) -> Shortlist {
    let matrix = narrow_matrix(spread, 9u);
    let to_cost = inverse_scale(fitting_scale(largest(diagonal(spread)), 9u)) * 0.25;
    let left = off_line(matrix).without_channel;
    let variances = diagonal(matrix);
    var list = so_far;
    for (var rotation = 0u; rotation < select(4u, 1u, grey); rotation++) {
        let apart = only_channel((rotation + 3u) & 3u);
        // Two values need no level between them, and mode 5 is sure to keep them.
        let is_exact = is_cutout && rotation == 0u;
        let alone = select(dot(variances, apart), 0.0, is_exact) * LEVEL_LOSSES;
        let together = dot(left, apart) + dot(variances, 1.0 - apart) * LEVEL_LOSSES;
        let costs = floor((together.yyx + alone.yxy) * to_cost);
        list = with_candidate(list, select(costs.x + ENDPOINT_COSTS[5], 0.0, is_exact), 5u, rotation);
        list = with_candidate(list, costs.y + ENDPOINT_COSTS[4], 4u, rotation);
        list = with_candidate(list, costs.z + ENDPOINT_COSTS[4], 4u, rotation + 4u);
    }
    return list;
}
