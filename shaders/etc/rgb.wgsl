// ETC2 RGB8.

fn encode_block(block: Block, settings: Settings) -> vec2u {
    return encode_color(block);
}
