// The bits of an ETC2 colour block, as its high and low word.
//
// T, H and planar blocks are differential ones whose red, green or blue overflows. So each has spare
// bits, which are set to force that overflow and to rule out one in an earlier channel.

// A byte of the form `...aa.bb`, filled in so that its five bits plus its three leave their range.
fn overflowing(byte: u32) -> u32 {
    return byte | select(0x04u, 0xe0u, ((byte >> 3u) & 3u) + (byte & 3u) >= 4u);
}

// A byte of seven bits, with the top one set so that they do not.
fn contained(byte: u32) -> u32 {
    return byte | ((byte & 4u) << 5u);
}

fn high_word(bytes: vec4u) -> u32 {
    return join_bytes(bytes.wzyx);
}

fn whole(codes: vec3f) -> vec3u {
    return vec3u(vec3i(codes));
}

fn pack_halves(first: vec3f, second: vec3f, tables: vec2u, is_differential: bool, flip: u32) -> u32 {
    let a = whole(first);
    let b = whole(second);
    let colors = select((a << vec3u(4)) | b, (a << vec3u(3)) | ((b - a) & vec3u(7)), is_differential);
    return high_word(vec4u(colors, (tables.x << 5u) | (tables.y << 2u) | (u32(is_differential) << 1u) | flip));
}

// The corners are the origin, and the colours four texels across and down from it.
fn pack_planar(corners: mat3x3f) -> vec2u {
    let o = whole(corners[0]);
    let h = whole(corners[1]);
    let v = whole(corners[2]);
    let high = vec4u(
        contained((o.r << 1u) | (o.g >> 6u)),
        contained(((o.g & 63u) << 1u) | (o.b >> 5u)),
        overflowing((o.b & 24u) | ((o.b >> 1u) & 3u)),
        ((o.b & 1u) << 7u) | ((h.r >> 1u) << 2u) | 2u | (h.r & 1u),
    );
    return vec2u(high_word(high), (h.g << 25u) | (h.b << 19u) | (v.r << 13u) | (v.g << 6u) | v.b);
}

fn pack_t(first: vec3f, second: vec3f, spacing: u32) -> u32 {
    let a = whole(first);
    let b = whole(second);
    let last = (b.b << 4u) | ((spacing >> 1u) << 2u) | 2u | (spacing & 1u);
    return high_word(vec4u(overflowing(((a.r >> 2u) << 3u) | (a.r & 3u)), (a.g << 4u) | a.b, (b.r << 4u) | b.g, last));
}

// The lowest bit of `spacing` is in the order of the colours.
fn pack_h(first: vec3f, second: vec3f, spacing: u32) -> u32 {
    let a = whole(first);
    let b = whole(second);
    return high_word(vec4u(
        contained((a.r << 3u) | (a.g >> 1u)),
        overflowing(((a.g & 1u) << 4u) | (a.b & 8u) | ((a.b >> 1u) & 3u)),
        ((a.b & 1u) << 7u) | (b.r << 3u) | (b.g >> 1u),
        ((b.g & 1u) << 7u) | (b.b << 3u) | (spacing & 4u) | 2u | ((spacing >> 1u) & 1u),
    ));
}
