// What each size of grid would lose of the texels' places along their lines. A row of texels that a
// row of weights cannot hold has a part along each of the MISFITS for that many weights.

// A unit vector that is even or odd about the middle of a strip.
struct Misfit {
    weights: u32,
    mirror: f32,
    first_half: array<f32, HALF_SIDE>,
}

struct Detail {
    // By the number of columns of weights less one, and by the number of rows less one.
    across: Strip,
    down: Strip,
    // The ends of each line.
    low: vec3f,
    high: vec3f,
}

fn with_misfits(so_far: Strip, positions: Strip) -> Strip {
    var sums = Strip();
    var differences = Strip();
    for (var i = 0u; i < HALF_SIDE; i++) { // Unrolled.
        sums[i] = positions[i] + positions[SIDE - 1u - i];
        differences[i] = positions[i] - positions[SIDE - 1u - i];
    }
    var losses = so_far;
    for (var m = 0u; m < MISFIT_COUNT; m++) { // Unrolled.
        const misfit = MISFITS[m];
        var part = 0.0;
        for (var i = 0u; i < HALF_SIDE; i++) { // Unrolled.
            part += misfit.first_half[i] * select(differences[i], sums[i], misfit.mirror > 0.0);
        }
        losses[misfit.weights - 1u] += round(part) * round(part);
    }
    return losses;
}

// `so_far` with one more plane of weights.
fn with_detail(so_far: Detail, texels: Texels, waves: Waves, rulers: Rulers) -> Detail {
    var detail = so_far;
    var strip = 0u;
    loop {
        let column = strip_of(texels, strip, true);
        var positions = Strip();
        var low = detail.low;
        var high = detail.high;
        for (var i = 0u; i < SIDE; i++) { // Unrolled.
            let is_member = members(waves, vec2u(strip, i));
            positions[i] = position(column[i], rulers, is_member);
            let own_position = select(vec3f(0), vec3f(positions[i]), is_member);
            low = min(low, own_position);
            high = max(high, own_position);
        }
        let down = with_misfits(detail.down, positions);
        let row = strip_of(texels, strip, false);
        for (var i = 0u; i < SIDE; i++) { // Unrolled.
            positions[i] = position(row[i], rulers, members(waves, vec2u(i, strip)));
        }
        detail = Detail(with_misfits(detail.across, positions), down, low, high);
        continuing {
            strip++;
            break if strip == SIDE;
        }
    }
    return detail;
}

fn entry_of(strip: Strip, index: u32) -> f32 {
    var entry = strip[1];
    for (var i = 2u; i < SIDE; i++) { // Unrolled.
        entry = select(entry, strip[i], index == i);
    }
    return entry;
}

// Detail that changes fast in both directions counts twice, which does no harm.
fn grid_loss(detail: Detail, size: vec2u) -> f32 {
    return entry_of(detail.across, size.x - 1u) + entry_of(detail.down, size.y - 1u);
}

// Some texels along a `distance_ruler`.
struct Stretch {
    count: f32,
    // The sum of the squares of their places.
    energy: f32,
    low: f32,
    high: f32,
}

// A sixteenth of the sum of the texels' distances from one end times those from the other. Rounding
// to weights costs in step with that: texels at the ends cost nothing.
fn interior(stretch: Stretch) -> f32 {
    let ends = leading_bits(floor(-stretch.low * stretch.high * 0.0625));
    return clamp(ends * stretch.count - floor(stretch.energy * 0.0625), 0.0, DEAREST);
}

// The share of its greatest `interior` that a stretch has, in 256ths.
fn fullness(stretch: Stretch) -> f32 {
    let span = stretch.high - stretch.low;
    return share(interior(stretch), floor(leading_bits(span * span) * stretch.count * (1.0 / 64.0)));
}

// Where least squares will put the `ends`. Few levels draw them in, the more so the more texels lie
// between.
fn likely_ends(ends: vec2f, how_full: f32, levels: f32) -> vec2f {
    return round(ends * (1.0 - small_quotient(how_full, levels) * (1.0 / 256.0)));
}

// The line between two readings of a `distance_ruler`, in sixteenths.
fn line_between(ends: vec2f, axis: vec4f, mean: vec4f, zoom: f32) -> Line {
    let unit = axis * (16.0 * inverse_scale(zoom * zoom));
    return Line(mean + round(unit * ends.x) * 0.0625, mean + round(unit * ends.y) * 0.0625);
}
