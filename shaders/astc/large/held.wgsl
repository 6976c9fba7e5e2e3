// A block of up to 8x8 texels, which stays in registers.

struct Texels {
    columns: array<Words, SIDE>,
    totals: Totals,
}

fn load_block(corner: vec2u) -> Texels {
    var columns = array<Words, SIDE>();
    var totals = Totals();
    var x = 0u;
    loop {
        var column = Words();
        var running = totals;
        for (var y = 0u; y < SIDE; y++) { // Unrolled.
            let texel = read_texel(corner + vec2u(x, y));
            running = with_texel(running, texel, 0.0);
            column[y] = pack_bytes(texel);
        }
        totals = running;
        // The columns move along, because an index that varies would put them in memory.
        for (var i = 1u; i < SIDE; i++) { // Unrolled.
            columns[i - 1u] = columns[i];
        }
        columns[SIDE - 1u] = column;
        continuing {
            x++;
            break if x == SIDE;
        }
    }
    totals.count = TEXELS;
    return Texels(columns, totals);
}

// The texels of a column, or of a row.
fn strip_of(texels: Texels, strip: u32, is_column: bool) -> Words {
    var words = Words();
    for (var i = 0u; i < SIDE; i++) { // Unrolled.
        var both = vec2u(texels.columns[0][i], texels.columns[i][0]);
        for (var k = 1u; k < SIDE; k++) { // Unrolled.
            both = select(both, vec2u(texels.columns[k][i], texels.columns[i][k]), strip == k);
        }
        words[i] = select(both.y, both.x, is_column);
    }
    return words;
}
