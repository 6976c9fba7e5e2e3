// The LDR endpoint modes, and how a decoder reads them. It tells blue contraction from the order of
// the endpoints.

// One partition's endpoint values, a channel in each lane.
struct Stored {
    // The first endpoint, or the base. Luminance is in all three colour lanes.
    first: vec4f,
    // The second endpoint, or the offset. A scale is in all three colour lanes.
    second: vec4f,
    // Four times the class, plus 1 for an offset or 2 for a scale.
    endpoint_mode: u32,
}

// The same in three registers.
alias PackedStored = vec3u;

fn pack_stored(stored: Stored) -> PackedStored {
    return vec3u(pack_bytes(stored.first), pack_bytes(stored.second), stored.endpoint_mode);
}

fn unpack_stored(packed: PackedStored) -> Stored {
    return Stored(unpack_bytes(packed.x), unpack_bytes(packed.y), packed.z);
}

// The direct or scale mode of a class. With alpha, a class holds one pair less of colour.
fn plain_endpoint_mode(endpoint_class: u32, opaque: bool) -> u32 {
    return 4u * endpoint_class + select(0u, 2u, endpoint_class + u32(opaque) == 2u);
}

fn is_luminance(endpoint_mode: u32) -> bool {
    return endpoint_mode < 6u;
}

fn has_scale(endpoint_mode: u32) -> bool {
    return (endpoint_mode & 2u) != 0u;
}

fn has_offset(endpoint_mode: u32) -> bool {
    return (endpoint_mode & 1u) != 0u;
}

// Modes 4, 5, 10, 12 and 13.
fn has_alpha(endpoint_mode: u32) -> bool {
    return ((0x3430u >> endpoint_mode) & 1u) != 0u;
}

fn modulo(values: vec4f, period: f32) -> vec4f {
    return values - floor(values * inverse_scale(period)) * period;
}

fn in_range(values: vec4f) -> vec4f {
    return clamp(values, vec4f(0), vec4f(255));
}

fn select_line(if_false: Line, if_true: Line, condition: bool) -> Line {
    return Line(select(if_false.start, if_true.start, condition), select(if_false.end, if_true.end, condition));
}

// How many code values a base spans before its top bits, which the offset's value holds, change.
fn base_period(endpoint_mode: u32) -> f32 {
    return select(128.0, 64.0, endpoint_mode == 1u);
}

// The two ends of a mode without a scale, before any blue contraction and not clamped.
fn raw_endpoints(stored: Stored) -> Line {
    let period = base_period(stored.endpoint_mode);
    let field = modulo(stored.second, period);
    let base = floor(stored.first * (period * (1.0 / 256.0))) + stored.second - field;
    let signed_offset = floor(field * 0.5) - select(vec4f(0), vec4f(64), field >= vec4f(64));
    let offset = Line(base, base + select(signed_offset, field, stored.endpoint_mode == 1u));
    return select_line(Line(stored.first, stored.second), offset, has_offset(stored.endpoint_mode));
}

fn is_descending(line: Line) -> bool {
    return dot(line.end.rgb - line.start.rgb, vec3f(1)) < 0.0;
}

fn is_contracted(raw: Line, endpoint_mode: u32) -> bool {
    return !is_luminance(endpoint_mode) & is_descending(raw);
}

fn blue_contract(color: vec4f) -> vec4f {
    return vec4f(floor((color.rg + color.b) * 0.5), color.ba);
}

fn decode_endpoints(stored: Stored) -> Line {
    let raw = raw_endpoints(stored);
    let contracted = Line(blue_contract(raw.end), blue_contract(raw.start));
    let unscaled = select_line(raw, contracted, is_contracted(raw, stored.endpoint_mode));
    let dark = floor(stored.first.rgb * (stored.second.r * (1.0 / 256.0)));
    let scaled = Line(vec4f(dark, stored.first.a), vec4f(stored.first.rgb, stored.second.a));
    let line = select_line(unscaled, scaled, has_scale(stored.endpoint_mode));
    let alphas = select(vec2f(255), vec2f(line.start.a, line.end.a), has_alpha(stored.endpoint_mode));
    return Line(in_range(vec4f(line.start.rgb, alphas.x)), in_range(vec4f(line.end.rgb, alphas.y)));
}
