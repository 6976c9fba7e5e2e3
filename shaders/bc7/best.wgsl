// BC7 for shipping: every mode, the leading partitions of each, and annealing of the winner.

const EFFORT = Effort(12, vec4u(4, 4, 3, 3), vec2u(64, 64), true, true);

fn encode_block(block: Block, settings: Settings) -> vec4u {
    return search(block, settings.anneal_steps);
}
