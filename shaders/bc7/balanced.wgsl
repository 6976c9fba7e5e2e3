// BC7 for load time: the likeliest few candidates, each fitted once.

const EFFORT = Effort(vec2u(24, 16), vec2u(3, 1), 1024.0, vec2u(2, 4), 4.0, false);

fn encode_block(block: Block, settings: Settings) -> vec4u {
    return search(block, settings.anneal_steps);
}
