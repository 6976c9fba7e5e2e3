// Finding partition patterns that suit a block. Up to 32 of its texels are clustered, and the
// patterns that divide those most nearly so are ranked by how closely a line fits each partition.

// A mask has COLUMN_SAMPLES texels of each column, in rows that move along with it.
const SAMPLES = SIDE * COLUMN_SAMPLES;
const ALL_SAMPLES = 0xffffffffu >> (32u - SAMPLES);

fn with_samples(masks: vec3u, columns: vec3u, x: u32) -> vec3u {
    let turned = (columns | (columns << vec3u(SIDE))) >> vec3u(x);
    var samples = masks << vec3u(COLUMN_SAMPLES);
    for (var k = 0u; k < COLUMN_SAMPLES; k++) { // Unrolled.
        samples |= ((turned >> vec3u(k * SIDE / COLUMN_SAMPLES)) & vec3u(1)) << vec3u(k);
    }
    return samples;
}

// Three ways to split the samples: into two clusters, to either side of the principal axis, and to
// either side of the line through black, which suits base plus scale.
fn cluster(texels: Texels, whole: Whole, left: Residuals) -> vec3u {
    let sums = texels.totals.sums;
    let axis = rising_axis(whole.scatter, NO_CHANNEL);
    var directions = mat3x4f(axis, stray_direction(whole.scatter, left, axis), stray_direction(whole.scatter, left, ray(sums, 6u)));
    var borders = mean_of(sums, TEXELS) * directions;
    var masks = vec3u(0);
    var rounds = 0u;
    loop {
        masks = vec3u(0);
        var beyond = vec4f(0);
        var count = 0.0;
        var x = 0u;
        loop {
            let column = strip_of(texels, x, true);
            var bits = vec3u(0);
            for (var y = 0u; y < SIDE; y++) { // Unrolled.
                let texel = unpack_bytes(column[y]);
                let is_beyond = texel * directions > borders;
                bits |= select(vec3u(0), vec3u(1u << y), is_beyond);
                beyond += texel * f32(is_beyond.x);
                count += f32(is_beyond.x);
            }
            masks = with_samples(masks, bits, x);
            continuing {
                x++;
                break if x == SIDE;
            }
        }
        // One round of 2-means.
        let inside = nearest_quotients(beyond, max(count, 1.0));
        let outside = nearest_quotients(sums - beyond, max(TEXELS - count, 1.0));
        directions[0] = inside - outside;
        borders.x = 0.5 * dot(inside - outside, inside + outside);
        continuing {
            rounds++;
            break if is_last(rounds, CLUSTER_ROUNDS);
        }
    }
    return masks;
}

fn pair_keys(mask: u32, clusters: vec3u, pattern: u32) -> vec3u {
    let wrong = countOneBits(vec3u(mask) ^ clusters);
    return (min(wrong, SAMPLES - wrong) << vec3u(11)) | vec3u(pattern);
}

// The nearest patterns to each clustering. Of each four, only the nearest competes, which is quicker.
fn nearest_pairs(clusters: vec3u, scanned: u32) -> array<Shortlist, 3> {
    var nearest = array(EMPTY_SHORTLIST, EMPTY_SHORTLIST, EMPTY_SHORTLIST);
    for (var first = 0u; first < min(scanned, PAIR_PATTERNS); first += 4u) {
        let masks = tables.pair_masks[first >> 2u];
        let early = min(pair_keys(masks.x, clusters, first), pair_keys(masks.y, clusters, first + 1u));
        let keys = min(early, min(pair_keys(masks.z, clusters, first + 2u), pair_keys(masks.w, clusters, first + 3u)));
        for (var k = 0u; k < CLUSTERINGS; k++) { // Unrolled.
            nearest[k] = with_key(nearest[k], keys[k]);
        }
    }
    return nearest;
}

fn purest_triples(clusters: vec3u, scanned: u32) -> Shortlist {
    var purest = EMPTY_SHORTLIST;
    for (var index = 0u; index < min(scanned, TRIPLE_PATTERNS); index++) {
        let masks = tables.triple_masks[index];
        let counts = strays(ALL_SAMPLES ^ masks.x ^ masks.y, clusters) + strays(masks.x, clusters) + strays(masks.y, clusters);
        purest = with_key(purest, ((counts.x + counts.y) << 11u) | (SEEDS + index));
    }
    return purest;
}

// The share of a partition's variance that its weights are taken to lose.
const WEIGHT_LOSS = f32(SIDE - 4u) / 128.0;

fn line_cost(totals: Totals, zoom: f32) -> f32 {
    let spread = scatter(totals);
    return zoomed(residuals(spread).all_channels, zoom) + floor(zoomed(total(diagonal(spread)), zoom) * WEIGHT_LOSS);
}

fn pattern_key(texels: Texels, whole: Whole, pattern: u32) -> u32 {
    let shape = unpack_shape(pattern);
    var rest = texels.totals;
    var cost = 0.0;
    var index = 0u;
    loop {
        let totals = partition_totals(texels, shape.waves, index);
        rest = without(rest, totals);
        cost += line_cost(totals, whole.zoom);
        continuing {
            index++;
            break if (MOST_PARTITIONS == 2u) | (index + 1u == shape.partitions);
        }
    }
    return make_key(cost + line_cost(rest, whole.zoom), pattern);
}

// The leading patterns with two partitions, and those with three.
fn rank_patterns(texels: Texels, whole: Whole, left: Residuals, is_hard: bool) -> array<Shortlist, 2> {
    let clusters = cluster(texels, whole, left);
    var near = nearest_pairs(clusters, by_need(SCANNED_PAIRS, is_hard));
    var triples = EMPTY_SHORTLIST;
    if MOST_PARTITIONS > 2u {
        triples = purest_triples(clusters, by_need(SCANNED_TRIPLES, is_hard));
    }
    let pairs = by_need(RANKED_PAIRS, is_hard);
    var ranked = array(EMPTY_SHORTLIST, EMPTY_SHORTLIST);
    for (var turn = 0u; turn < pairs + by_need(RANKED_TRIPLES, is_hard); turn++) {
        let is_triple = (MOST_PARTITIONS > 2u) & (turn >= pairs);
        let key = pattern_key(texels, whole, select(near[0].front.x, triples.front.x, is_triple) & (WHOLE - 1u));
        ranked = array(insert(ranked[0], select(key, NOTHING, is_triple)), insert(ranked[1], select(NOTHING, key, is_triple)));
        // The clusterings take turns.
        let rest = without_first(near[0]);
        for (var k = 1u; k < CLUSTERINGS; k++) { // Unrolled.
            near[k - 1u] = near[k];
        }
        near[CLUSTERINGS - 1u] = rest;
        if is_triple {
            triples = without_first(triples);
        }
    }
    return ranked;
}
