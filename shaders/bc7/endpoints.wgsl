// The best storable endpoints for fixed levels. The second endpoint is aimed to make up for the
// rounding of the first, and each allowed pair of p-bits is tried.

// All that least squares needs to know about a part's levels.
struct Tally {
    total: f32,
    squares: f32,
    weighted: vec4f,
}

struct Rounded {
    code: vec4f,
    // How far the decoded value is from the wanted one, in sixteenths.
    miss: vec4f,
}

struct Choice {
    codes: Line,
    cost: f32,
}

fn tally_levels(block: Block, levels: Plane) -> Tally {
    return Tally(sum(levels), inner(levels, levels), weighted_sums(block, levels));
}

fn fit_endpoints(tally: Tally, sums: vec4f, count: f32, traits: Traits, part: Part) -> Line {
    let steps = part_steps(part);
    let spread = count * tally.squares - tally.total * tally.total;
    let slope = line_slope(tally.weighted * count - sums * tally.total, spread);
    // From here on, values are in sixteenths.
    let shifted = clamp(sums * 16.0 - round(slope * (tally.total * 0.0625)), vec4f(-524288), vec4f(524288));
    var start = small_quotients(shifted, count);
    var end = start + round(slope * (steps * 0.0625));
    var coupling = small_quotient(16.0 * (steps * tally.total - tally.squares), max(tally.squares, 1.0));
    if spread == 0.0 {
        // One colour: straddle it, since a level between the endpoints can come nearer than they.
        let quarter_step = f32(1024u >> part.endpoint_bits);
        start -= quarter_step;
        end += quarter_step;
        coupling = 16.0;
    }
    coupling = min(coupling, 16.0) * 0.0625;

    let weights = part.channels * vec4f(1, 1, 1, select(1.0, 64.0, traits.binary_alpha));
    let even = choose_end(round_endpoint(start, part, 0.0), 0.0, end, coupling, weights, part);
    let odd = choose_end(round_endpoint(start, part, 1.0), 1.0, end, coupling, weights, part);
    if part.p_bits > 0u && odd.cost < even.cost {
        return odd.codes;
    }
    return even.codes;
}

// The best end for a rounded start whose p-bit is `start_bit`.
fn choose_end(first: Rounded, start_bit: f32, end: vec4f, coupling: f32, weights: vec4f, part: Part) -> Choice {
    let aim = end - round(first.miss * coupling);
    let even = round_endpoint(aim, part, 0.0);
    let odd = round_endpoint(aim, part, 1.0);
    let costs = dot(first.miss * first.miss, weights)
        + vec2f(dot(even.miss * even.miss, weights), dot(odd.miss * odd.miss, weights));
    let is_odd = select(start_bit == 1.0, (costs.y < costs.x), part.p_bits == 2u);
    return Choice(Line(first.code, select(even.code, odd.code, is_odd)), select(costs.x, costs.y, is_odd));
}

fn round_endpoint(sixteenths: vec4f, part: Part, p_bit: f32) -> Rounded {
    let codes = f32(1u << part.endpoint_bits);
    let stride = select(1.0, 2.0, part.p_bits > 0u);
    let inverse_stride = select(1.0, 0.5, part.p_bits > 0u);
    let scale = (codes - 1.0 + codes * (1.0 / 256.0)) * (1.0 / 4096.0) * inverse_stride;
    let stored = floor(clamp(sixteenths, vec4f(0), vec4f(4080)) * scale + (0.5 - 0.5 * p_bit));
    let code = min(stored, vec4f(codes * inverse_stride - 1.0)) * stride + p_bit;
    return Rounded(code, clamp(expand(code, part.endpoint_bits) * 16.0 - sixteenths, vec4f(-128), vec4f(128)));
}

// Widens codes to 8 bits by repeating their top bits.
fn expand(code: vec4f, bits: u32) -> vec4f {
    let step = f32(256u >> bits);
    return floor(code * (step + step * step * (1.0 / 256.0)));
}
