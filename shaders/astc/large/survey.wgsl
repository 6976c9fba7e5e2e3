// What the moments say about each line of a shape.

// The variance below which an offset is likely to reach.
const SHORT_VARIANCE = 96.0;

// How far from mid-grey the mean may lie with blue contraction undone, for both ends to be likely to
// stay in range too.
const CONTRACTIBLE_REACH = 100.0;

// Measured costs of a squared step of the endpoints' range, for 256 texels, by what they store.
const LUMINANCE_COST = 12.0;
const ALPHA_COST = 18.0;
const SCALED_COST = 24.0;
const COLOR_COST = 48.0;
const CONTRACTED_COST = 28.0;

// What is left of those with an offset, which halves the step.
const OFFSET_SHARE = 0.375;

// What decides the endpoint mode of each line.
struct Traits {
    is_short: vec3<bool>,
    is_opaque: vec3<bool>,
}

// A lane or a column for each line.
struct Lines {
    counts: vec3f,
    sums: mat3x4f,
    // They read the zoomed distance from the mean, along the principal axis.
    rulers: Rulers,
    // The sum of the squares of those distances.
    energies: vec3f,
    // For each endpoint class: what it costs that the line has to be grey, or go through black.
    detours: mat3x4f,
    // For each class: the cost of rounding the endpoints, for each squared step, in 256ths.
    across: mat3x4f,
    traits: Traits,
    // The squared distances from the lines, summed over all.
    off_line: f32,
}

// `lines` with one more, through texels with these moments and in the channels that are `kept`.
fn survey_line(lines: Lines, place: vec3<bool>, count: f32, sums: vec4f, spread: mat4x4f, kept: vec4f, zoom: f32) -> Lines {
    let own_spread = keep_channels(spread, kept);
    let left = residuals(own_spread);
    let off_line = zoomed(left.all_channels, zoom);
    let ruler = distance_ruler(own_spread, mean_of(sums, count), zoom);

    let unavoidable = zoomed(left.without_channel.a, zoom);
    // A colour channel with a plane of its own needs endpoints of its own.
    let scaled = select(DEAREST, zoomed(off_direction(spread, ray(sums, 7u).rgb), zoom) - unavoidable, all(kept.rgb == vec3f(1)));
    // The mean's squared distance from grey is a third of its channels' squared differences.
    let tints = nearest_quotients(sums - sums.gbra, count);
    let tint = zoomed(leading_bits(dot(tints, tints)) * floor(count * (11.0 / 32.0) + 1.0), zoom);
    let grey = select(DEAREST, zoomed(off_direction(spread, vec3f(64)), zoom) + tint - unavoidable, all(kept.rgb == vec3f(1)));

    let is_opaque = sums.a == 255.0 * count;
    let is_short = largest(diagonal(spread)) < SHORT_VARIANCE * count;
    let expanded = abs(sums.rg * 2.0 - sums.b - 127.5 * count);
    let color = select(COLOR_COST, CONTRACTED_COST, max(expanded.x, expanded.y) < CONTRACTIBLE_REACH * count);
    let offset = select(1.0, OFFSET_SHARE, is_short);
    let detour = select(vec4f(DEAREST, grey, scaled, 0), vec4f(grey, scaled, 0, 0), is_opaque);
    let across = select(
        vec4f(0, (LUMINANCE_COST + ALPHA_COST) * offset, SCALED_COST + ALPHA_COST, (color + ALPHA_COST) * offset),
        vec4f(LUMINANCE_COST, SCALED_COST, vec2f(color * offset)),
        is_opaque,
    );
    return Lines(
        select(lines.counts, vec3f(count), place),
        with_column(lines.sums, sums, place),
        with_ruler(lines.rulers, ruler, place),
        select(lines.energies, vec3f(zoomed(total(diagonal(own_spread)), zoom) - off_line), place),
        with_column(lines.detours, clamp(detour, vec4f(0), vec4f(DEAREST)), place),
        with_column(lines.across, across * count, place),
        Traits(lines.traits.is_short | (place & vec3(is_short)), lines.traits.is_opaque | (place & vec3(is_opaque))),
        lines.off_line + off_line,
    );
}

fn survey_lines(texels: Texels, whole: Whole, shape: Shape) -> Lines {
    var lines = Lines();
    var rest = texels.totals;
    var index = 0u;
    loop {
        var totals = rest;
        if index + 1u < shape.partitions {
            totals = partition_totals(texels, shape.waves, index);
            rest = without(rest, totals);
        }
        let is_second_plane = (index == 1u) & (shape.channel != NO_CHANNEL);
        let kept = vec4f(is_channel(shape.channel) == vec4(is_second_plane));
        lines = survey_line(lines, is_partition(index), totals.count, totals.sums, scatter(totals), kept, whole.zoom);
        continuing {
            index++;
            break if index == shape.partitions * plane_count(shape);
        }
    }
    return lines;
}

fn measure_detail(texels: Texels, shape: Shape, rulers: Rulers) -> Detail {
    var detail = Detail();
    var plane = 0u;
    loop {
        detail = with_detail(detail, texels, plane_waves(shape, plane), rulers);
        continuing {
            plane++;
            break if plane == plane_count(shape);
        }
    }
    return detail;
}

fn stretch_of(lines: Lines, detail: Detail, place: vec3<bool>) -> Stretch {
    return Stretch(own(lines.counts, place), own(lines.energies, place), own(detail.low, place), own(detail.high, place));
}
