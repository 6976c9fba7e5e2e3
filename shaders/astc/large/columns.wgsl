// Fitting a grid of weights to the texels' places along their lines. Infill is nearly a product of
// one matrix for rows and one for columns, so least squares is their two pseudo-inverses in turn.

// The tables have room for this many texels a side.
const MOST_SIDE = 12u;

// By the number of weights less two: what each texel adds to each weight, and what each weight takes
// from each texel.
struct Shares {
    of_texels: array<vec4u, MOST_SIDE * MOST_SIDE>,
    of_weights: array<vec4u, MOST_SIDE * MOST_SIDE>,
}

// Places count from the middle of a line, with this many to a weight.
const PLACES = 16.0;

// Reads places on a line with whole endpoints, in the channels that are `kept`.
fn place_ruler(line: Line, kept: vec4f) -> Ruler {
    let span = (line.end - line.start) * kept;
    let axis = step_axis(span * ratio(64.0 * PLACES, max(dot(span, span), 1.0)));
    return Ruler(axis, -0.5 * dot(line.start + line.end, axis));
}

// A word has three entries of a pseudo-inverse: ten bits each, in 256ths.
fn unpack_share(word: u32, index: u32) -> f32 {
    return f32(bitcast<i32>(word << (22u - 10u * index)) >> 22u) * (1.0 / 256.0);
}

// For each column of weights, what it should be at each row of texels. With PAIRS_ROWS, a float
// holds two rows, as whole numbers within half of this.
const PAIR_BASE = 4096.0;
alias Columns = array<Strip, MOST_COLUMNS>;

fn fit_columns(texels: Texels, waves: Waves, rulers: Rulers, width: u32) -> Columns {
    var columns = Columns();
    var x = 0u;
    loop {
        let column = strip_of(texels, x, true);
        var places = Strip();
        for (var y = 0u; y < SIDE; y++) { // Unrolled.
            places[y] = clamp(position(column[y], rulers, members(waves, vec2u(x, y))), -32.0 * PLACES, 32.0 * PLACES);
        }
        let shares = tables.shares.of_texels[(width - 2u) * MOST_SIDE + x];
        for (var i = 0u; i < MOST_COLUMNS; i++) { // Unrolled.
            let own_share = unpack_share(shares[i / 3u], i % 3u);
            for (var y = 0u; y < SIDE; y++) { // Unrolled.
                columns[i][y] += own_share * places[y];
            }
        }
        continuing {
            x++;
            break if x == SIDE;
        }
    }
    var rounded = Columns();
    for (var i = 0u; i < MOST_COLUMNS; i++) { // Unrolled.
        for (var y = 0u; y < SIDE; y++) { // Unrolled.
            rounded[i][select(y, y / 2u, PAIRS_ROWS)] += round(columns[i][y]) * select(1.0, PAIR_BASE, PAIRS_ROWS & (y % 2u == 1u));
        }
    }
    return rounded;
}

fn of_pair(pair: f32, is_second: bool) -> f32 {
    let second = round(pair * (1.0 / PAIR_BASE));
    // `floor` changes no value. It keeps a compiler from multiplying the bracket out.
    return select(floor(pair - second * PAIR_BASE), second, is_second);
}

// The best places for one row of a grid of this `height`.
fn ideal_row(columns: Columns, row: u32, height: u32) -> Strip {
    let words = tables.shares.of_weights[(height - 2u) * MOST_SIDE + row];
    var shares = Strip();
    for (var y = 0u; y < SIDE; y++) { // Unrolled.
        shares[y] = unpack_share(words[y / 3u], y % 3u);
    }
    var places = Strip();
    for (var i = 0u; i < MOST_COLUMNS; i++) { // Unrolled.
        var sum = 0.0;
        for (var y = 0u; y < SIDE; y++) { // Unrolled.
            sum += shares[y] * select(columns[i][y], of_pair(columns[i][y / 2u], y % 2u == 1u), PAIRS_ROWS);
        }
        places[i] = round(sum);
    }
    return places;
}
