// A block in half the registers: two channels share a float, one as its whole part and one as a
// fraction below a half. Each stage of a one-pass fit takes them apart again, with `floor`, `trunc`
// and `round` in turn. A compiler would merge equal steps, and keep all four planes after all.

// What the fraction is multiplied by to give its channel.
const PAIR_SCALE = 512.0;

struct Pairs {
    rg: Plane,
    ba: Plane,
}

// A block's moments, and its texels for the stages that follow.
struct Paired {
    sums: vec4f,
    spread: mat4x4f,
    texels: Pairs,
}

fn pair_of(first: Plane, second: Plane) -> Plane {
    return first + second * (1.0 / PAIR_SCALE);
}

// Red and green are paired as soon as the covariance has done with them.
fn pair_up(block: Block) -> Paired {
    let r = weighted_sums(block, block.r);
    let g = weighted_sums(block, block.g).gba;
    let sums_rg = vec2f(sum(block.r), sum(block.g));
    let rg = pair_of(block.r, block.g);
    let b = weighted_sums(block, block.b).ba;
    let a = inner(block.a, block.a);
    let sums = vec4f(sums_rg, sum(block.b), sum(block.a));
    let ba = pair_of(block.b, block.a);
    return Paired(sums, centre_products(r, g, b, a, sums, 16.0), Pairs(rg, ba));
}

// Adds a pair's projection on an axis in whole numbers below 2^6. That leaves room to multiply the
// pair as it is, and to correct its whole part.
fn add_coarsely(along: Plane, pair: Plane, axis: vec2f) -> Plane {
    let on_pair = PAIR_SCALE * axis.y;
    let on_first = axis.x - on_pair;
    return Plane(
        along[0] + pair[0] * on_pair + floor(pair[0]) * on_first,
        along[1] + pair[1] * on_pair + floor(pair[1]) * on_first,
        along[2] + pair[2] * on_pair + floor(pair[2]) * on_first,
        along[3] + pair[3] * on_pair + floor(pair[3]) * on_first,
    );
}

// The same for any axis.
fn add_finely(along: Plane, pair: Plane, axis: vec2f) -> Plane {
    return Plane(
        add_row_finely(along[0], pair[0], axis),
        add_row_finely(along[1], pair[1], axis),
        add_row_finely(along[2], pair[2], axis),
        add_row_finely(along[3], pair[3], axis),
    );
}

// `abs` changes no value. It keeps a compiler from multiplying the bracket out.
fn add_row_finely(along: vec4f, pair: vec4f, axis: vec2f) -> vec4f {
    let first = round(pair);
    return along + first * axis.x + abs(pair - first) * (PAIR_SCALE * axis.y);
}

// For both channels, the sum of the values times `weights`.
fn weigh_pair(pair: Plane, weights: Plane) -> vec2f {
    let upper = weigh_row(pair[0], weights[0]) + weigh_row(pair[1], weights[1]);
    return (upper + weigh_row(pair[2], weights[2]) + weigh_row(pair[3], weights[3])) * vec2f(1, PAIR_SCALE);
}

fn weigh_row(pair: vec4f, weights: vec4f) -> vec2f {
    let first = trunc(pair);
    return vec2f(dot(first, weights), dot(abs(pair - first), weights));
}

fn project_coarsely(texels: Pairs, axis: vec4f) -> Plane {
    return add_coarsely(add_coarsely(Plane(), texels.rg, axis.rg), texels.ba, axis.ba);
}

fn project_finely(texels: Pairs, axis: vec4f) -> Plane {
    return add_finely(add_finely(Plane(), texels.rg, axis.rg), texels.ba, axis.ba);
}

fn weigh_pairs(texels: Pairs, weights: Plane) -> vec4f {
    return vec4f(weigh_pair(texels.rg, weights), weigh_pair(texels.ba, weights));
}

// The channel for which `only` is 1, or zeros.
fn paired_channel(texels: Pairs, only: vec4f) -> Plane {
    // This moves the channel to just behind the point.
    let shifts = only.rb * (1.0 / 256.0) + only.ga * (PAIR_SCALE / 256.0);
    let shifted = texels.rg * shifts.x + texels.ba * shifts.y;
    return floor_plane(Plane(fract(shifted[0]), fract(shifted[1]), fract(shifted[2]), fract(shifted[3])) * 256.0);
}
