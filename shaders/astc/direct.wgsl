// One line in a direct endpoint mode, as the `realtime` kernels store it.

struct Mode {
    colors: vec2u,
    weights: u32,
    header: u32,
}

// The nearest endpoints that can be stored, in the order that does not mean blue contraction.
fn store_line(line: Line, colors: Ladder) -> Line {
    // Ties go outward, so that a faint gradient keeps two endpoints.
    let outward = clamp(line.end - line.start, vec4f(-0.125), vec4f(0.125));
    let start = nearest_colors(clamp(line.start - outward, vec4f(0), vec4f(255)), colors);
    let end = nearest_colors(clamp(line.end + outward, vec4f(0), vec4f(255)), colors);
    let swap = dot(end.rgb - start.rgb, vec3f(1)) < 0.0;
    return Line(select(start, end, swap), select(end, start, swap));
}

// Four values of a sequence, each followed by the bits of `digits` from `shares` up to `next_shares`.
fn interleave(low_bits: vec4f, bits: u32, digits: u32, shares: vec4u, next_shares: vec4u) -> u32 {
    // FXC gets this wrong if the mask comes before the shift.
    let share = (vec4u(digits) >> shares) & ((vec4u(1) << (next_shares - shares)) - 1u);
    let fields = (small_integers(low_bits) | (share << vec4u(bits))) << (vec4u(0, 1, 2, 3) * bits + shares - shares.x);
    return fields.x | fields.y | fields.z | fields.w;
}

// The integer sequence of the endpoints, which is at most two groups of digits and 64 bits long.
fn pack_endpoints(line: Line, endpoint_class: u32, colors: Ladder) -> vec2u {
    let green = select(vec2f(line.start.g, line.end.g), vec2f(line.start.a, line.end.a), endpoint_class == 1u);
    let front = color_codes(vec4f(line.start.r, line.end.r, select(vec2f(0), green, endpoint_class > 0u)), colors);
    let blue_alpha = vec4f(line.start.b, line.end.b, line.start.a, line.end.a);
    let back = color_codes(select(vec4f(0), blue_alpha, vec4u(endpoint_class) >= vec4u(2, 2, 3, 3)), colors);

    let trits = vec2f(dot(front.digits, vec4f(1, 3, 9, 27)) + 81.0 * back.digits.x, dot(back.digits.yzw, vec3f(1, 3, 9)));
    let quints = vec2f(dot(front.digits.xyz, vec3f(1, 5, 25)), front.digits.w + dot(back.digits.xy, vec2f(5, 25)));
    let has_quints = colors.radix == 5u;
    let groups = small_integers(select(trits, quints + f32(FIRST_QUINT_CODE), has_quints).xyxy);
    let digits = tables.digit_codes[groups.x] | (tables.digit_codes[groups.y] << select(8u, 7u, has_quints));

    // Where the share of the digits' codes that follows each value starts.
    let has_digits = colors.radix > 1u;
    let early = select(vec4u(0), select(vec4u(2, 4, 5, 7), vec4u(3, 5, 7, 10), has_quints), has_digits);
    let late = select(vec4u(0), select(vec4u(8, 10, 12, 13), vec4u(12, 14, 14, 14), has_quints), has_digits);
    let first = interleave(front.low_bits, colors.bits, digits, vec4u(0, early.xyz), early);
    let second = interleave(back.low_bits, colors.bits, digits, vec4u(early.w, late.xyz), late);
    let short_of_word = 32u - 4u * colors.bits - early.w;
    return vec2u(first | ((second << 1u) << (31u - short_of_word)), second >> short_of_word);
}

// The header and the endpoints, in their places.
fn pack_direct(mode: Mode, line: Line, endpoint_class: u32) -> vec4u {
    let endpoints = pack_endpoints(line, endpoint_class, unpack_ladder(mode.colors));
    return vec4u(mode.header | (endpoints.x << 17u), (endpoints.x >> 15u) | (endpoints.y << 17u), endpoints.y >> 15u, 0);
}
