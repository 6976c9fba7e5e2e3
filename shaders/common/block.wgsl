// Loading a block of 4x4 texels into registers.

// Four texels, a channel in each column.
fn load_row(x: vec4u, y: u32) -> mat4x4f {
    return transpose(mat4x4f(
        code_values(textureLoad(source, vec2u(x.x, y), 0)),
        code_values(textureLoad(source, vec2u(x.y, y), 0)),
        code_values(textureLoad(source, vec2u(x.z, y), 0)),
        code_values(textureLoad(source, vec2u(x.w, y), 0)),
    ));
}

fn block_of_rows(a: mat4x4f, b: mat4x4f, c: mat4x4f, d: mat4x4f) -> Block {
    return Block(
        Plane(a[0], b[0], c[0], d[0]),
        Plane(a[1], b[1], c[1], d[1]),
        Plane(a[2], b[2], c[2], d[2]),
        Plane(a[3], b[3], c[3], d[3]),
    );
}

fn load_block(corner: vec2u) -> Block {
    let x = min(corner.x + vec4u(0, 1, 2, 3), params.last_texel.xxxx);
    let y = min(corner.y + vec4u(0, 1, 2, 3), params.last_texel.yyyy);
    return block_of_rows(load_row(x, y.x), load_row(x, y.y), load_row(x, y.z), load_row(x, y.w));
}
