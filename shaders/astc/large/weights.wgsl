// The weights of one plane, for the lines as they stand.

struct Weights {
    grid: Grid,
    // Their places among the range's sorted values, in the order that they are stored.
    levels: vec4u,
}

// Neighbouring weights share texels, so each makes up for this much of the rounding of the one to its
// left and the one above.
const CARRIED_SHARE = 0.1875;

fn round_weights(columns: Columns, size: vec2u, ladder: Ladder, plane: u32, planes: u32) -> Weights {
    let carried = select(vec2f(CARRIED_SHARE), vec2f(0), size == vec2u(SIDE));
    let stride = code_width(ladder) * planes;
    var weights = Weights();
    var above = Strip();
    var row = 0u;
    loop {
        let ideal = ideal_row(columns, row, size.y);
        var left = 0.0;
        var threes = vec4u(0);
        for (var i = 0u; i < MOST_COLUMNS; i++) { // Unrolled.
            let place = ideal[i] + round(carried.x * left);
            let wanted = place + round(carried.y * above[i]);
            let from_end = max(32.0 - abs(wanted) * (1.0 / PLACES), 0.0);
            let rank = min(floor(from_end * ladder.density + ladder.bias), ladder.last_rank);
            let lower = floor(rank * ladder.step);
            let weight = select(lower, 64.0 - lower, wanted > 0.0);
            left = ideal[i] - (weight - 32.0) * PLACES;
            above[i] = place - (weight - 32.0) * PLACES;

            let level = select(rank, ladder.levels - 1.0 - rank, wanted > 0.0);
            threes[i / 3u] |= select(0u, u32(i32(level)), i < size.x) << (i % 3u * stride);
            for (var k = 0u; k < COLUMN_WORDS; k++) { // Unrolled.
                weights.grid[i][k] |= select(0u, u32(i32(weight)) << ((8u * (row - 3u * k)) & 31u), row - 3u * k < 4u);
            }
        }
        for (var k = 0u; k < ROW_THREES; k++) { // Unrolled.
            weights.levels |= placed(threes[k], (row * size.x + 3u * k) * stride + plane * code_width(ladder));
        }
        continuing {
            row++;
            break if row == size.y;
        }
    }
    return weights;
}
