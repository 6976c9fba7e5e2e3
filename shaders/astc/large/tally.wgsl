// The sums over the decoded weights, which give both the least-squares lines and the error of any
// others without another pass over the texels.

// For each line, the sums of its texels' weights, of their squares, and of weight times texel.
struct Tally {
    weights: vec3f,
    squares: vec3f,
    products: mat3x4f,
}

fn tally_plane(texels: Texels, waves: Waves, grid: Grid, size: vec2u) -> Tally {
    var tally = Tally();
    var x = 0u;
    loop {
        let between = columns_around(grid, x, size.x);
        let words = strip_of(texels, x, true);
        var column = tally;
        for (var y = 0u; y < SIDE; y++) { // Unrolled.
            let weight = select(vec3f(0), vec3f(infill(between, y, size.y)), members(waves, vec2u(x, y)));
            let texel = unpack_bytes(words[y]);
            column.weights += weight;
            column.squares += weight * weight;
            column.products += mat3x4f(texel * weight.x, texel * weight.y, texel * weight.z);
        }
        tally = column;
        continuing {
            x++;
            break if x == SIDE;
        }
    }
    return tally;
}

// The same for one partition, by channel, with that of the texels themselves.
struct Sums {
    count: f32,
    texels: vec4f,
    weights: vec4f,
    squares: vec4f,
    products: vec4f,
}

// `second` with the first line of `first`.
fn with_first_line(second: Tally, first: Tally) -> Tally {
    return Tally(
        second.weights + vec3f(first.weights.x, 0, 0),
        second.squares + vec3f(first.squares.x, 0, 0),
        second.products + mat3x4f(first.products[0], vec4f(0), vec4f(0)),
    );
}

fn partition_sums(briefs: Briefs, tally: Tally, index: u32, channel: u32) -> Sums {
    var words = vec3u(briefs[0].sums, briefs[0].stretch.x);
    for (var i = 1u; i < MOST_PARTITIONS; i++) { // Unrolled.
        words = select(words, vec3u(briefs[i].sums, briefs[i].stretch.x), index == i);
    }
    let place = is_partition(index);
    let is_apart = is_channel(channel);
    return Sums(
        small_float(words.z & 0xffffu),
        unpack_halves(words.xy),
        select(vec4f(own(tally.weights, place)), tally.weights.yyyy, is_apart),
        select(vec4f(own(tally.squares, place)), tally.squares.yyyy, is_apart),
        select(own_column(tally.products, place), tally.products[1], is_apart),
    );
}

// Half a span goes up to this many sixteenths, which keeps its product with the weights exact.
const LONGEST_REACH = 3584.0;

// Half the span of a least-squares line, in sixteenths.
fn half_span(moment: f32, spread: f32) -> f32 {
    let scale = fitting_scale(spread, 11u);
    let divisor = round(max(spread, 1.0) * scale);
    let most = LONGEST_REACH * divisor;
    return quotient(clamp(round(moment * (512.0 * scale)), -most, most) + floor(0.5 * divisor), divisor);
}

// In sixteenths and not clamped. If the weights are all equal, both ends are the mean.
fn ideal_line(sums: Sums) -> Line {
    let moment = centred(sums.products, sums.weights, sums.texels, sums.count);
    let spread = centred(sums.squares, sums.weights, sums.weights, sums.count);
    let reach = vec4f(half_span(moment.r, spread.r), half_span(moment.g, spread.g), half_span(moment.b, spread.b), half_span(moment.a, spread.a));
    let mean = nearest_quotients(sums.texels, sums.count);
    // `floor` keeps a compiler from multiplying the bracket out.
    let rest = 16.0 * (sums.texels - mean * sums.count) - round(reach * floor(sums.weights - 32.0 * sums.count) * (1.0 / 32.0));
    let middle = 16.0 * mean + nearest_quotients(rest, sums.count);
    return Line((middle - reach) * 0.0625, (middle + reach) * 0.0625);
}

// What a partition adds to each channel's squared error, beside the squares of its texels, in 256ths.
// The terms wrap, and only their total over the block is in range.
fn error_terms(sums: Sums, line: Line) -> vec4u {
    let start = small_integers(line.start);
    let span = small_integers(line.end) - start;
    let squares = small_integers(sums.squares);
    let flat = start * (start * u32(sums.count) - 2u * small_integers(sums.texels));
    let slope = span * (small_integers(sums.products) - start * small_integers(sums.weights));
    return 256u * flat - 8u * slope + span * span * (squares >> vec4u(4)) + ((span * span * (squares & vec4u(15)) + 15u) >> vec4u(4));
}
