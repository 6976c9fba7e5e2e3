// ImTC in one pass: the number of alpha clusters decides the layout.

fn encode_block(block: Block, settings: Settings) -> vec4u {
    let threshold = alpha_threshold(settings);
    let range = highest(block.a) - lowest(block.a);
    let is_fine = fits_two_clusters(block.a, threshold);
    let has_two = range > threshold;
    let bounds = select(greedy_bounds(block.a, threshold), simple_bounds(block.a, has_two), is_fine);
    let clusters = cluster_alpha(block.a, bounds);

    // Four clusters are only better than even steps if those are wider than a cluster.
    let has_four = bounds.w >= highest(block.a) && range > 7.0 * threshold;
    let alpha = select(pack_alpha_ramp(fit_channel(block.a, 255.0, false)), pack_four_alphas(clusters), has_four);
    let coarse = pack_coarse(alpha, fit_four_colours(block));

    // Both colour fits are made, because they share the axis, which is most of their work.
    let steps = select(15.0, 7.0, has_two);
    let fine = refit_fine(block, spread_levels(positions_on_axis(block), vec2f(0), steps), steps);
    return select(coarse, pack_fine(clusters, fine, has_two), is_fine);
}
