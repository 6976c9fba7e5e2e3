// Fitting one mode: weights for the lines, then the least-squares lines for those weights, in turns.

// Before there are weights, they aim at where the texels' places say that the lines will end. The two
// bits of `start` each move one end out by half a step, which finds other minima.
fn first_aim(lines: Lines, detail: Detail, levels: f32, zoom: f32, start: u32) -> Rulers {
    var aim = Rulers();
    for (var i = 0u; i < MOST_PARTITIONS; i++) { // Unrolled.
        var ends = likely_ends(stretch_of(lines, detail, is_partition(i)), levels);
        let half_step = small_quotient(ends.y - ends.x + levels - 1.0, 2.0 * levels - 2.0);
        ends += vec2f(-half_step, half_step) * vec2f(vec2u(start, start >> 1u) & vec2u(1));
        let line = line_between(ends, lines.rulers.axes[i], mean_of(lines.sums[i], max(lines.counts[i], 1.0)), zoom);
        let whole = Line(in_range(round(line.start)), in_range(round(line.end)));
        aim = with_ruler(aim, place_ruler(whole, vec4f(1)), is_partition(i));
    }
    return aim;
}

// A whole block, encoded but not yet packed.
struct Candidate {
    subject: Subject,
    recipe: Recipe,
    ends: Ends,
    matched: bool,
    levels: vec4u,
    // Whether the stored line runs the other way, so that each level stands for its mirror image.
    is_mirrored: bool,
    // In sixteenths.
    error: u32,
}

// How far above the target a first round may end, in sixteenths, for a second to follow.
const FIRST_ROUND_SLACK = 20u;

// Above the error of any block.
const UNFITTED = 0x40000000u;

// Whether `error` is above so many sixteenths of `bound`.
fn exceeds(error: u32, bound: u32, sixteenths_of_it: u32) -> bool {
    return error > (bound >> 4u) * sixteenths_of_it;
}

// The best of the rounds of one mode. They end early if it stays far above `target_error`.
fn fit_mode(texels: Texels, subject: Subject, shape: Shape, lines: Lines, first: Rulers, recipe: Recipe, classes: vec3u, target_error: u32) -> Candidate {
    let size = recipe_grid(recipe);
    let modes = plain_modes(classes, lines);
    let matched = are_matched(modes, lines, shape);
    var best = Candidate();
    best.error = UNFITTED;
    var aim = first;
    var rounds = 0u;
    loop {
        var candidate = Candidate(subject, recipe, Ends(), matched, vec4u(0), false, 0u);
        var tally = Tally();
        var plane = 0u;
        loop {
            let waves = plane_waves(shape, plane);
            let columns = fit_columns(texels, waves, aim, size.x);
            let weights = round_weights(columns, size, unpack_ladder(tables.weight_ladders[recipe & 15u]), plane, plane_count(shape));
            candidate.levels |= weights.levels;
            tally = tally_plane(tally, texels, waves, weights.grid, size);
            continuing {
                plane++;
                break if plane == plane_count(shape);
            }
        }

        var errors = 256u * vec4u(vec4f(texels.totals.r.x, texels.totals.g.x, texels.totals.b.x, texels.totals.a));
        var index = 0u;
        loop {
            let place = is_partition(index);
            let sums = partition_sums(lines, tally, place, shape.channel);
            let ideal = ideal_line(sums);
            let colors = unpack_ladder(tables.color_ladders[(recipe >> 4u) & 31u]);
            let stored = store_endpoints(ideal, of_partition(modes, index), matched, colors);
            let line = decode_endpoints(unpack_stored(stored));
            let span = line.end - line.start;
            candidate.is_mirrored = (shape.partitions == 1u) & (dot(span, round(ideal.end - ideal.start)) < 0.0);
            candidate.ends = with_partition(candidate.ends, stored);
            errors += error_terms(sums, select_line(line, Line(line.end, line.start), candidate.is_mirrored));
            let apart = only_channel(shape.channel);
            aim = with_ruler(aim, place_ruler(line, 1.0 - apart), place);
            aim = with_ruler(aim, place_ruler(line, apart), is_partition(1u) & vec3(shape.channel != NO_CHANNEL));
            continuing {
                index++;
                break if is_last(index, MOST_PARTITIONS) | (index == shape.partitions);
            }
        }
        candidate.error = dot(errors >> vec4u(4), vec4u(1));
        if candidate.error >= best.error {
            break;
        }
        best = candidate;
        rounds++;
        if is_last(rounds, ROUNDS) | exceeds(candidate.error, target_error, select(16u, FIRST_ROUND_SLACK, rounds == 1u)) {
            break;
        }
    }
    return best;
}
