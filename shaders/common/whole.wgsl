// For a kernel that needs nothing done while its block is loaded.
fn encode_at(corner: vec2u) -> Encoded {
    return encode_block(load_block(corner), params.settings);
}
