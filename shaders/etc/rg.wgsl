// EAC RG11: two blocks of R11.

fn encode_block(block: Block, settings: Settings) -> vec4u {
    let green = vec4u(pack_bytes(block.g[0]), pack_bytes(block.g[1]), pack_bytes(block.g[2]), pack_bytes(block.g[3]));
    let red = encode_channel(block.r);
    return vec4u(red, encode_channel(Plane(unpack_bytes(green.x), unpack_bytes(green.y), unpack_bytes(green.z), unpack_bytes(green.w))));
}
