// The plain entry point of a kernel: one invocation loads a block, calls `encode_block` and stores
// the result.

@compute @workgroup_size(WORKGROUP.x, WORKGROUP.y)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if all(id.xy < params.block_count) {
        let encoded = encode_block(load_block(params.first_texel + id.xy * FOOTPRINT), params.settings);
        blocks[params.output_offset + id.y * params.output_stride + id.x] = encoded;
    }
}
