// EAC for every frame: a few tables that differ most, each stretched over the block's range.

const TRIES = array(USUAL_TRY, FINE_TRY, vec2u(2, 26), vec2u(15, 18), vec2u(11, 18));

// It takes no credit for clamping.
fn rough_error(values: Plane, levels: Levels) -> f32 {
    let steps = table_steps(levels.table) * levels.multiplier;
    // Folding at the middle of two levels finds the nearer of them.
    let folds = 0.5 * (steps.yw + steps.xz);
    let reaches = 0.5 * (steps.yw - steps.xz);
    var total = 0.0;
    for (var y = 0u; y < 4u; y++) { // Unrolled.
        let far = abs(values[y] - (levels.base - 0.5 * levels.multiplier));
        let errors = min(abs(abs(far - folds.x) - reaches.x), abs(abs(far - folds.y) - reaches.y));
        total += dot(errors, errors);
    }
    return total;
}

fn encode_channel(values: Plane) -> vec2u {
    let low = lowest(values);
    let high = highest(values);
    var best = Levels();
    var least = 8388608.0;
    for (var i = 0u; i < 5u; i++) { // Unrolled.
        let levels = spanning(low, high, TRIES[i].x, f32(TRIES[i].y));
        let error = rough_error(values, levels);
        let gains = error < least;
        best = Levels(select(best.base, levels.base, gains), select(best.multiplier, levels.multiplier, gains), select(best.table, levels.table, gains));
        least = min(least, error);
    }
    return pack_levels(values, best);
}
