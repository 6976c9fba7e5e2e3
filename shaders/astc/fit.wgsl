// Fitting one partition in a given mode, and measuring it as a decoder will show it.

// What a block's encodings are held to.
struct Judge {
    srgb: bool,
    // Whether alpha is only 0 and 255, and so has to be exact.
    exact_alpha: bool,
    // Whether the block is grey, and so has to stay grey.
    grey: bool,
}

// More than the error of any block. It marks a fit that must not be used.
const UNUSABLE = 4194304.0;

// One partition, encoded.
struct Fit {
    stored: PackedStored,
    // As in `Weights`, and zero outside the partition. A second plane's are in the high nibbles.
    levels: vec4u,
    error: f32,
}

// A line as a decoder interpolates it: the texel for a weight is `floor(middle + slope * weight)`.
struct Ramp {
    middle: vec4f,
    slope: vec4f,
}

// A decoder widens the endpoints to 16 bits and interpolates those. If it widens by repeating the
// byte and then keeps the top byte, it `truncates`: dark values round down and bright ones up. The
// sRGB profile widens with a half, and so rounds to nearest, as decoding to floats does.
fn decoder_ramp(line: Line, truncates: bool) -> Ramp {
    let gain = select(1.0 / 64.0, 257.0 / 16384.0, truncates);
    let bias = select(0.5, 1.0 / 512.0, truncates);
    return Ramp((line.start + line.end) * (32.0 * gain) + bias, (line.end - line.start) * gain);
}

fn texel_errors(texel: vec4f, weight: f32, ramp: Ramp, is_member: bool) -> vec4f {
    let difference = select(vec4f(0), floor(ramp.slope * weight + ramp.middle) - texel, is_member);
    return difference * difference;
}

// `errors` with those of one more row, which has a channel in each column.
fn add_row_errors(errors: vec4f, channels: mat4x4f, weights: vec4f, ramp: Ramp, mask: u32, first_bit: u32) -> vec4f {
    let texels = transpose(channels);
    let is_member = (vec4u(mask) & (vec4u(1, 2, 4, 8) << vec4u(first_bit))) != vec4u(0);
    return errors
        + texel_errors(texels[0], weights.x, ramp, is_member.x)
        + texel_errors(texels[1], weights.y, ramp, is_member.y)
        + texel_errors(texels[2], weights.z, ramp, is_member.z)
        + texel_errors(texels[3], weights.w, ramp, is_member.w);
}

// Each channel's squared error over the texels in `mask`.
fn channel_errors(block: Block, mask: u32, weights: Plane, ramp: Ramp) -> vec4f {
    var errors = add_row_errors(vec4f(0), mat4x4f(block.r[0], block.g[0], block.b[0], block.a[0]), weights[0], ramp, mask, 0u);
    errors = add_row_errors(errors, mat4x4f(block.r[1], block.g[1], block.b[1], block.a[1]), weights[1], ramp, mask, 4u);
    errors = add_row_errors(errors, mat4x4f(block.r[2], block.g[2], block.b[2], block.a[2]), weights[2], ramp, mask, 8u);
    return add_row_errors(errors, mat4x4f(block.r[3], block.g[3], block.b[3], block.a[3]), weights[3], ramp, mask, 12u);
}

fn judged_errors(block: Block, mask: u32, weights: Plane, line: Line, judge: Judge) -> vec4f {
    let errors = channel_errors(block, mask, weights, decoder_ramp(line, !judge.srgb));
    if REFINES {
        return 0.5 * (errors + channel_errors(block, mask, weights, decoder_ramp(line, false)));
    }
    return errors;
}

// For each row, 255 in the bytes of the texels in `mask`.
fn byte_masks(mask: u32) -> vec4u {
    let rows = (vec4u(mask) >> vec4u(0, 4, 8, 12)) & vec4u(15);
    return ((rows * 0x204081u) & vec4u(0x01010101)) * 255u;
}

// The weights for stored endpoints, and their error.
fn weigh(block: Block, mask: u32, stored: PackedStored, mode: Mode, judge: Judge) -> Fit {
    let line = decode_endpoints(unpack_stored(stored));
    var second_levels = vec4u(0);
    var second_error = 0.0;
    if mode.channel != NO_CHANNEL {
        let lone = lone_channel(channel_plane(block, mode.channel));
        let apart = lone_line(line, mode.channel);
        let second = nearest_weights(grid_positions(lone, apart, mode), mode);
        second_error = judged_errors(lone, 0xffffu, second.texels, apart, judge).x;
        second_levels = second.levels << vec4u(4);
    }
    let first = nearest_weights(grid_positions(block, with_lone_line(line, Line(), mode.channel), mode), mode);
    let levels = (first.levels & byte_masks(mask)) | second_levels;
    let errors = select(judged_errors(block, mask, first.texels, line, judge), vec4f(second_error), is_channel(mode.channel));
    // With any other ends, alpha could be right for one decoder's rounding and not another's.
    let keeps_alpha = (errors.a == 0.0) & all(abs(vec2f(line.start.a, line.end.a) - 127.5) == vec2f(127.5));
    return Fit(stored, levels, select(total(errors), UNUSABLE, judge.exact_alpha & !keeps_alpha));
}

// Weights that span the texels along `axis`, and then the least-squares line for those.
fn ideal_endpoints(block: Block, subset: Subset, axis: vec4f, mode: Mode, spare: vec2f) -> Line {
    var apart = Line();
    if mode.channel != NO_CHANNEL {
        let values = channel_plane(block, mode.channel);
        let weights = spanning_weights(values * 64.0, splat(1.0), mode, spare);
        apart = ideal_line(lone_channel(values), whole_block(vec4f(of_channel(subset.sums, mode.channel), 0, 0, 0)), weights);
    }
    let line = ideal_line(block, subset, spanning_weights(project(block, axis), subset.members, mode, spare));
    return with_lone_line(line, apart, mode.channel);
}

// The best fit with all levels of weight, without the lowest, and without the highest.
fn fit_subset(block: Block, subset: Subset, axis: vec4f, endpoint_class: u32, mode: Mode, judge: Judge) -> Fit {
    let endpoint_mode = plain_endpoint_mode(endpoint_class, is_opaque(subset));
    var best = Fit(PackedStored(), vec4u(0), 2.0 * UNUSABLE);
    var turn = 0u;
    loop {
        let line = ideal_endpoints(block, subset, axis, mode, vec2f(vec2u(turn) == vec2u(1, 2)));
        let stored = store_endpoints(line, endpoint_mode, mode.matched, unpack_ladder(mode.colors));
        let fit = weigh(block, subset.mask, stored, mode, judge);
        if (SPANS == 1u) | (fit.error < best.error) {
            best = fit;
        }
        turn++;
        if is_last(turn, SPANS) {
            break;
        }
    }
    return best;
}
