// T and H blocks: two colours that any texel can have. In a T block the second also has a step of grey
// to either side. In an H block both have only those steps.

struct Clusters {
    first: vec3f,
    second: vec3f,
    spacing: u32,
    is_h: bool,
    error: f32,
}

fn clusters_palette(fit: Clusters) -> Palette {
    let a = widen(fit.first, FOUR_BITS);
    let b = widen(fit.second, FOUR_BITS);
    let middle = select(b, a, fit.is_h);
    let steps = select(vec4f(0, 1, 0, -1), vec4f(1, -1, 1, -1), fit.is_h) * byte_at(vec2u(0x100b0603, 0x40292017), fit.spacing);
    return make_palette(vec4f(a.r, middle.r, b.rr), vec4f(a.g, middle.g, b.gg), vec4f(a.b, middle.b, b.bb), steps);
}

// The texels on either side of a cut: their mean colours in eighths, and how far their brightness
// strays from those in all.
struct Split {
    means: mat2x3f,
    counts: vec2f,
    strays: vec2f,
}

// Even splits cut across the main axis of hue, and odd ones across that of colour. Each further pair
// cuts elsewhere.
fn split_texels(block: Block, index: u32) -> Split {
    let hued = f32((index & 1u) == 0u);
    let planes = Block(block.r - block.g * hued, block.g - block.b * hued, block.b - block.r * hued, Plane());
    let along = project(planes, principal_axis(covariance(planes, channel_sums(planes))));
    let low = lowest(along);
    let beyond = below(splat(low + (highest(along) - low) * (byte_at(vec2u(0x03060204, 0x00070105), index >> 1u) * 0.125)), along);

    let counts = vec2f(sum(beyond), 16.0 - sum(beyond));
    let sums = weighted_sums(block, beyond);
    let first = small_quotients(8.0 * sums, max(counts.x, 1.0)).rgb * 0.125;
    let second = small_quotients(8.0 * (channel_sums(block) - sums), max(counts.y, 1.0)).rgb * 0.125;
    let own = beyond * dot(first - second, vec3f(1)) + splat(dot(second, vec3f(1)));
    let strays = abs_plane(block.r + block.g + block.b - own);
    return Split(mat2x3f(first, second), counts, vec2f(inner(strays, beyond), sum(strays) - inner(strays, beyond)));
}

// Kind 0 is an H block, and 1 and 2 are T blocks with either side alone. The spacing is the last that
// is below what the strays suggest, moved on by `offset`.
fn start_clusters(split: Split, kind: u32, offset: u32) -> Clusters {
    let stepped = vec2f(vec2u(kind) != vec2u(1, 2));
    // In a T block, a third of the texels need no step.
    let strays = dot(split.strays, stepped) * select(1.5, 1.0, kind == 0u);
    let unit = 3.0 * dot(split.counts, stepped);
    let passed = vec3f(vec3f(strays) > unit * vec3f(6, 11, 16)) + vec3f(vec3f(strays) > unit * vec3f(23, 32, 41));
    let first_spacing = min(max(u32(i32(dot(passed, vec3f(1)))) + 1u, SPACINGS / 2u) - SPACINGS / 2u, 8u - SPACINGS);
    let a = nearest_codes(split.means[0], FOUR_BITS);
    let b = nearest_codes(split.means[1], FOUR_BITS);
    return Clusters(select(a, b, kind == 2u), select(b, a, kind == 2u), first_spacing + offset, kind == 0u, 0.0);
}

const CLUSTER_MOVES = 2u * COLOR_MOVES + 2u;

fn move_clusters(fit: Clusters, index: u32) -> Clusters {
    let first = clamp(fit.first + color_move(index), vec3f(0), vec3f(FOUR_BITS.top));
    let second = clamp(fit.second + color_move(index - COLOR_MOVES), vec3f(0), vec3f(FOUR_BITS.top));
    return Clusters(first, second, index_move(fit.spacing, index, 2u * COLOR_MOVES), fit.is_h, 0.0);
}

// The best start for a split. If that is below `promising`, it is moved for as long as that gains.
fn fit_clusters(block: Block, split: Split, promising: f32) -> Clusters {
    const STARTS = 3u * SPACINGS;
    var best = Clusters(vec3f(0), vec3f(0), 0u, false, NO_FIT);
    var turn = 0u;
    var last_gain = STARTS;
    loop {
        var fit = move_clusters(best, (turn + CLUSTER_MOVES - STARTS) % CLUSTER_MOVES);
        if turn < STARTS {
            fit = start_clusters(split, turn / SPACINGS, turn % SPACINGS);
        }
        // Equal colours have no order to store an even spacing in.
        fit.spacing |= u32(fit.is_h & all(fit.first == fit.second));
        let palette = clusters_palette(fit);
        for (var y = 0u; y < 4u; y++) { // Unrolled.
            fit.error += row_error(Row(block.r[y], block.g[y], block.b[y]), palette);
        }
        turn++;
        if fit.error < best.error {
            best = fit;
            last_gain = max(last_gain, turn);
        }
        continuing {
            break if ((turn == STARTS) & (best.error >= promising)) | (turn == min(last_gain + CLUSTER_MOVES, STARTS + MOST_CLUSTER_MOVES));
        }
    }
    return best;
}

fn clusters_choice(fit: Clusters) -> Choice {
    let is_descending = dot(fit.first - fit.second, vec3f(256, 16, 1)) >= 0.0;
    let swaps = fit.is_h & (is_descending != ((fit.spacing & 1u) == 1u));
    let a = select(fit.first, fit.second, swaps);
    let b = select(fit.second, fit.first, swaps);
    let palette = clusters_palette(Clusters(a, b, fit.spacing, fit.is_h, 0.0));
    return Choice(select(pack_t(a, b, fit.spacing), pack_h(a, b, fit.spacing), fit.is_h), palette, palette, 0u);
}
