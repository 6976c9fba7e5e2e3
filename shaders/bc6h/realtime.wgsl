// BC6H in one pass, with one region.

fn encode_block(floats: Block, settings: Settings) -> vec4u {
    let framed = frame_block(floats);
    let block = framed.block;
    let scale = framed.frame.coarse_scale;
    let coarse = Block(floor_plane(block.r * scale), floor_plane(block.g * scale), floor_plane(block.b * scale), splat(0.0));
    let axis = principal_axis(covariance(coarse, channel_sums(coarse)));
    let levels = starting_levels(block, splat(1.0), axis, 15.0, framed.frame.blacks != 0u, vec2f(0));
    return pack_one_region(fit_one_region(block, framed.frame, levels));
}
