// Writing a block's fields, with integer sequence encoding for its endpoints and weights.

fn joined(fields: vec4u, shifts: vec4u) -> u32 {
    let moved = fields << shifts;
    return moved.x | moved.y | moved.z | moved.w;
}

// A queue holds each code with its digit above its low bits.
fn code_width(ladder: Ladder) -> u32 {
    return ladder.bits + select(select(0u, 2u, ladder.radix == 3u), 3u, ladder.radix == 5u);
}

fn whole_codes(codes: Codes, ladder: Ladder) -> vec4u {
    return small_integers(codes.digits * small_float(1u << ladder.bits) + codes.low_bits);
}

// Each group of digits becomes one code, whose bits are dealt out after the values' low bits.
fn integer_sequence(codes: vec4u, ladder: Ladder) -> vec4u {
    if ladder.radix == 1u {
        return codes;
    }
    let has_trits = ladder.radix == 3u;
    let width = code_width(ladder);
    let bits = ladder.bits;
    // A group is three values, and with trits two more.
    let digit_mask = select(7u, 3u, has_trits);
    let places = select(vec3u(1, 5, 25), vec3u(1, 3, 9), has_trits);
    let shares = select(vec4u(0, 3, 5, 7), vec4u(0, 2, 4, 5), has_trits);
    var rest = codes;
    var sequence = Queue();
    loop {
        // Each field is shifted down before it is masked: FXC gets the other order wrong.
        let early = vec3u(rest.x) >> (vec3u(0, 1, 2) * width);
        let after_early = (rest.x >> (3u * width)) | (rest.y << (32u - 3u * width));
        let late = vec2u(select(0u, after_early, has_trits)) >> vec2u(0, width);
        let number = dot((early >> vec3u(bits)) & vec3u(digit_mask), places) + dot((late >> vec2u(bits)) & vec2u(3), vec2u(27, 81));
        let digits = tables.digit_codes[select(FIRST_QUINT_CODE, 0u, has_trits) + number];

        let low_mask = (1u << bits) - 1u;
        let early_shares = (vec3u(digits) >> shares.xyz) & ((vec3u(1) << (shares.yzw - shares.xyz)) - 1u);
        let early_fields = (early & vec3u(low_mask)) | (early_shares << vec3u(bits));
        sequence = push(sequence, joined(vec4u(early_fields, 0), vec4u(0, 1, 2, 0) * bits + shares), 3u * bits + shares.w);
        let late_fields = (late & vec2u(low_mask)) | (((vec2u(digits) >> vec2u(5, 7)) & vec2u(3, 1)) << vec2u(bits));
        let late_bits = late_fields.x | (late_fields.y << (bits + 2u));
        sequence = push(sequence, select(0u, late_bits, has_trits), select(0u, 2u * bits + 3u, has_trits));

        rest = shifted_down(rest, 3u * width);
        rest = select(rest, shifted_down(rest, 2u * width), has_trits);
        if all(rest == vec4u(0)) {
            break;
        }
    }
    return sequence.bits;
}

fn queue_endpoints(ends: Ends, colors: Ladder) -> vec4u {
    let width = code_width(colors);
    var queue = Queue();
    var index = 0u;
    loop {
        let stored = unpack_stored(stored_endpoints(ends, index));
        let a = stored.first;
        let b = stored.second;
        let scaled = has_scale(stored.endpoint_mode);
        let direct = select(vec4f(a.r, b.r, a.g, b.g), vec4f(a.r, b.r, a.a, b.a), is_luminance(stored.endpoint_mode));
        let front = select(direct, vec4f(a.rgb, b.r), scaled);
        let back = vec4f(select(vec2f(a.b, b.b), vec2f(a.a, b.a), scaled), a.a, b.a);
        let values = (stored.endpoint_mode >> 2u) * 2u + 2u;
        let front_codes = select(vec4u(0), whole_codes(color_codes(front, colors), colors), vec4u(0, 1, 2, 3) < vec4u(values));
        let back_codes = select(vec4u(0), whole_codes(color_codes(back, colors), colors), vec4u(4, 5, 6, 7) < vec4u(values));
        queue = push(queue, joined(front_codes, vec4u(0, 1, 2, 3) * width), min(values, 4u) * width);
        queue = push(queue, joined(back_codes, vec4u(0, 1, 2, 3) * width), (max(values, 4u) - 4u) * width);
        continuing {
            index++;
            break if index == ends.partitions;
        }
    }
    return queue.bits;
}

fn level_codes(levels: vec4f, ladder: Ladder) -> vec4u {
    let mirrored = ladder.levels - 1.0 - levels;
    return whole_codes(rank_codes(min(levels, mirrored), mirrored < levels, ladder), ladder);
}

// The endpoint modes of several partitions: six bits for the header, and the rest above them.
fn endpoint_mode_field(ends: Ends, matched: bool) -> u32 {
    let modes = (vec3u(ends.modes) >> vec3u(0, 4, 8)) & vec3u(15);
    let has_third = ends.partitions == 3u;
    let classes = modes >> vec3u(2);
    let lower_class = min(min(classes.x, classes.y), select(2u, min(classes.z, 2u), has_third));
    let above = vec3u(classes > vec3u(lower_class)) << vec3u(2, 3, 4);
    let fields = above | ((modes & vec3u(3)) << (vec3u(2, 4, 6) + ends.partitions));
    return select((lower_class + 1u) | fields.x | fields.y | fields.z, modes.x << 2u, matched);
}

// All of a block but its weights. `block_mode` has that field, and above it the weights' length in bits.
fn pack_head(block_mode: u32, ends: Ends, matched: bool, seed: u32, channel: u32, colors: Ladder) -> vec4u {
    let is_split = ends.partitions > 1u;
    let field = endpoint_mode_field(ends, matched);
    let split_header = ((ends.partitions - 1u) << 11u) | (seed << 13u) | ((field & 63u) << 23u);
    let header = (block_mode & 0xffffu) | select(ends.modes << 13u, split_header, is_split);
    // What the header has no room for goes just below the weights.
    let extra_bits = select(2u, 3u * ends.partitions - 4u, is_split);
    let extra = placed(select(channel & 3u, field >> 6u, is_split), 128u - (block_mode >> 16u) - extra_bits);
    let endpoints = integer_sequence(queue_endpoints(ends, colors), colors);
    return vec4u(header, 0, 0, 0) | shifted_up(endpoints, select(17u, 29u, is_split)) | extra;
}
