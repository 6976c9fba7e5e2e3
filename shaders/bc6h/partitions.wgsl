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

fn add_row(s: Scatter, r: vec4f, g: vec4f, b: vec4f, members: vec4f, scale: f32) -> Scatter {
    let own = mat3x4f(floor(r * scale) * members, floor(g * scale) * members, floor(b * scale) * members);
    return Scatter(
        s.count + dot(members, vec4f(1)),
        s.sums + vec4f(1) * own,
        s.squares + vec3f(dot(own[0], own[0]), dot(own[1], own[1]), dot(own[2], own[2])),
        s.crosses + vec3f(dot(own[0], own[1]), dot(own[1], own[2]), dot(own[2], own[0])),
    );
}

// Of the coarse block. Going row by row keeps few values in registers.
fn measure_scatter(block: Block, frame: Frame, members: Plane) -> Scatter {
    var scatter = add_row(Scatter(), block.r[0], block.g[0], block.b[0], members[0], frame.coarse_scale);
    scatter = add_row(scatter, block.r[1], block.g[1], block.b[1], members[1], frame.coarse_scale);
    scatter = add_row(scatter, block.r[2], block.g[2], block.b[2], members[2], frame.coarse_scale);
    return add_row(scatter, block.r[3], block.g[3], block.b[3], members[3], frame.coarse_scale);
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

// Enters a partition among the four likeliest, which are in order, each in the low five bits under
// its score.
fn rank_partition(leaders: vec4u, shape: u32, whole: Scatter, second: Scatter) -> vec4u {
    let score = likely_error(scatter_without(whole, second)) + likely_error(second);
    return enter(leaders, (u32(score) << 5u) | shape);
}

// Whether a leader's likely error is a quarter above `error`, which is in working units.
fn is_hopeless(leader: u32, error: f32, frame: Frame) -> bool {
    return 4u * (leader >> 5u) > 5u * u32(error * (16.0 * frame.coarse_scale * frame.coarse_scale));
}
