// BC7 for every frame: mode 6, or mode 5 where one channel is independent of the others. Both
// take one path, with the number of levels and the channel left out as data.

const ALPHA = vec4f(0, 0, 0, 1);

// An endpoint as it is stored, and as it decodes.
struct Endpoint {
    code: vec4f,
    p_bit: f32,
    value: vec4f,
}

fn encode_block(block: Block, settings: Settings) -> vec4u {
    let paired = pair_up(block);
    let sums = paired.sums;
    let spread = paired.spread;
    let binary_alpha = has_binary_alpha(spread, sums);
    let apart = channel_apart(spread, sums, binary_alpha);
    let together = 1.0 - apart;
    let is_mode_5 = any(apart != vec4f(0));
    let steps = select(15.0, 3.0, is_mode_5);

    let axis = principal_axis(keep_channels(spread, together));
    let first_levels = spanning_levels(project_coarsely(paired.texels, axis), steps);
    let line = fit_line(weigh_pairs(paired.texels, first_levels), sums, first_levels, steps);
    let outward = clamp(line.end - line.start, -ONES, ONES) * 0.25;
    let start = quantise(line.start - outward, is_mode_5, binary_alpha);
    let end = quantise(line.end + outward, is_mode_5, binary_alpha);
    let ruler = level_ruler(Line(start.value * together, end.value * together), steps);
    let levels = read_levels(project_finely(paired.texels, ruler.axis), ruler, steps);

    // The first texel's level is stored without its top bit, so it must be in the lower half.
    let flip = 2.0 * levels[0].x > steps;
    let flip_bits = select(0u, ~0u, flip);
    let rows = pack_rows(levels, select(4u, 2u, is_mode_5));
    var codes = Line(select(start.code, end.code, flip), select(end.code, start.code, flip));
    if !is_mode_5 {
        let p_bits = vec2u(vec2f(start.p_bit, end.p_bit));
        return pack_mode_6(codes, select(p_bits, p_bits.yx, flip), rows, flip_bits);
    }
    var indices = join_bytes(rows) ^ flip_bits;
    if all(axis == vec4f(0)) {
        codes = solid_endpoints(sums * 0.0625);
        indices = 0x55555555u;
    }
    return pack_mode_5(codes, indices, apart, encode_channel(paired_channel(paired.texels, apart), dot(sums, apart)));
}

// 1 for the channel that mode 5 should store apart, or all zeros for mode 6.
fn channel_apart(spread: mat4x4f, sums: vec4f, binary_alpha: bool) -> vec4f {
    let variances = diagonal(spread);
    let needs_exactness = all(variances.rgb == vec3f(0)) || (binary_alpha && variances.a > 0.0);
    let matrix = narrow_matrix(spread, 9u);
    let left = off_line(matrix);
    // Alpha wins a tie, which keeps grey grey.
    let keys = left.without_channel * 4.0 + vec4f(3, 1, 2, 0);
    let gain = left.all_channels + largest(-left.without_channel);
    let black_channels = dot(vec4f(sums < vec4f(12)), ONES);
    let black_cost = floor(black_channels * 256.0 * fitting_scale(largest(variances), 9u));
    let pays = gain + black_cost > dot(diagonal(matrix), ONES) * (7.0 / 128.0);
    return select(select(vec4f(0), vec4f(keys == vec4f(-largest(-keys))), pays), ALPHA, needs_exactness);
}

// Mode 5 repeats the top of its 7 bits below them. Mode 6 puts one p-bit there for all channels.
fn quantise(unclamped: vec4f, is_mode_5: bool, binary_alpha: bool) -> Endpoint {
    let wanted = clamp(unclamped, vec4f(0), vec4f(255));
    let halves = wanted * 0.5;
    let is_nearer_odd = dot(abs(halves - floor(halves) - 0.5), ONES) < 1.0;
    let p_bit = f32(select(is_nearer_odd, (wanted.a > 128.0), binary_alpha));
    let shifted = select(halves - 0.5 * p_bit, wanted * (255.0 / 512.0), is_mode_5);
    let code = min(floor(shifted + 0.5), vec4f(127));
    let low_bits = select(vec4f(p_bit), floor(code * (1.0 / 64.0)), is_mode_5);
    return Endpoint(code, p_bit, code * 2.0 + low_bits);
}

// Mode 5's separate channel: its two endpoints in 16 bits, and its indices.
fn encode_channel(values: Plane, total: f32) -> vec2u {
    let low = lowest(values);
    let scale = small_quotient(3.0 * 32768.0, max(highest(values) - low, 1.0)) * (1.0 / 32768.0);
    let levels = floor_plane(abs_plane(values - splat(low)) * scale + splat(0.5));
    let line = fit_line(vec4f(inner(values, levels), 0, 0, 0), vec4f(total, 0, 0, 0), levels, 3.0);
    let ends = vec2u(clamp(round(vec2f(line.start.r, line.end.r)), vec2f(0), vec2f(255)));
    let indices = pack_pairs(levels);
    return select(
        vec2u(ends.y | (ends.x << 8u), ~indices), vec2u(ends.x | (ends.y << 8u), indices), (indices & 2u) == 0u);
}

fn pack_mode_5(codes: Line, indices: u32, apart: vec4f, channel: vec2u) -> vec4u {
    // Alpha takes the place of the channel that is stored apart.
    let pairs = codes.start + codes.end * 128.0;
    let c = vec3u(select(pairs.rgb, pairs.aaa, apart.rgb != vec3f(0)));
    let rotation = u32(dot(apart.rgb, vec3f(1, 2, 3)));
    return vec4u(
        32u | (rotation << 6u) | (c.r << 8u) | (c.g << 22u),
        (c.g >> 10u) | (c.b << 4u) | (channel.x << 18u),
        (channel.x >> 14u) | ((indices & 1u) << 2u) | ((indices & ~3u) << 1u),
        (indices >> 31u) | ((channel.y & 1u) << 1u) | (channel.y & ~3u),
    );
}

fn pack_mode_6(codes: Line, p_bits: vec2u, rows: vec4u, flip_bits: u32) -> vec4u {
    let c = vec4u(codes.start + codes.end * 128.0);
    let indices = (rows.xz | (rows.yw << vec2u(16))) ^ vec2u(flip_bits);
    return vec4u(
        64u | (c.r << 7u) | (c.g << 21u),
        (c.g >> 11u) | (c.b << 3u) | (c.a << 17u) | (p_bits.x << 31u),
        p_bits.y | ((indices.x & 7u) << 1u) | (indices.x & ~15u),
        indices.y,
    );
}
