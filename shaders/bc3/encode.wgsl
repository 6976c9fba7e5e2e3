// BC3, which is a BC4 block for alpha and a four-colour BC1 block.

fn encode_block(block: Block, settings: Settings) -> vec4u {
    let alpha = pack_channel(fit_channel(block.a, 255.0, true), 255.0);
    return vec4u(alpha, pack_four_colours(fit_four_colours(block)));
}
