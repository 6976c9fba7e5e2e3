// BC7 for shipping: all partitions are ranked, and the likeliest eight candidates are annealed.

const EFFORT = Effort(vec2u(64, 64), vec2u(4, 4), 128.0, vec2u(8, 8), 16.0, true);

fn encode_block(block: Block, settings: Settings) -> vec4u {
    return search(block, settings.anneal_steps);
}
