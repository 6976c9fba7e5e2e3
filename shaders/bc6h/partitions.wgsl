// Ranking the 32 partitions without fitting them. What a region's best line misses is close to the
// sum of its scatter matrix's 2x2 minors over its trace.

struct Tables {
    // The second region's texels in the low 16 bits, and its anchor above them.
    partitions: array<u32, 32>,
    // Indexed by mode number.
    stray_positions: array<array<u32, 15>, 32>,
}

@group(0) @binding(3) var<storage, read> tables: Tables;

// The sums that give a set of texels' scatter matrix.
struct Scatter {
    count: f32,
    sums: vec3f,
    // Of rr, gg and bb, and of rg, gb and br.
    squares: vec3f,
    crosses: vec3f,
}

fn measure_scatter(coarse: Block, members: Plane) -> Scatter {
    let r = times(coarse.r, members);
    let g = times(coarse.g, members);
    let b = times(coarse.b, members);
    return Scatter(
        sum(members),
        vec3f(sum(r), sum(g), sum(b)),
        vec3f(inner(r, r), inner(g, g), inner(b, b)),
        vec3f(inner(r, g), inner(g, b), inner(b, r)),
    );
}

fn scatter_without(whole: Scatter, part: Scatter) -> Scatter {
    return Scatter(
        whole.count - part.count, whole.sums - part.sums, whole.squares - part.squares, whole.crosses - part.crosses);
}

// `count` times the scatter matrix: its diagonal, and its entries rg, gb and br.
fn scatter_entries(s: Scatter) -> mat2x3f {
    return mat2x3f(s.squares * s.count - s.sums * s.sums, s.crosses * s.count - s.sums * s.sums.gbr);
}

fn scatter_axis(scatter: Scatter) -> vec4f {
    let entries = scatter_entries(scatter);
    let d = entries[0];
    let x = entries[1];
    return principal_axis(
        mat4x4f(vec4f(d.r, x.r, x.b, 0.0), vec4f(x.r, d.g, x.g, 0.0), vec4f(x.b, x.g, d.b, 0.0), vec4f(0)));
}

// 16 times the squared error that a region is likely to keep: what its line misses, and a 64th of
// its variation for the gaps between eight levels.
fn likely_error(scatter: Scatter) -> f32 {
    let entries = scatter_entries(scatter);
    let scale = fitting_scale(entries[0].r + entries[0].g + entries[0].b, 11u);
    let d = trunc(entries[0] * scale);
    let x = trunc(entries[1] * scale);
    let trace = max(d.r + d.g + d.b, 1.0);
    let minors = max(dot(d, d.gbr) - dot(x, x), 0.0);
    let eighths = quotient(8.0 * minors, trace) + floor(trace * 0.125);
    let per_texel = eighths * small_quotient(2048.0, scatter.count);
    return floor(per_texel * inverse_scale(scale) * (1.0 / 1024.0));
}

// The four likeliest partitions, best first, each in the low five bits under its score.
fn rank_partitions(coarse: Block, whole: Scatter) -> vec4u {
    var leaders = vec4u(0xffffffffu);
    for (var shape = 0u; shape < 32u; shape++) {
        let second = measure_scatter(coarse, mask_plane(tables.partitions[shape]));
        let score = likely_error(scatter_without(whole, second)) + likely_error(second);
        leaders = min(leaders, max(vec4u((u32(score) << 5u) | shape), vec4u(0u, leaders.xyz)));
    }
    return leaders;
}
