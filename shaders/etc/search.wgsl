// ETC2 colour at `balanced` and `best`: every mode, by its error as decoded.

fn encode_color(source_block: Block) -> vec2u {
    let block = Block(source_block.r, source_block.g, source_block.b, Plane());
    let slopes = slopes_of(profile(block.r), profile(block.g), profile(block.b), color_squares(block));
    let corners = fit_corners(block, slopes);
    let planar = pack_planar(corners.codes);
    if is_gentle(slopes) | (corners.error == 0.0) {
        return swap_bytes(planar);
    }

    // Like those of palettes, it leaves out the squares of the texels.
    var error = corners.error - slopes.squares;
    var halves = Halves();
    var least = NO_FIT;
    for (var attempt = 0u; attempt < ATTEMPTS; attempt++) {
        let fit = fit_halves(block, attempt);
        if fit.first.error + fit.second.error < least {
            halves = fit;
            least = fit.first.error + fit.second.error;
        }
    }
    let is_planar = error <= least;
    error = min(error, least);

    var clusters = Clusters(vec3f(0), vec3f(0), 0u, false, error);
    if error + slopes.squares > GOOD_ERROR {
        for (var index = 0u; index < SPLITS; index++) {
            let promising = floor((clusters.error + slopes.squares) * CLUSTER_SLACK) - slopes.squares;
            let fit = fit_clusters(block, split_texels(block, index), promising);
            if fit.error < clusters.error {
                clusters = fit;
            }
        }
    }

    var choice = halves_choice(halves);
    if clusters.error < error {
        choice = clusters_choice(clusters);
    }
    let indices = (palette_indices(block, choice.first) & ~choice.second_texels) | (palette_indices(block, choice.second) & choice.second_texels);
    return swap_bytes(select(vec2u(choice.high, indices), planar, is_planar & (clusters.error == error)));
}
