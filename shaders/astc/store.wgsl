// Storing a line in the most precise endpoint mode that holds it. Rounding can change the order of
// the endpoints, so every encoding is read back as the specification says, and dropped if it is not
// what was meant.

// The inverse of `blue_contract`, aimed at the middle of the two values that round alike.
fn blue_expand(color: vec4f) -> vec4f {
    return vec4f(color.rg * 2.0 + (0.5 - color.b), color.ba);
}

fn sixteenths(values: vec4f) -> vec4f {
    return round(values * 16.0) * 0.0625;
}

fn to_grey(color: vec4f) -> vec4f {
    return vec4f(vec3f(small_quotient(16.0 * dot(color.rgb, vec3f(1)) + 1.0, 3.0) * 0.0625), color.a);
}

// The multiple of the whole numbers `bright` that is nearest to `dark`, in 256ths up to 255.
fn scale_between(dark: vec4f, bright: vec3f) -> f32 {
    // The decoder rounds the dark end down, so the aim is half a code value higher.
    let along = dot(round(dark.rgb * 2.0) + 1.0, bright);
    return min(round(leading_bits(along) * ratio(128.0, max(dot(bright, bright), 1.0))), 255.0);
}

// The end for a line whose start was rounded to `start`. It makes up for some of that.
fn compensated_end(line: Line, start: vec4f) -> vec4f {
    return line.end + sixteenths((line.start - start) * 0.25);
}

// The dark end is the bright one times a scale.
fn store_scaled(ideal: Line, endpoint_mode: u32, colors: Ladder) -> Stored {
    let line = select_line(ideal, Line(ideal.end, ideal.start), is_descending(ideal));
    let start = in_range(line.start);
    let end = in_range(line.end);
    // The line has to go through black, so the bright end turns half way toward the dark one.
    let scale = scale_between(start, round(end.rgb)) * (1.0 / 256.0);
    let bright = end + sixteenths((start + 0.5 - end * scale) * 0.5);
    let first = nearest_colors(in_range(vec4f(bright.rgb, start.a)), colors);
    let second = vec4f(vec3f(scale_between(start, first.rgb)), compensated_end(line, first).a);
    return Stored(first, nearest_colors(in_range(second), colors), endpoint_mode);
}

// What the first values of a mode without a scale should be, before they are rounded to the range.
fn aim_first(line: Line, endpoint_mode: u32) -> vec4f {
    let period = base_period(endpoint_mode);
    let base = modulo(in_range(line.start) + 0.5, period) * (256.0 * inverse_scale(period)) - 0.5;
    return select(line.start, base, has_offset(endpoint_mode));
}

fn aim_second(line: Line, first: vec4f, endpoint_mode: u32, colors: Ladder) -> vec4f {
    let period = base_period(endpoint_mode);
    let top = floor((in_range(line.start) + 0.5) * inverse_scale(period)) * period;
    let start = select(first, top + floor(first * (period * (1.0 / 256.0))), has_offset(endpoint_mode));
    let end = compensated_end(line, start);
    // The longest offsets of either sign are neighbours, so rounding must not carry one across.
    let longest = 31.0 - floor(0.25 * colors.step);
    // Negative offsets wrap round to the far end, so those that are nearer to zero must not.
    let field = clamp(end - start, vec4f(-longest), vec4f(longest - 1.0)) * 2.0 + 0.5;
    let wrapped = select(max(field, vec4f(0)), min(field + 128.0, vec4f(127)), field < vec4f(-0.5 * colors.step));
    let offset = top + select(wrapped, clamp(end - start, vec4f(0), vec4f(63)), endpoint_mode == 1u);
    return select(end, offset, has_offset(endpoint_mode));
}

// Bits of an encoding's number. A higher number is more precise, where it fits.
const CONTRACT = 1u;
const OFFSET = 2u;

// A bit for each encoding that can hold `line`.
fn fitting_encodings(line: Line, endpoint_mode: u32, matched: bool, colors: Ladder) -> u32 {
    let start = blue_expand(line.start);
    let end = blue_expand(line.end);
    // To clamp a little loses less than the finer step gains.
    let contracts = !is_luminance(endpoint_mode) & (largest(abs(vec4f(start.rg, end.rg) - 127.5)) < 134.0);
    let longest = select(32.0, 63.0, endpoint_mode == 0u);
    let offsets = !matched & (largest(abs(line.end - line.start)) < longest);
    let both = contracts & offsets & (largest(abs(end - start)) < longest);
    let encodings = 1u | (u32(contracts) << CONTRACT) | (u32(offsets) << OFFSET) | (u32(both) << (CONTRACT | OFFSET));
    return select(encodings, 1u, colors.levels == 256.0);
}

// `ideal` in the most precise encoding that holds it. `plain_mode` has to stay if it is `matched`
// with the other partitions'.
fn store_endpoints(ideal: Line, plain_mode: u32, matched: bool, colors: Ladder) -> PackedStored {
    if has_scale(plain_mode) {
        return pack_stored(store_scaled(ideal, plain_mode, colors));
    }
    let wanted = select_line(ideal, Line(to_grey(ideal.start), to_grey(ideal.end)), is_luminance(plain_mode));
    var encodings = fitting_encodings(wanted, plain_mode, matched, colors);
    // The loop is where most registers are in use, so the line goes through it in half as many.
    let halves = small_integers(wanted.start * 16.0 + 8192.0) | (small_integers(wanted.end * 16.0 + 8192.0) << vec4u(16));
    var packed: PackedStored;
    loop {
        let encoding = u32(encodings >= 2u) + u32(encodings >= 4u) + u32(encodings >= 8u);
        encodings ^= 1u << encoding;
        let contract = (encoding & CONTRACT) != 0u;
        let endpoint_mode = plain_mode + u32(encoding >= OFFSET);
        let line = Line(vec4f(halves & vec4u(0xffff)) * 0.0625 - 512.0, vec4f(halves >> vec4u(16)) * 0.0625 - 512.0);
        let ends = select_line(line, Line(blue_expand(line.start), blue_expand(line.end)), contract);
        let aim = select_line(ends, Line(ends.end, ends.start), is_descending(ends) != contract);
        let first = nearest_colors(in_range(aim_first(aim, endpoint_mode)), colors);
        let second = nearest_colors(in_range(aim_second(aim, first, endpoint_mode, colors)), colors);
        let stored = Stored(first, second, endpoint_mode);
        let is_meant = is_contracted(raw_endpoints(stored), endpoint_mode) == contract;
        // The last encoding is the direct one, whose endpoints mean the same line in either order.
        packed = select(pack_stored(stored).yxz, pack_stored(stored), is_meant);
        if is_meant | (encoding == 0u) {
            break;
        }
    }
    return packed;
}
