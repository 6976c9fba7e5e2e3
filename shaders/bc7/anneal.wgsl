// The moves of simulated annealing, and when a worse one is taken.

fn next_random(state: u32) -> u32 {
    let mixed = state * 747796405u + 2891336453u;
    return mixed ^ (mixed >> 15u);
}

// Moves each end along the line.
fn stretch(line: Line, part: Part, random: u32) -> Line {
    let reach = select(2.0 / 1024.0, 3.0 / 1024.0, part.index_bits == 2u);
    let span = line.end - line.start;
    let shares = (vec2f(split_bytes(random).xy) - 128.0) * reach;
    let dither = f32((random >> 16u) & 15u) * 0.0625;
    return Line(
        clamp(line.start + floor(span * shares.x + dither), vec4f(0), vec4f(255)),
        clamp(line.end - floor(span * shares.y + dither), vec4f(0), vec4f(255)),
    );
}

// Moves one end to the next code with the same p-bit, in one channel or in all three colours.
fn nudge(codes: Line, traits: Traits, part: Part, random: u32) -> Line {
    var channels = vec4f(vec4u((random >> 2u) & 3u) == vec4u(0, 1, 2, 3));
    channels = select(channels, vec4f(1, 1, 1, 0), traits.grey && channels.a == 0.0);
    channels = select(channels, part.channels, dot(channels, part.channels) == 0.0);
    let stride = select(1.0, 2.0, part.p_bits > 0u);
    let moves_end = (random & 1u) != 0u;
    let before = select(codes.start, codes.end, moves_end);
    let after = before + channels * select(-stride, stride, (random & 2u) == 0u);
    let highest_code = f32((1u << part.endpoint_bits) - 1u);
    let moved = select(before, after, after == clamp(after, vec4f(0), vec4f(highest_code)));
    return Line(select(moved, codes.start, moves_end), select(codes.end, moved, moves_end));
}

// A rise in error is taken with a chance that falls to nothing as the steps run out.
fn accepts(rise: f32, best_error: f32, steps_left: u32, steps: u32, random: u32) -> bool {
    let heat = small_quotient(f32((random >> 24u) * steps_left), f32(max(steps, 1u)));
    return rise * 2048.0 <= min(best_error, 65535.0) * heat;
}
