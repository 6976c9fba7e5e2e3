// EAC RG11: two blocks of R11.

fn encode_block(block: Block, settings: Settings) -> vec4u {
    let green = vec4u(stow(block.g[0]), stow(block.g[1]), stow(block.g[2]), stow(block.g[3]));
    let red = encode_channel(block.r);
    return vec4u(red, encode_channel(Plane(unstow(green.x), unstow(green.y), unstow(green.z), unstow(green.w))));
}
