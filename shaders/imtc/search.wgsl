// ImTC above `realtime`: every layout that the threshold allows is fitted, and the one with the
// least error over all four channels is kept.

// In halves of a level, plus 1. Each hexadecimal digit is an inset, from the right.
const INSETS = 0x5031u;

// A block and its squared error.
struct Candidate {
    bits: vec4u,
    error: f32,
}

const NO_CANDIDATE = Candidate(vec4u(0), 1e9);

fn cluster_error(alpha: Plane, clusters: Clusters) -> f32 {
    let rises = clusters.values.yzw - clusters.values.xyz;
    let errors = splat(clusters.values.w) - alpha
        - below(clusters.levels, splat(3.0)) * rises.z
        - below(clusters.levels, splat(2.0)) * rises.y
        - below(clusters.levels, splat(1.0)) * rises.x;
    return inner(errors, errors);
}

fn fine_channel_error(values: Plane, start: f32, end: f32, levels: Plane, steps: f32) -> f32 {
    let errors = divided_levels(levels, end - start, start * steps + floor(0.5 * steps), steps, 255.0) - values;
    return inner(errors, errors);
}

// Alternates least squares and nearest levels from a few insets of each end.
fn search_fine(block: Block, has_two: bool) -> Candidate {
    let alpha = cluster_alpha(block.a, simple_bounds(block.a, has_two));
    let alpha_error = cluster_error(block.a, alpha);
    let steps = select(15.0, 7.0, has_two);
    let along = positions_on_axis(block);
    var best = NO_CANDIDATE;
    const SIDE = select(2u, 4u, QUALITY == BEST);
    for (var seed = 0u; seed < SIDE * SIDE; seed++) {
        let insets = vec2f((vec2u(INSETS) >> (4u * vec2u(seed % SIDE, seed / SIDE))) & vec2u(15)) - 1.0;
        var levels = spread_levels(along, insets, steps);
        for (var repeat = 0u; repeat < 2u; repeat++) {
            let fine = refit_fine(block, levels, steps);
            levels = fine.levels;
            let error = alpha_error
                + fine_channel_error(block.r, fine.ends.start.r, fine.ends.end.r, levels, steps)
                + fine_channel_error(block.g, fine.ends.start.g, fine.ends.end.g, levels, steps)
                + fine_channel_error(block.b, fine.ends.start.b, fine.ends.end.b, levels, steps);
            if error < best.error {
                best = Candidate(pack_fine(alpha, fine, has_two), error);
            }
        }
    }
    return best;
}

// The better of even steps and four free values, with BC1's colour. The free values come from
// clustering at thresholds of up to a quarter of the range, each followed by a step of k-means.
fn search_coarse(block: Block) -> Candidate {
    // Colour first, so that its planes need no registers while alpha is searched.
    let colours = fit_four_colours(block);
    let ramp = fit_channel(block.a, 255.0, false);
    var alpha = pack_alpha_ramp(ramp);
    var alpha_error = ramp.error;
    let range = highest(block.a) - lowest(block.a);
    for (var share = 0u; share < 9u; share += select(3u, 1u, QUALITY == BEST)) {
        let bounds = greedy_bounds(block.a, floor(range * f32(share) * (1.0 / 32.0)));
        let values = cluster_alpha(block.a, bounds).values;
        let clusters = cluster_alpha(block.a, vec4f(floor((values.xyz + values.yzw) * 0.5), 0.0));
        let error = cluster_error(block.a, clusters);
        if error < alpha_error {
            alpha = pack_four_alphas(clusters);
            alpha_error = error;
        }
    }
    return Candidate(pack_coarse(alpha, colours), alpha_error + colours.error);
}

fn encode_block(block: Block, settings: Settings) -> vec4u {
    let threshold = alpha_threshold(settings);
    let range = highest(block.a) - lowest(block.a);
    // Layouts are numbered by their alphas: one or two. A single alpha cannot be stored as two.
    let fewest = select(2u, 1u, range <= threshold);
    let most = select(1u, 2u, range > 0.0 && fits_two_clusters(block.a, threshold));
    var best = NO_CANDIDATE;
    for (var alphas = fewest; alphas <= most; alphas++) {
        let fine = search_fine(block, alphas == 2u);
        if fine.error < best.error {
            best = fine;
        }
    }
    if range > 0.0 {
        let coarse = search_coarse(block);
        if coarse.error < best.error {
            best = coarse;
        }
    }
    return best.bits;
}
