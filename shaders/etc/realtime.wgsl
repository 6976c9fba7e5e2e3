// ETC2 colour for every frame: individual, differential and planar blocks. Steps of grey only change
// a texel's brightness, so that and a few sums are all that is kept of a block.

// The brightness of the texels of one half: two quarters, each by columns.
alias Half = mat2x4f;

const WHITE = 765.0;

struct Digest {
    top_left: vec4f,
    top_right: vec4f,
    bottom_left: vec4f,
    bottom_right: vec4f,
    // The colour sums of the left half and of the top half.
    left: vec3f,
    top: vec3f,
    slopes: Slopes,
}

fn brightness(block: Block, y: u32) -> vec4f {
    return block.r[y] + block.g[y] + block.b[y];
}

fn digest(block: Block) -> Digest {
    // Blue is what the others leave of the brightness. That keeps fewer planes in registers.
    let squares = color_squares(block);
    let p = Plane(brightness(block, 0u), brightness(block, 1u), brightness(block, 2u), brightness(block, 3u));
    let r = profile(block.r);
    let g = profile(block.g);
    let lit = profile(p);
    let b = Profile(lit.total - r.total - g.total, lit.slopes - r.slopes - g.slopes, lit.halves - r.halves - g.halves);
    return Digest(
        vec4f(p[0].x, p[1].x, p[0].y, p[1].y),
        vec4f(p[0].z, p[1].z, p[0].w, p[1].w),
        vec4f(p[2].x, p[3].x, p[2].y, p[3].y),
        vec4f(p[2].z, p[3].z, p[2].w, p[3].w),
        vec3f(r.halves.x, g.halves.x, b.halves.x),
        vec3f(r.halves.y, g.halves.y, b.halves.y),
        slopes_of(r, g, b, squares),
    );
}

// What the four steps of a table add to a base of this brightness, as far as white and black allow.
fn reachable_steps(base: f32, table: u32) -> vec4f {
    let steps = 3.0 * modifiers(table);
    return vec4f(min(steps, vec2f(WHITE - base)), max(-steps, vec2f(-base)));
}

// For texels so far `above` the base: the nearest of the `steps`.
fn nearest_steps(above: vec4f, steps: vec4f) -> vec4f {
    let up = select(vec4f(steps.x), vec4f(steps.y), above > vec4f(0.5 * (steps.x + steps.y)));
    let down = select(vec4f(steps.z), vec4f(steps.w), above < vec4f(0.5 * (steps.z + steps.w)));
    return select(up, down, above < vec4f(0));
}

// Three times the squared error of brightness, for texels so far from a base that has this much `room`
// to black or white. Folding at the middle of two steps finds the nearer.
fn step_error(distances: Half, table: u32, room: f32) -> f32 {
    let steps = min(3.0 * modifiers(table), vec2f(room));
    return quarter_error(distances[0], steps) + quarter_error(distances[1], steps);
}

fn quarter_error(distances: vec4f, steps: vec2f) -> f32 {
    let errors = abs(distances - 0.5 * (steps.y + steps.x)) - 0.5 * (steps.y - steps.x);
    return dot(errors, errors);
}

// The table that suits a half, and the brightness of its base.
struct Steps {
    table: u32,
    centre: f32,
    error: f32,
}

fn choose_steps(texels: Half, sums: vec3f) -> Steps {
    let high = largest(max(texels[0], texels[1]));
    let low = -largest(-min(texels[0], texels[1]));
    // The middle of the range, drawn a quarter of the way to the mean.
    let centre = round(0.03125 * dot(sums, vec3f(1)) + 0.375 * (high + low));
    let distances = Half(abs(texels[0] - centre), abs(texels[1] - centre));
    let table = table_within(max(high - centre, centre - low));
    let room = max(centre, WHITE - centre);
    let errors = vec2f(step_error(distances, table, room), step_error(distances, table + 1u, room));
    return Steps(table + u32(errors.y < errors.x), centre, min(errors.x, errors.y));
}

// Three times what two halves gain by having a hue each.
fn hue_gain(first: vec3f, sums: vec3f) -> f32 {
    let apart = 2.0 * first - sums;
    let hues = round((apart - apart.gbr) * 0.25);
    return dot(hues, hues);
}

// The least-squares base for the steps that the texels take, in eighths.
fn ideal_base(texels: Half, sums: vec3f, chosen: Steps) -> vec3f {
    let steps = reachable_steps(chosen.centre, chosen.table);
    let taken = nearest_steps(texels[0] - chosen.centre, steps) + nearest_steps(texels[1] - chosen.centre, steps);
    return (sums - round(dot(taken, vec4f(1)) * THIRD)) * 0.125;
}

// Some texels as they are stored, and three times what their steps add to the error of the base.
struct Indexed {
    bits: u32,
    error: f32,
}

fn index_quarter(above: vec4f, steps: vec4f) -> Indexed {
    let taken = nearest_steps(above, steps);
    let is_large = (above > vec4f(0.5 * (steps.x + steps.y))) | (above < vec4f(0.5 * (steps.z + steps.w)));
    let bits = select(vec4u(0), vec4u(1, 2, 16, 32), is_large) | select(vec4u(0), vec4u(1, 2, 16, 32) << vec4u(16), above < vec4f(0));
    return Indexed(bits.x | bits.y | bits.z | bits.w, dot(taken, taken - 2.0 * above));
}

// The quarters go to these `places` among the indices.
fn index_half(texels: Half, base: f32, table: u32, places: vec2u) -> Indexed {
    let first = index_quarter(texels[0] - base, reachable_steps(base, table));
    let second = index_quarter(texels[1] - base, reachable_steps(base, table));
    return Indexed((first.bits << places.x) | (second.bits << places.y), first.error + second.error);
}

// What planar corners add to the `variation`, if nothing is rounded or clamped.
fn planar_excess(slopes: Slopes, codes: mat3x3f) -> f32 {
    let rises = planar_rises(codes);
    let off_mean = 16.0 * rises[0] + 6.0 * (rises[1] + rises[2]) - slopes.sums;
    let tilts = rises[1] * (5.0 * rises[1] - slopes.across) + rises[2] * (5.0 * rises[2] - slopes.down);
    return dot(floor(off_mean * off_mean * 0.0625) + floor(tilts * 0.25), vec3f(1));
}

fn encode_digest(d: Digest) -> vec2u {
    let sums = d.slopes.sums;
    let codes = storable(planar_codes(d.slopes, vec3f(0)));
    let planar = pack_planar(codes);
    let planar_error = variation(d.slopes) + planar_excess(d.slopes, codes) - d.slopes.squares;
    let gentle = is_gentle(d.slopes);

    let left = choose_steps(Half(d.top_left, d.bottom_left), d.left);
    let right = choose_steps(Half(d.bottom_right, d.top_right), sums - d.left);
    let beside = left.error + right.error - hue_gain(d.left, sums);
    let top = choose_steps(Half(d.top_left, d.top_right), d.top);
    let bottom = choose_steps(Half(d.bottom_right, d.bottom_left), sums - d.top);
    let flips = top.error + bottom.error - hue_gain(d.top, sums) < beside;

    let first = Half(d.top_left, select(d.bottom_left, d.top_right, flips));
    let second = Half(d.bottom_right, select(d.top_right, d.bottom_left, flips));
    let first_sums = select(d.left, d.top, flips);
    let tables = select(vec2u(left.table, right.table), vec2u(top.table, bottom.table), flips);
    let centres = select(vec2f(left.centre, right.centre), vec2f(top.centre, bottom.centre), flips);
    let first_base = ideal_base(first, first_sums, Steps(tables.x, centres.x, 0.0));
    let second_base = ideal_base(second, sums - first_sums, Steps(tables.y, centres.y, 0.0));

    let is_differential = is_within_delta(nearest_codes(first_base, FIVE_BITS), nearest_codes(second_base, FIVE_BITS));
    let bits = half_precision(is_differential);
    let first_codes = nearest_codes(first_base, bits);
    let second_codes = nearest_codes(second_base, bits);
    let high = pack_halves(first_codes, second_codes, tables, is_differential, u32(flips));
    let bases = mat2x3f(widen(first_codes, bits), widen(second_codes, bits));
    // Both errors leave out the squares of the texels.
    let base_error = dot(bases[0], 8.0 * bases[0] - 2.0 * first_sums) + dot(bases[1], 8.0 * bases[1] - 2.0 * (sums - first_sums));
    let margin = 3.0 * (planar_error - base_error);
    let lit = vec3f(1) * bases;
    let a = index_half(first, lit.x, tables.x, vec2u(0, select(2u, 8u, flips)));
    let b = index_half(second, lit.y, tables.y, vec2u(10, select(8u, 2u, flips)));
    return swap_bytes(select(vec2u(high, a.bits | b.bits), planar, gentle | (margin <= a.error + b.error)));
}

fn encode_color(block: Block) -> vec2u {
    return encode_digest(digest(block));
}
