// BC6H in one pass, with one region.

fn encode_block(floats: Block, settings: Settings) -> vec4u {
    let framed = frame_block(floats);
    let levels = one_region_levels(framed.block, framed.frame, vec2f(0));
    return pack_one_region(fit_one_region(framed.block, framed.frame, levels));
}
