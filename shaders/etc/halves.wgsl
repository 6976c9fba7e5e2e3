// Individual and differential blocks: each half is a base colour and a table of steps along grey.

alias Half = array<Row, 2>;

fn half_of(block: Block, flip: u32, is_second: bool) -> Half {
    var rows = Half();
    let planes = array(block.r, block.g, block.b);
    for (var i = 0u; i < 2u; i++) { // Unrolled.
        for (var c = 0u; c < 3u; c++) { // Unrolled.
            let p = planes[c];
            let columns = select(vec4f(p[2u * i].xy, p[2u * i + 1u].xy), vec4f(p[2u * i].zw, p[2u * i + 1u].zw), is_second);
            rows[i][c] = select(columns, select(p[i], p[2u + i], is_second), flip == 1u);
        }
    }
    return rows;
}

struct HalfFit {
    codes: vec3f,
    table: u32,
    error: f32,
}

fn half_palette(codes: vec3f, table: u32, bits: Precision) -> Palette {
    let base = widen(codes, bits);
    let steps = modifiers(table);
    return make_palette(base.rrrr, base.gggg, base.bbbb, vec4f(steps, -steps));
}

// Where a search for a half starts: a base in eighths, and how far the texels reach from it.
struct Guess {
    base: vec3f,
    reach: f32,
}

fn guess_half(rows: Half) -> Guess {
    let sums = vec4f(1) * (rows[0] + rows[1]);
    let first = rows[0] * vec3f(1);
    let second = rows[1] * vec3f(1);
    let high = largest(max(first, second));
    let low = -largest(-min(first, second));
    // Between the mean and the middle of the range.
    let shift = round((2.0 * (high + low) - 0.5 * dot(sums, vec3f(1))) * THIRD);
    return Guess((sums + shift) * 0.125, 0.5 * (high - low));
}

// The best base from `low` to `high`. It scans tables and places along grey, and then moves the best
// of those for as long as that gains.
fn search_half(rows: Half, bits: Precision, low: vec3f, high: vec3f) -> HalfFit {
    let guess = guess_half(rows);
    let first_table = min(max(table_within(guess.reach) + 1u, TABLES / 2u) - TABLES / 2u, 8u - TABLES);
    var best = HalfFit(low, 0u, NO_FIT);
    var turn = 0u;
    var last_gain = TABLES * SHIFTS;
    loop {
        let scanned_table = (first_table + turn / SHIFTS) & 7u;
        let shift = (f32(i32(turn % SHIFTS)) - f32(SHIFTS / 2u)) * floor(LEAST_SHIFT + modifiers(scanned_table).y * SHIFT_SHARE);
        let is_scanning = turn < TABLES * SHIFTS;
        let index = (turn + HALF_MOVES - TABLES * SHIFTS % HALF_MOVES) % HALF_MOVES;
        let codes = clamp(select(best.codes + color_move(index), nearest_codes(guess.base + shift, bits), is_scanning), low, high);
        let table = select(index_move(best.table, index, COLOR_MOVES), scanned_table, is_scanning);
        let palette = half_palette(codes, table, bits);
        let error = row_error(rows[0], palette) + row_error(rows[1], palette);
        turn++;
        if error < best.error {
            best = HalfFit(codes, table, error);
            last_gain = max(last_gain, turn);
        }
        continuing {
            break if turn == min(last_gain + HALF_MOVES, TABLES * SHIFTS + MOST_HALF_MOVES);
        }
    }
    return best;
}

const HALF_MOVES = COLOR_MOVES + 2u;

struct Halves {
    first: HalfFit,
    second: HalfFit,
    is_differential: bool,
    flip: u32,
}

// The first two attempts take the mode that the halves' colours suggest, and the next two the other.
// The last two are differential, with the second half leading.
fn fit_halves(block: Block, attempt: u32) -> Halves {
    let flip = attempt & 1u;
    let is_near = is_within_delta(
        nearest_codes(guess_half(half_of(block, flip, false)).base, FIVE_BITS),
        nearest_codes(guess_half(half_of(block, flip, true)).base, FIVE_BITS),
    );
    let is_reversed = attempt >= 4u;
    let is_differential = is_reversed | (is_near == (attempt < 2u));
    let bits = half_precision(is_differential);
    let deltas = select(vec2f(LEAST_DELTA, MOST_DELTA), -vec2f(MOST_DELTA, LEAST_DELTA), is_reversed);
    var halves = Halves(HalfFit(), HalfFit(), is_differential, flip);
    var low = vec3f(0);
    var high = vec3f(bits.top);
    var turn = 0u;
    loop {
        let is_second = (turn == 1u) != is_reversed;
        let fit = search_half(half_of(block, flip, is_second), bits, low, high);
        if is_second {
            halves.second = fit;
        } else {
            halves.first = fit;
        }
        // Outside these, a decoder would take the block for another mode.
        low = select(low, max(low, fit.codes + deltas.x), is_differential);
        high = select(high, min(high, fit.codes + deltas.y), is_differential);
        continuing {
            turn++;
            break if turn == 2u;
        }
    }
    return halves;
}

fn halves_choice(halves: Halves) -> Choice {
    let bits = half_precision(halves.is_differential);
    return Choice(
        pack_halves(halves.first.codes, halves.second.codes, vec2u(halves.first.table, halves.second.table), halves.is_differential, halves.flip),
        half_palette(halves.first.codes, halves.first.table, bits),
        half_palette(halves.second.codes, halves.second.table, bits),
        select(0xff00ff00u, 0xccccccccu, halves.flip == 1u),
    );
}
