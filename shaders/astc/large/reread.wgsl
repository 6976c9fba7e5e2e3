// A block for which there are no registers, even as words. Each pass reads the texture again.

struct Texels {
    corner: vec2u,
    totals: Totals,
}

fn load_block(corner: vec2u) -> Texels {
    var totals = Totals();
    for (var x = 0u; x < SIDE; x++) {
        for (var y = 0u; y < SIDE; y++) { // Unrolled.
            totals = with_texel(totals, read_texel(corner + vec2u(x, y)), 0.0);
        }
    }
    totals.count = TEXELS;
    return Texels(corner, totals);
}

// The texels of a column, or of a row.
fn strip_of(texels: Texels, strip: u32, is_column: bool) -> Words {
    var words = Words();
    for (var i = 0u; i < SIDE; i++) { // Unrolled.
        words[i] = pack_bytes(read_texel(texels.corner + select(vec2u(i, strip), vec2u(strip, i), is_column)));
    }
    return words;
}
