// EAC at `balanced` and `best`: every table, with multipliers and bases around those that span the block.

const MULTIPLIERS = select(2u, 3u, QUALITY == BEST);
const BASES = select(5u, 37u, QUALITY == BEST);

fn levels_error(values: Plane, levels: Levels) -> f32 {
    let sides = level_values(levels);
    let folds = 0.5 * vec4f(sides[0].xz + sides[0].yw, sides[1].xz + sides[1].yw);
    let reaches = 0.5 * vec4f(sides[0].xz - sides[0].yw, sides[1].yw - sides[1].xz);
    var total = 0.0;
    for (var y = 0u; y < 4u; y++) { // Unrolled.
        var errors = abs(abs(values[y] - folds.x) - reaches.x);
        for (var i = 1u; i < 4u; i++) { // Unrolled.
            errors = min(errors, abs(abs(values[y] - folds[i]) - reaches[i]));
        }
        total += dot(errors, errors);
    }
    return total;
}

// 0, -1, 1, -2 and so on.
fn alternating(turn: u32) -> f32 {
    return f32(i32((turn + 1u) >> 1u)) * select(1.0, -1.0, (turn & 1u) == 1u);
}

fn encode_channel(values: Plane) -> vec2u {
    let low = lowest(values);
    let high = highest(values);
    var best = Levels();
    var least = 8388608.0;
    var turn = 0u;
    loop {
        let is_fine = turn < MULTIPLIERS;
        let table = select(turn / MULTIPLIERS - 1u, FINE_TRY.x, is_fine);
        let span = select(2.0 * table_steps(table).w, f32(FINE_TRY.y), is_fine);
        // The multipliers lie to both sides of the one that would span the block.
        let first = spanning(low, high, table, span);
        let toward = select(-1.0, 1.0, first.multiplier * span > high - low);
        let multiplier = clamp(first.multiplier + toward * alternating(turn % MULTIPLIERS), 1.0, MOST_MULTIPLIER);
        let base = floor(0.5 * (low + high + multiplier) + 0.5);
        for (var shift = 0u; shift < BASES; shift++) {
            let levels = Levels(clamp(base + alternating(shift) * select(ceil(0.5 * multiplier), 1.0, QUALITY == BEST), 0.0, 255.0), multiplier, table);
            let error = levels_error(values, levels);
            if error < least {
                best = levels;
                least = error;
            }
        }
        continuing {
            turn++;
            break if (turn == 17u * MULTIPLIERS) | (least == 0.0);
        }
    }
    return pack_levels(values, best);
}
