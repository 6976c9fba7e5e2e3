// BC4, which is the red channel.

fn encode_block(block: Block, settings: Settings) -> vec2u {
    return pack_channel(fit_channel(block.r, TOP, true), TOP);
}
