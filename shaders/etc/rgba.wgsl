// ETC2 RGBA8: an EAC block for alpha, and then one of colour.

fn encode_block(block: Block, settings: Settings) -> vec4u {
    return vec4u(encode_channel(block.a), encode_color(block));
}
