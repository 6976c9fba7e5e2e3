// ETC2 RGBA8 for every frame. Alpha takes one of two tables, by its range.

const FINE_RANGE = 8.0;

fn encode_alpha(values: Plane) -> vec2u {
    let low = lowest(values);
    let high = highest(values);
    let attempt = select(USUAL_TRY, FINE_TRY, high - low <= FINE_RANGE);
    return pack_levels(values, spanning(low, high, attempt.x, f32(attempt.y)));
}

// Alpha waits for the colour as one word for each row.
struct Stowed {
    colors: mat4x4f,
    alphas: u32,
}

fn stow_alpha(row: mat4x4f) -> Stowed {
    return Stowed(row, pack_bytes(row[3]));
}

// A whole block would not fit in 64 registers, so each row is stowed as it is loaded.
fn encode_at(corner: vec2u) -> vec4u {
    let x = min(corner.x + vec4u(0, 1, 2, 3), params.last_texel.xxxx);
    let y = min(corner.y + vec4u(0, 1, 2, 3), params.last_texel.yyyy);
    let first = stow_alpha(load_row(x, y.x));
    let second = stow_alpha(load_row(x, y.y));
    let third = stow_alpha(load_row(x, y.z));
    let fourth = stow_alpha(load_row(x, y.w));
    let color = encode_color(block_of_rows(first.colors, second.colors, third.colors, fourth.colors));
    return vec4u(encode_alpha(Plane(unpack_bytes(first.alphas), unpack_bytes(second.alphas), unpack_bytes(third.alphas), unpack_bytes(fourth.alphas))), color);
}

fn encode_block(block: Block, settings: Settings) -> vec4u {
    let color = encode_color(block);
    return vec4u(encode_alpha(block.a), color);
}
