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

// One row or column of a pseudo-inverse: ten bits each, in 256ths.
fn unpack_shares(words: vec4u) -> Strip {
    var shares = Strip();
    for (var i = 0u; i < SIDE; i++) { // Unrolled.
        shares[i] = f32(bitcast<i32>(words[i / 3u] << (22u - 10u * (i % 3u))) >> 22u) * (1.0 / 256.0);
    }
    return shares;
}

// For each column of weights, what it should be at each row of texels.
alias Columns = array<Strip, MOST_COLUMNS>;

fn fit_columns(texels: Texels, waves: Waves, rulers: Rulers, width: u32) -> Columns {
    var columns = Columns();
    var x = 0u;
    loop {
        let column = strip_of(texels, x, true);
        let shares = unpack_shares(tables.shares.of_texels[(width - 2u) * MOST_SIDE + x]);
        for (var y = 0u; y < SIDE; y++) { // Unrolled.
            let place = clamp(position(column[y], rulers, members(waves, vec2u(x, y))), -32.0 * PLACES, 32.0 * PLACES);
            for (var i = 0u; i < MOST_COLUMNS; i++) { // Unrolled.
                columns[i][y] += shares[i] * place;
            }
        }
        continuing {
            x++;
            break if x == SIDE;
        }
    }
    return columns;
}

// The best places for one row of a grid of this `height`.
fn ideal_row(columns: Columns, row: u32, height: u32) -> Strip {
    let shares = unpack_shares(tables.shares.of_weights[(height - 2u) * MOST_SIDE + row]);
    var places = Strip();
    for (var i = 0u; i < MOST_COLUMNS; i++) { // Unrolled.
        var sum = 0.0;
        for (var y = 0u; y < SIDE; y++) { // Unrolled.
            sum += shares[y] * round(columns[i][y]);
        }
        places[i] = round(sum);
    }
    return places;
}
