// BC7 for load time: the likeliest candidates of each kind, each fitted once.

const EFFORT = Effort(1, vec4u(2, 1, 1, 0), vec2u(32, 16), false, false);

fn encode_block(block: Block, settings: Settings) -> vec4u {
    return search(block, settings.anneal_steps);
}
