// ASTC for every frame: one partition, and no search. The covariance picks one of twelve modes,
// and all of them then take the same path.

struct Mode {
    colors: vec2u,
    weights: u32,
    header: u32,
}

struct Tables {
    modes: array<Mode, 12>,
    digit_codes: array<u32, 368>,
}

@group(0) @binding(3) var<storage, read> tables: Tables;

// What the covariance decides.
struct Choice {
    // The number of endpoint values, halved, less one.
    endpoint_class: u32,
    // 0 for fine endpoints, 1 for fine weights, 2 for two planes.
    variant: u32,
    // The channel that has the second plane, or NO_CHANNEL.
    channel: u32,
}

fn choose_mode(sums: vec4f, spread: mat4x4f) -> Choice {
    let grey = is_grey(sums, spread);
    let endpoint_class = select(2u, 0u, grey) + u32(sums.a != 4080.0);
    // Errors are sums of squares over the block, and the covariance is 16 times that.
    let trace = floor(total(diagonal(spread)) * 0.0625);
    let left = residuals(spread);
    // Only alpha may leave a grey block's plane, and a cutout's must.
    let cutout = is_cutout(sums, spread);
    let channel = select(lowest_channel(left.without_channel), 3u, grey | cutout);
    let gain = (left.all_channels - of_channel(left.without_channel, channel)) * 0.0625;
    // Two planes have only four levels each, and with four channels they have coarse endpoints.
    let price = floor(trace * (3.0 / 64.0)) + select(4.0, 64.0, endpoint_class == 3u);
    let is_dual = cutout | (gain > price);
    let contrast = select(256.0, 8192.0, endpoint_class == 3u);
    return Choice(endpoint_class, select(u32(trace > contrast), 2u, is_dual), select(NO_CHANNEL, channel, is_dual));
}

// The line of the channel that has the second plane, in its first lane.
fn fit_second_plane(paired: Paired, channel: u32) -> Line {
    let values = paired_channel(paired.texels, only_channel(channel));
    // Its upper and lower rows make pairs too, which leaves room for the levels.
    let halves = mat2x4f(values[0], values[1]) + mat2x4f(values[2], values[3]) * (1.0 / PAIR_SCALE);
    let levels = spanning_levels(values * 16.0, 3.0);
    let upper = weigh_row(halves[0], levels[0]).x + weigh_row(halves[1], levels[1]).x;
    let lower = weigh_row(halves[0], levels[2]).y + weigh_row(halves[1], levels[3]).y;
    let sums = vec4f(of_channel(paired.sums, channel), 0, 0, 0);
    return fit_line(vec4f(upper + lower * PAIR_SCALE, 0, 0, 0), sums, levels, 3.0);
}

// The levels of the second plane, or zeros.
fn second_levels(texels: Pairs, ruler: Ruler, choice: Choice) -> Plane {
    // The factor changes nothing. It keeps a compiler from holding the plane since its fit.
    let values = paired_channel(texels, only_channel(choice.channel) * f32(choice.variant == 2u));
    return read_levels(values * ruler.axis.x, ruler, 3.0);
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

// Four rows of fields of three to five bits, running down from the top of the block.
fn pack_weights(rows: vec4u, bits: u32) -> vec4u {
    let width = 4u * bits;
    // Rows of 12, 16 and 20 bits fall differently into the words.
    let first = rows.x | (rows.y << width) | select(0u, rows.z << 24u, bits == 3u);
    let narrow_rows = select((rows.z >> 8u) | (rows.w << 4u), rows.z | (rows.w << 16u), bits == 4u);
    let second = select(narrow_rows, (rows.y >> 12u) | (rows.z << 8u) | (rows.w << 28u), bits == 5u);
    return vec4u(0, reverseBits(vec3u(select(0u, rows.w >> 4u, bits == 5u), second, first)));
}

fn encode_block(block: Block, settings: Settings) -> vec4u {
    let paired = pair_up(block);
    let sums = paired.sums;
    let spread = paired.spread;
    if largest(diagonal(spread)) == 0.0 {
        return void_extent(sums * 0.0625);
    }
    let choice = choose_mode(sums, spread);
    let axis = principal_axis(keep_channels(spread, 1.0 - only_channel(choice.channel)));
    let second = fit_second_plane(paired, choice.channel);

    let mode = tables.modes[3u * choice.endpoint_class + choice.variant];
    let weights = unpack_ladder(vec2u(mode.weights, 0));
    let steps = weights.levels - 1.0;
    let levels = spanning_levels(project_coarsely(paired.texels, axis), steps);
    let fitted = fit_line(weigh_pairs(paired.texels, levels), sums, levels, steps);
    let colors = unpack_ladder(mode.colors);
    let line = store_line(with_lone_line(fitted, second, choice.channel), colors);
    // All that needs the line comes before the weights, which frees its registers.
    let endpoints = pack_endpoints(line, choice.endpoint_class, colors);
    let ruler = position_ruler(with_lone_line(line, Line(), choice.channel), weights);
    let second_ruler = level_ruler(lone_line(line, choice.channel), 3.0);

    let is_dual = choice.variant == 2u;
    let bits = select(weights.bits, 4u, is_dual);
    let places = vec4f(vec4i(1) << (vec4u(0, 1, 2, 3) * bits));
    let second_rows = (places * second_levels(paired.texels, second_ruler, choice)) * select(0.0, 4.0, is_dual);
    let along = project_finely(paired.texels, ruler.axis) + splat(ruler.bias);
    let rows = second_rows + places * Plane(
        weight_levels(along[0], weights),
        weight_levels(along[1], weights),
        weight_levels(along[2], weights),
        weight_levels(along[3], weights),
    );

    // The shift drops NO_CHANNEL.
    let selector = choice.channel << 30u;
    return pack_weights(small_integers(rows), bits) | vec4u(
        mode.header | (endpoints.x << 17u),
        (endpoints.x >> 15u) | (endpoints.y << 17u) | selector,
        endpoints.y >> 15u,
        0,
    );
}
