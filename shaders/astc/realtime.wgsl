// ASTC for every frame: one partition, and no search. The covariance picks one of twelve modes,
// and all of them then take the same path.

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
    let head = pack_direct(mode, line, choice.endpoint_class);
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
    return pack_weights(small_integers(rows), bits) | head | vec4u(0, selector, 0, 0);
}
