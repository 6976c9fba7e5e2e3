// Cluster fit: trying every way to cut the texels, in their order along the axis, into levels. A
// split is three counts: how many texels reach level 1, level 2 and level 3.

const ORDINALS = Plane(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);

// The texels in descending order along their axis.
struct Order {
    // For each texel, how many come before it.
    ranks: Plane,
    // For each count, the sum of that many leading texels' distances from the mean, about 2^10 at
    // most.
    leading: Plane,
}

// One value of a plane. Selecting it keeps the plane in registers, and indexing would not.
fn value_at(p: Plane, index: u32) -> f32 {
    let odd_row = (index & 4u) != 0u;
    let row = select(select(p[0], p[1], odd_row), select(p[2], p[3], odd_row), index >= 8u);
    let pair = select(row.xy, row.zw, (index & 2u) != 0u);
    return select(pair.x, pair.y, (index & 1u) != 0u);
}

// Texels that are not `kept` come last.
fn sort_texels(along: Plane, kept: Plane, count: f32) -> Order {
    let offsets = times(along * count - splat(inner(along, kept)), kept);
    let distances = round_plane(offsets * fitting_scale(sum(abs_plane(offsets)), 11u));
    // The ordinal breaks ties.
    let keys = (distances + kept * 4096.0) * 16.0 + ORDINALS;
    var order = Order();
    for (var texel = 0u; texel < 16u; texel++) {
        let after = below(keys, splat(value_at(keys, texel)));
        let counts_with_it = below(splat(15.0 - sum(after)), ORDINALS);
        order.ranks += after;
        order.leading += counts_with_it * value_at(distances, texel);
    }
    return order;
}

// floor(moment^2 / spread), repaired from the remainder as in `quotient`.
fn split_scores(moment: vec4f, spread: vec4f) -> vec4f {
    let energy = moment * moment;
    let estimate = floor(energy / spread);
    let rest = energy - estimate * spread;
    return min(estimate + vec4f(rest >= spread) - vec4f(rest < vec4f(0)), vec4f(1048575));
}

// The four most promising splits, best first, each as its score above three counts of four bits.
fn best_splits(order: Order, count: f32, steps: f32) -> vec4u {
    var leaders = vec4u(0);
    let possible = below(ORDINALS, splat(count));
    let thirds = select(1u, u32(count), steps == 3.0);
    for (var third = 0u; third < thirds; third++) {
        let third_moment = value_at(order.leading, third);
        for (var second = third; second < u32(count); second++) {
            // One lane for each count that reaches level 1.
            let total = ORDINALS + splat(f32(second + third));
            let squares = ORDINALS + splat(f32(3u * second + 5u * third));
            let spread = max_plane(squares * count - times(total, total), splat(1.0));
            let moment = times(order.leading + splat(value_at(order.leading, second) + third_moment), possible);
            let scores = Plane(
                split_scores(moment[0], spread[0]), split_scores(moment[1], spread[1]),
                split_scores(moment[2], spread[2]), split_scores(moment[3], spread[3]));
            let first = u32(highest(scores * 16.0 + ORDINALS));
            let split = vec4u((first << 8u) | (second << 4u) | third);
            leaders = max(leaders, min(split, vec4u(0xffffffffu, leaders.xyz)));
        }
    }
    return leaders;
}

fn split_levels(order: Order, split: u32) -> Plane {
    let counts = vec3f((vec3u(split) >> vec3u(8, 4, 0)) & vec3u(15));
    return below(order.ranks, splat(counts.x)) + below(order.ranks, splat(counts.y))
        + below(order.ranks, splat(counts.z));
}
