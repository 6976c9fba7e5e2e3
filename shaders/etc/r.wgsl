// EAC R11. With a multiplier of 1 or more, its levels round to those of EAC alpha.

fn encode_block(block: Block, settings: Settings) -> vec2u {
    return encode_channel(block.r);
}
