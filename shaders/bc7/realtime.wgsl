// BC7 in mode 6: one RGBA line with 16 levels.

fn encode_block(block: Block, settings: Settings) -> vec4u {
    let sums = channel_sums(block);
    let first = levels_along(block, principal_axis(covariance(block, sums)), 15.0);
    let line = fit_line(block, sums, first, 15.0);
    var a = clamp(floor(line.start * 0.5), vec4f(0), vec4f(127));
    var b = clamp(floor(line.end * 0.5), vec4f(0), vec4f(127));
    let rows = pack_rows(nearest_levels(block, Line(a * 2.0 + 1.0, b * 2.0 + 1.0), 15.0), 4u);
    var indices = rows.xz | (rows.yw << vec2u(16));
    if (indices.x & 8u) != 0u {
        let first_endpoint = a;
        a = b;
        b = first_endpoint;
        indices = ~indices;
    }
    let c = vec4u(a + b * 128.0);
    return vec4u(
        64u | (c.r << 7u) | (c.g << 21u),
        (c.g >> 11u) | (c.b << 3u) | (c.a << 17u) | (1u << 31u),
        (indices.x & ~15u) | ((indices.x & 7u) << 1u) | 1u,
        indices.y,
    );
}
