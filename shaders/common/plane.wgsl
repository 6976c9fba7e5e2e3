// A block as four planes, and arithmetic on whole planes. Nothing here indexes by a variable, so
// a block stays in registers.

// One value for each texel of a block. Each column of the matrix is a row of texels.
alias Plane = mat4x4f;

struct Block {
    r: Plane,
    g: Plane,
    b: Plane,
    a: Plane,
}

fn splat(value: f32) -> Plane {
    return Plane(vec4f(value), vec4f(value), vec4f(value), vec4f(value));
}

fn times(p: Plane, q: Plane) -> Plane {
    return Plane(p[0] * q[0], p[1] * q[1], p[2] * q[2], p[3] * q[3]);
}

fn floor_plane(p: Plane) -> Plane {
    return Plane(floor(p[0]), floor(p[1]), floor(p[2]), floor(p[3]));
}

fn round_plane(p: Plane) -> Plane {
    return Plane(round(p[0]), round(p[1]), round(p[2]), round(p[3]));
}

fn abs_plane(p: Plane) -> Plane {
    return Plane(abs(p[0]), abs(p[1]), abs(p[2]), abs(p[3]));
}

fn min_plane(p: Plane, q: Plane) -> Plane {
    return Plane(min(p[0], q[0]), min(p[1], q[1]), min(p[2], q[2]), min(p[3], q[3]));
}

fn max_plane(p: Plane, q: Plane) -> Plane {
    return Plane(max(p[0], q[0]), max(p[1], q[1]), max(p[2], q[2]), max(p[3], q[3]));
}

fn clamp_plane(p: Plane, low: f32, high: f32) -> Plane {
    return min_plane(max_plane(p, splat(low)), splat(high));
}

// 1 where p < q, and 0 elsewhere.
fn below(p: Plane, q: Plane) -> Plane {
    return Plane(vec4f(p[0] < q[0]), vec4f(p[1] < q[1]), vec4f(p[2] < q[2]), vec4f(p[3] < q[3]));
}

fn select_plane(if_false: Plane, if_true: Plane, condition: bool) -> Plane {
    return Plane(
        select(if_false[0], if_true[0], condition),
        select(if_false[1], if_true[1], condition),
        select(if_false[2], if_true[2], condition),
        select(if_false[3], if_true[3], condition),
    );
}

// 1 for the texels whose bit is set in the low 16 bits of `mask`, and 0 for the others.
fn mask_plane(mask: u32) -> Plane {
    let bits = vec4u(mask);
    return Plane(
        vec4f((bits >> vec4u(0, 1, 2, 3)) & vec4u(1)),
        vec4f((bits >> vec4u(4, 5, 6, 7)) & vec4u(1)),
        vec4f((bits >> vec4u(8, 9, 10, 11)) & vec4u(1)),
        vec4f((bits >> vec4u(12, 13, 14, 15)) & vec4u(1)),
    );
}

// The mask of one subset, from a partition's masks of the second and, above it, the third.
fn subset_mask(masks: u32, subset: u32) -> u32 {
    return select(select(masks >> 16u, masks, subset == 1u), ~(masks | (masks >> 16u)), subset == 0u) & 0xffffu;
}

fn sum(p: Plane) -> f32 {
    let columns = p[0] + p[1] + p[2] + p[3];
    return columns.x + columns.y + columns.z + columns.w;
}

fn inner(p: Plane, q: Plane) -> f32 {
    return sum(times(p, q));
}

fn lowest(p: Plane) -> f32 {
    let columns = min(min(p[0], p[1]), min(p[2], p[3]));
    return min(min(columns.x, columns.y), min(columns.z, columns.w));
}

fn highest(p: Plane) -> f32 {
    return largest(max(max(p[0], p[1]), max(p[2], p[3])));
}

// Each row of levels below 2^bits as one number, with the left texel in the low bits. bits <= 6.
fn pack_rows(levels: Plane, bits: u32) -> vec4u {
    return vec4u(vec4f(vec4u(1) << (vec4u(0, 1, 2, 3) * bits)) * levels);
}

// Sixteen levels of two bits, with the first texel in the low bits.
fn pack_pairs(levels: Plane) -> u32 {
    return join_bytes(pack_rows(levels, 2u));
}

fn split_bytes(word: u32) -> vec4u {
    return (vec4u(word) >> vec4u(0, 8, 16, 24)) & vec4u(255);
}

fn join_bytes(bytes: vec4u) -> u32 {
    return bytes.x | (bytes.y << 8u) | (bytes.z << 16u) | (bytes.w << 24u);
}

// Four whole numbers from 0 to 255 in one register, for what has to be kept for long.
fn pack_bytes(values: vec4f) -> u32 {
    let halves = small_integers((values.xz + values.yw * 256.0).xyxy);
    return halves.x | (halves.y << 16u);
}

fn unpack_bytes(bytes: u32) -> vec4f {
    return vec4f(vec4i(split_bytes(bytes)));
}

fn without_alpha(block: Block) -> Block {
    return Block(block.r, block.g, block.b, splat(0.0));
}

fn channel_sums(block: Block) -> vec4f {
    return vec4f(sum(block.r), sum(block.g), sum(block.b), sum(block.a));
}

// For each channel, the sum of its values times `weights`.
fn weighted_sums(block: Block, weights: Plane) -> vec4f {
    return vec4f(
        inner(block.r, weights), inner(block.g, weights), inner(block.b, weights), inner(block.a, weights));
}

fn project(block: Block, axis: vec4f) -> Plane {
    return block.r * axis.r + block.g * axis.g + block.b * axis.b + block.a * axis.a;
}
