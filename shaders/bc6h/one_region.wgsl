// The four modes with one line and 16 levels. They trade the precision of the first endpoint
// against the reach of the second, so the length of the line decides the mode.

struct OneRegion {
    bits: u32,
    stored: Ends,
    // What `stored` decodes to, in working units.
    line: Ends,
    levels: Plane,
}

// Endpoints for `levels` in the finest mode that reaches, and the nearest levels for them.
fn fit_one_region(block: Block, frame: Frame, levels: Plane) -> OneRegion {
    let region = measure_region(block, splat(1.0), levels, 15.0, frame.blacks != 0u);
    let first = fit_first(region, frame);
    let wide = widen_first(region, frame, first);
    let reach = largest(abs(widen(frame, fit_second(region, first)) - wide).rgbb);
    let bits = select(select(select(10u, 11u, reach <= 255.0 * 32.0), 12u, reach <= 127.0 * 16.0), 16u, reach <= 7.0);
    // The limit is the same in both directions, so the endpoints can always be swapped.
    let limit = select(f32((1u << (19u - bits)) - 1u), 1023.0, bits == 10u);
    let stored_start = store(frame, wide, bits);
    let start = restore(frame, stored_start, bits);
    let free_end = store(frame, widen(frame, fit_second(region, start)), bits);
    let stored_end = clamp(free_end, stored_start - limit, stored_start + limit);
    let line = Ends(start, restore(frame, stored_end, bits));
    return OneRegion(bits, Ends(stored_start, stored_end), line, line_levels(block, line, 15.0));
}

// Each channel in two's complement, cut to as many bits as count to `moduli`.
fn fields(values: vec3f, moduli: vec3u) -> vec3u {
    return bitcast<vec3u>(vec3i(values)) & (moduli - 1u);
}

// The mode, the low ten bits of each channel of the base, and three more fields of ten bits.
fn join_fields(mode: u32, base: vec3u, rest: vec3u) -> vec4u {
    let low = base & vec3u(1023);
    return vec4u(
        mode | (low.r << 5u) | (low.g << 15u) | (low.b << 25u),
        (low.b >> 7u) | (rest.r << 3u) | (rest.g << 13u) | (rest.b << 23u),
        rest.b >> 9u,
        0u,
    );
}

fn swapped_if(line: Ends, swaps: bool) -> Ends {
    return Ends(select(line.start, line.end, swaps), select(line.end, line.start, swaps));
}

fn pack_one_region(fit: OneRegion) -> vec4u {
    // The first texel's index has no top bit.
    let swaps = fit.levels[0].x >= 8.0;
    let ends = swapped_if(fit.stored, swaps);
    let rows = pack_rows(fit.levels, 4u);
    let indices = (rows.xz | (rows.yw << vec2u(16))) ^ vec2u(select(0u, 0xffffffffu, swaps));

    // With 10 bits the second endpoint is stored whole. With more it is a difference, and the
    // base's bits above the tenth follow it in reverse.
    let base = fields(ends.start, vec3u(1u << fit.bits));
    let second = fields(select(ends.end - ends.start, ends.end, fit.bits == 10u), vec3u(1u << (20u - fit.bits)));
    let rest = second | (reverseBits(base >> vec3u(10)) >> vec3u(22));
    let words = join_fields(3u + 4u * min(fit.bits - 10u, 3u), base, rest);
    return vec4u(words.xy, words.z | ((indices.x & 7u) << 1u) | (indices.x & ~15u), indices.y);
}
