// BC1 with four-colour blocks alone.

fn encode_block(block: Block, settings: Settings) -> vec2u {
    return pack_four_colours(fit_four_colours(block));
}
