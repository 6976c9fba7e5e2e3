// The bits of a BC6H block with two regions.

// `value` without the bit at `position`, which is 0.
fn without_bit(value: u32, position: u32) -> u32 {
    return value - ((value >> (position + 1u)) << position);
}

// The index bits, as the block's last two words.
fn pack_two_region_indices(levels: Plane, anchor: u32) -> vec2u {
    let rows = pack_rows(levels, 3u);
    let halves = rows.xz | (rows.yw << vec2u(12));
    let position = 3u * (anchor & 7u) + 2u;
    let top = without_bit(select(halves.x, without_bit(halves.x, position), anchor < 8u), 2u);
    let bottom = select(without_bit(halves.y, position) << 9u, halves.y << 8u, anchor < 8u);
    return vec2u(top << 18u, (top >> 14u) | bottom);
}

// A block whose stray bits are not yet in their places. Only the winning block needs them there.
struct Draft {
    words: vec4u,
    // In the order of `tables.stray_positions`.
    strays: u32,
}

// `entry` is the partition's entry in the table.
fn pack_two_regions(fit: TwoRegions, shape: u32, entry: u32) -> Draft {
    let second = mask_plane(entry);
    // Only texels 2, 8 and 15 are anchors.
    let anchor = entry >> 16u;
    let anchor_level = select(select(fit.levels[3].w, fit.levels[2].x, anchor == 8u), fit.levels[0].z, anchor == 2u);
    let swaps = vec2f(fit.levels[0].x, anchor_level) >= vec2f(4);
    let tops = vec2f(swaps) * 7.0;
    let indices = pack_two_region_indices(abs_plane(splat(tops.x) + second * (tops.y - tops.x) - fit.levels), anchor);

    let line_0 = swapped_if(fit.first, swaps.x);
    let line_1 = swapped_if(fit.second, swaps.y);
    let number = fit.mode.number;
    let origin = select(line_0.start, vec3f(0), number == WHOLE_MODE);
    var moduli = vec3u(min(fit.mode.limits * 2.0, vec3f(64)));
    // Red has the extra bit whether or not it needed it.
    moduli.r = select(moduli.r, 2u * moduli.g, number == RED_MODE_11 || number == RED_MODE_8);
    let e0 = fields(line_0.start, vec3u(1u << fit.mode.bits));
    let e1 = fields(line_0.end - origin, moduli);
    let e2 = fields(line_1.start - origin, moduli);
    let e3 = fields(line_1.end - origin, moduli);

    let words = join_fields(number, e0, e1 | ((vec3u(e2.g, e3.g, e2.b) & vec3u(15)) << vec3u(6)))
        | vec4u(0u, 0u, (e2.r << 1u) | (e3.r << 7u) | (shape << 13u) | indices.x, indices.y);
    let strays = (e2.g >> 4u) | ((e3.g >> 4u) << 2u) | ((e2.b >> 4u) << 4u) | (e3.b << 6u)
        | ((e0.r >> 10u) << 12u) | ((e0.g >> 10u) << 13u) | ((e0.b >> 10u) << 14u);
    return Draft(words, strays);
}

fn place_strays(draft: Draft) -> vec4u {
    var words = draft.words;
    // Modes 0 and 1 have two bits, but the next three are strays and so are still 0.
    let mode = words.x & 31u;
    for (var stray = 0u; stray < 15u; stray++) {
        let position = tables.stray_positions[mode][stray];
        let bit = ((draft.strays >> stray) & 1u) << (position & 31u);
        words |= select(vec4u(0), vec4u(bit), vec4u(position >> 5u) == vec4u(0, 1, 2, 3));
    }
    return words;
}
