// The bits of ImTC's four layouts.

// One alpha with 15 steps of colour, or two with 7.
fn pack_fine(alpha: Clusters, colours: FineColours, has_two: bool) -> vec4u {
    let ends = vec2u(join_bytes(vec4u(colours.ends.start)), join_bytes(vec4u(colours.ends.end)));
    let rows = pack_rows(colours.levels, select(4u, 3u, has_two));
    let with_one = vec4u(
        (u32(alpha.values.x) * 0x101u) | (ends.x << 16u),
        (ends.x >> 16u) | (ends.y << 8u),
        rows.xz | (rows.yw << vec2u(16)),
    );

    // Bit 127, the top bit of the last index, must be 0.
    let swaps = colours.levels[3].w >= 4.0;
    let stored = select(ends, ends.yx, swaps);
    let flip = select(0u, 0xffffffffu, swaps);
    let picks = pack_rows(alpha.levels, 1u) << vec4u(16, 20, 24, 28);
    let with_two = vec4u(
        (join_bytes(vec4u(alpha.values)) & 0xffffu) | picks.x | picks.y | picks.z | picks.w,
        stored.x | (stored.y << 24u),
        (stored.y >> 8u) | (((rows.x | (rows.y << 12u)) ^ flip) << 16u),
        ((rows.y >> 4u) | (rows.z << 8u) | (rows.w << 20u)) ^ flip,
    );
    return select(with_one, with_two, has_two);
}

// Bit 127 is 1, which the layout with four alphas needs and the other ignores.
fn pack_coarse(alpha: vec2u, colours: ColourFit) -> vec4u {
    let start = pack_565(colours.ends.start);
    let end = pack_565(colours.ends.end);
    let swapped = vec2u(end | (start << 16u), ~colours.levels);
    return vec4u(alpha, select(swapped, vec2u(start | (end << 16u), colours.levels), (colours.levels >> 31u) == 1u));
}

fn pack_four_alphas(alpha: Clusters) -> vec2u {
    return vec2u(join_bytes(vec4u(alpha.values)), pack_pairs(alpha.levels));
}

// The high end comes first, so the indices count down from it.
fn pack_alpha_ramp(fit: ChannelFit) -> vec2u {
    return join_channel(u32(fit.span.high), u32(fit.span.low), fit.levels ^ vec2u(0xffffff));
}
