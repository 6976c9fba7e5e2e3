// An entry point for a kernel that also writes the texels of the next level, which is half as wide
// and as high. The block is in registers anyway, so the level is read once and not twice.

@group(0) @binding(FREE_BINDING) var next_level: Sheet;

// The two texels under two rows of the block, each of which has a channel in each column.
fn store_halved(at: vec2u, upper_row: mat4x4f, lower_row: mat4x4f) {
    let upper = transpose(upper_row);
    let lower = transpose(lower_row);
    textureStore(next_level, at, stored(halve(upper[0], upper[1], lower[0], lower[1])));
    textureStore(next_level, at + vec2u(1, 0), stored(halve(upper[2], upper[3], lower[2], lower[3])));
}

@compute @workgroup_size(WORKGROUP.x, WORKGROUP.y)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if all(id.xy < params.block_count) {
        let corner = params.first_texel + id.xy * 4u;
        let b = load_block(corner);
        let at = corner >> vec2u(1);
        store_halved(at, mat4x4f(b.r[0], b.g[0], b.b[0], b.a[0]), mat4x4f(b.r[1], b.g[1], b.b[1], b.a[1]));
        store_halved(at + vec2u(0, 1), mat4x4f(b.r[2], b.g[2], b.b[2], b.a[2]), mat4x4f(b.r[3], b.g[3], b.b[3], b.a[3]));
        blocks[params.output_offset + id.y * params.output_stride + id.x] = encode_block(b, params.settings);
    }
}
