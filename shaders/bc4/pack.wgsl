// The bits of a BC4 block.

// The low bit of each of eight three-bit fields.
const FIELD_ONES = vec2u(0x249249);

// A fitted channel.
struct ChannelFit {
    span: Span,
    // 7, or 5 in the mode that spends two indices on the ends of the whole range.
    steps: f32,
    // Three bits a texel and eight texels a word. The low end is 0 and the high end is 7 in both
    // modes; with 5 steps, 5 and 6 are the bottom and the top of the whole range.
    levels: vec2u,
    // The squared error. The one-pass fit does not measure it, and gives 0.
    error: f32,
}

fn pack_triples(levels: Plane) -> vec2u {
    let rows = pack_rows(levels, 3u);
    return rows.xz | (rows.yw << vec2u(12));
}

// Turns the levels 0, 1, 2 ... 6, 7 into the indices 0, 2, 3 ... 7, 1.
fn channel_indices(levels: vec2u) -> vec2u {
    let next = ((levels & (3u * FIELD_ONES)) + FIELD_ONES) ^ (levels & (4u * FIELD_ONES));
    return next ^ (~((next >> vec2u(1)) | (next >> vec2u(2))) & FIELD_ONES);
}

// Two bytes and sixteen fields of three bits.
fn join_channel(first: u32, second: u32, fields: vec2u) -> vec2u {
    return vec2u(first | (second << 8u) | (fields.x << 16u), (fields.x >> 16u) | (fields.y << 8u));
}

// The mode with 7 steps is marked by storing the high end first.
fn pack_channel(fit: ChannelFit, top: f32) -> vec2u {
    // A signed endpoint is 127 less, in two's complement.
    let ends = (vec2u(vec2f(fit.span.low, fit.span.high)) + select(129u, 0u, top == 255.0)) & vec2u(255);
    let is_flipped = fit.steps == 7.0;
    let stored = select(ends, ends.yx, is_flipped);
    let levels = select(fit.levels, fit.levels ^ (7u * FIELD_ONES), is_flipped);
    // Equal ends mark the other mode, where only the first six indices mean that value.
    let is_flat = is_flipped && ends.x == ends.y;
    return join_channel(stored.x, stored.y, select(channel_indices(levels), vec2u(0), is_flat));
}
