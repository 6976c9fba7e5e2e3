// What a fit needs of the survey, in few registers: fitting is where most are in use.

// Four whole numbers below 2^16.
alias Halves = vec2u;

fn pack_halves(values: vec4f) -> Halves {
    let whole = small_integers(values);
    return whole.xz | (whole.yw << vec2u(16));
}

fn unpack_halves(halves: Halves) -> vec4f {
    return vec4f(vec4i((halves.xxyy >> vec4u(0, 16, 0, 16)) & vec4u(0xffff)));
}

struct Brief {
    sums: Halves,
    // The unit axis in 256ths, plus 256.
    axis: Halves,
    // The count, the `fullness`, and the distance to either end.
    stretch: Halves,
}

alias Briefs = array<Brief, MOST_PARTITIONS>;

fn brief_lines(lines: Lines, detail: Detail, zoom: f32) -> Briefs {
    var briefs = Briefs();
    for (var i = 0u; i < MOST_PARTITIONS; i++) { // Unrolled.
        let stretch = stretch_of(lines, detail, is_partition(i));
        briefs[i] = Brief(
            pack_halves(lines.sums[i]),
            pack_halves(lines.rulers.axes[i] * (256.0 * inverse_scale(zoom)) + 256.0),
            pack_halves(vec4f(stretch.count, fullness(stretch), -stretch.low, stretch.high)),
        );
    }
    return briefs;
}

// The whole endpoints that the weights of each line are fitted to, as bytes.
struct Aim {
    starts: vec3u,
    ends: vec3u,
}

fn with_line(aim: Aim, line: Line, place: vec3<bool>) -> Aim {
    return Aim(select(aim.starts, vec3u(pack_bytes(line.start)), place), select(aim.ends, vec3u(pack_bytes(line.end)), place));
}

// Before there are weights, they aim at where the texels' places say that the lines will end. The two
// bits of `start` each move one end out by half a step, which finds other minima.
fn first_aim(briefs: Briefs, levels: f32, zoom: f32, start: u32) -> Aim {
    var aim = Aim();
    for (var i = 0u; i < MOST_PARTITIONS; i++) { // Unrolled.
        let stretch = unpack_halves(briefs[i].stretch);
        var ends = likely_ends(vec2f(-stretch.z, stretch.w), stretch.y, levels);
        let half_step = small_quotient(ends.y - ends.x + levels - 1.0, 2.0 * levels - 2.0);
        ends += vec2f(-half_step, half_step) * vec2f(vec2u(start, start >> 1u) & vec2u(1));
        let axis = (unpack_halves(briefs[i].axis) - 256.0) * (zoom * (1.0 / 256.0));
        let line = line_between(ends, axis, mean_of(unpack_halves(briefs[i].sums), max(stretch.x, 1.0)), zoom);
        aim = with_line(aim, Line(in_range(round(line.start)), in_range(round(line.end))), is_partition(i));
    }
    return aim;
}

fn aim_rulers(aim: Aim, kept: vec4f) -> Rulers {
    var rulers = Rulers();
    for (var i = 0u; i < MOST_PARTITIONS; i++) { // Unrolled.
        rulers = with_ruler(rulers, place_ruler(Line(unpack_bytes(aim.starts[i]), unpack_bytes(aim.ends[i])), kept), is_partition(i));
    }
    return rulers;
}
