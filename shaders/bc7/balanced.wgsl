// BC7 for load time: the likeliest candidate of each kind, and a closer fit of the winner.

const EFFORT = Effort(1, vec4u(2, 1, 1, 0), false, 1, false);

fn encode_block(block: Block, settings: Settings) -> vec4u {
    return search(block, settings.anneal_steps);
}
