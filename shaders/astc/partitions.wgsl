// Finding partition patterns that suit a block. Clustering says how the texels would like to be
// split, but only a few hundred splits can be stored. Those nearest to the clusters are ranked by
// how closely a line fits each partition.

// The mask of the texels that lie beyond `threshold` along `direction`.
fn beyond(block: Block, direction: vec4f, threshold: f32) -> u32 {
    let rows = vec4f(1, 2, 4, 8) * below(splat(threshold), project(block, direction));
    return small_integers(vec4f(dot(rows, vec4f(1, 16, 256, 4096)))).x;
}

fn beyond_mean(block: Block, sums: vec4f, direction: vec4f) -> u32 {
    return beyond(block, direction, dot(sums, direction) * 0.0625);
}

// The mean of some texels, in whole numbers.
fn centre(sums: vec4f, count: f32) -> vec4f {
    return small_quotients(sums * 2.0 + count, max(2.0 * count, 1.0));
}

// One round of 2-means: the texels that are nearer to the mean of `mask` than to that of the rest.
fn regroup(block: Block, sums: vec4f, mask: u32) -> u32 {
    let own = select_subset(block, mask);
    let inside = centre(own.sums, own.count);
    let outside = centre(sums - own.sums, 16.0 - own.count);
    return beyond(block, inside - outside, 0.5 * dot(inside - outside, inside + outside));
}

// Three ways to split a block: into two clusters, to either side of its principal axis, and to
// either side of the line through black, which suits base plus scale.
fn cluster(block: Block, survey: Survey) -> vec3u {
    let axis = rising_axis(survey.spread, NO_CHANNEL);
    return vec3u(
        regroup(block, survey.sums, beyond_mean(block, survey.sums, axis)),
        beyond_mean(block, survey.sums, stray_direction(survey.spread, survey.left, axis)),
        beyond_mean(block, survey.sums, stray_direction(survey.spread, survey.left, ray(survey.sums, 6u))),
    );
}

// The splits of `cluster`, then two lines that cross, then each quarter of the first two.
fn clustering(clusters: vec3u, index: u32) -> u32 {
    let sides = clusters.xy ^ select(vec2u(0), vec2u(0xffff), (vec2u(index) & vec2u(1, 2)) != vec2u(0));
    let combined = select(sides.x & sides.y, clusters.x ^ clusters.y, index == 3u);
    let plain = select(select(clusters.x, clusters.y, index == 1u), clusters.z, (CLUSTERINGS > 2u) & (index == 2u));
    return select(plain, combined, (CLUSTERINGS > 3u) & (index >= 3u));
}

// A partition's distance from its line, and a share of its length for the weights' rounding.
fn line_cost(moments: Moments) -> f32 {
    let spread = subset_spread(moments);
    let share = floor(total(diagonal(spread)) * (1.0 / 128.0));
    return to_cost(floor(residuals(spread).all_channels) + share, moments.count);
}

// The first partition's moments are what the others leave of the `whole` block's.
fn pattern_key(block: Block, whole: Moments, pattern: u32, partitions: u32) -> u32 {
    let masks = tables.patterns[pattern].masks;
    var rest = whole;
    var cost = 0.0;
    var done = 0u;
    loop {
        done++;
        let own = subset_moments(block, mask_plane(subset_mask(masks, done)));
        cost += line_cost(own);
        rest = Moments(rest.count - own.count, rest.sums - own.sums, rest.products - own.products);
        if is_last(done, partitions - 1u) {
            break;
        }
    }
    return make_key(cost + line_cost(rest), pattern);
}

const WORTH_ALL_PAIRS = 16.0 * 500.0;

// Patterns with two partitions, by their forecast: those nearest to the clusters, and at `best` all
// if none of those is good.
fn rank_pairs(block: Block, whole: Moments, clusters: vec3u) -> Shortlist {
    const NEAR = CLUSTERINGS * NEIGHBOURS;
    var list = EMPTY_SHORTLIST;
    var turn = 0u;
    loop {
        let nearest = tables.nearest_patterns[clustering(clusters, turn / NEIGHBOURS)];
        let pattern = select((nearest >> (10u * (turn % NEIGHBOURS))) & 1023u, turn - NEAR, REFINES & (turn >= NEAR));
        list = insert(list, pattern_key(block, whole, pattern, 2u));
        continuing {
            turn++;
            let wants_all = REFINES & (key_cost(list.front.x) > WORTH_ALL_PAIRS);
            break if ((turn == NEAR) & !wants_all) | (REFINES & (turn == NEAR + PAIR_PATTERNS));
        }
    }
    return list;
}

fn impurity(masks: u32, clusters: vec3u) -> u32 {
    let counts = strays(subset_mask(masks, 0u), clusters) + strays(masks & 0xffffu, clusters) + strays(masks >> 16u, clusters);
    return counts.x + counts.y + counts.z;
}

const TRIPLE_SHARES = 5u;
const WORTH_THREE = 16.0 * 200.0;

// Patterns with three partitions, by their forecast. The purest of each share of them are ranked.
fn rank_triples(block: Block, whole: Moments, clusters: vec3u) -> Shortlist {
    var list = EMPTY_SHORTLIST;
    for (var share = 0u; share < TRIPLE_SHARES; share++) {
        var purest = EMPTY_SHORTLIST;
        for (var pattern = PAIR_PATTERNS + share; pattern < PATTERNS; pattern += TRIPLE_SHARES) {
            purest = insert(purest, (impurity(tables.patterns[pattern].masks, clusters) << 10u) | pattern);
        }
        loop {
            list = insert(list, pattern_key(block, whole, purest.front.x & 1023u, 3u));
            continuing {
                purest = without_first(purest);
                break if purest.front.x == NOTHING;
            }
        }
    }
    return list;
}

// The leading patterns with two partitions, and after them those with three.
fn rank_patterns(block: Block, survey: Survey) -> Shortlist {
    let clusters = cluster(block, survey);
    let whole = subset_moments(block, splat(1.0));
    let pairs = rank_pairs(block, whole, clusters);
    if TRIPLE_TRIES == 0u {
        return pairs;
    }
    const_assert TRIPLE_TRIES == 0u || PAIR_TRIES == 4u;
    var triples = vec4u(NOTHING);
    if key_cost(pairs.front.x) >= WORTH_THREE {
        triples = rank_triples(block, whole, clusters).front;
    }
    return Shortlist(pairs.front, triples);
}
