// The plain entry point of a kernel: one invocation encodes a block and stores the result.

@compute @workgroup_size(WORKGROUP.x, WORKGROUP.y)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if all(id.xy < params.block_count) {
        let encoded = encode_at(params.first_texel + id.xy * FOOTPRINT);
        blocks[params.output_offset + id.y * params.output_stride + id.x] = encoded;
    }
}
