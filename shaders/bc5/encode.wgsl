// BC5, which is a BC4 block for red and one for green.

fn encode_block(block: Block, settings: Settings) -> vec4u {
    let red = pack_channel(fit_channel(block.r, TOP, true), TOP);
    let green = pack_channel(fit_channel(block.g, TOP, true), TOP);
    return vec4u(red, green);
}
