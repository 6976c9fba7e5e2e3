// What Zstandard will spend on a block, and how much error a bit is worth. src/rdo/rate.rs says what
// the constants stand for.
//
// The last match before a block is its distance in cells, and below that whether it reaches up to
// the block.

const JOIN_BITS = 2u;
const STEADY_SHARE = 36u;
const CHANGE_SHARE = 4u;
const FLAT_VARIANCE = 6.0;
const BUSY_VARIANCE = 72.0;
const MOST_VARIANCE = 1u << 15u;

// The bits of a match that starts within a block, and of one that starts with it.
fn match_bits(last_match: u32, distance: u32) -> vec2u {
    let bits = select(MATCH_BITS, REPEAT_BITS, (last_match >> 1u) == distance);
    return vec2u(bits, select(bits, JOIN_BITS, last_match == 2u * distance + 1u));
}

// The bits of a part's levels if they match nothing.
fn tail_bits(part: Part, levels: vec2u) -> u32 {
    let steps = levels ^ (levels >> vec2u(4));
    let pairs = steps | (steps >> vec2u(1));
    let changes = countOneBits((pairs | (pairs >> vec2u(2))) & vec2u(0x1111111));
    let size = countOneBits(part.mask) * countOneBits(u32(part.steps));
    let likely = (size * ((changes.x + changes.y) * CHANGE_SHARE + STEADY_SHARE)) >> 6u;
    return min(size, select(likely, FLAT_BITS, (levels.x | levels.y) == 0u));
}

fn spread_of(plane: Plane) -> u32 {
    return u32(16.0 * inner(plane, plane) - sum(plane) * sum(plane));
}

// The share of the price that holds for this block.
fn bit_price(block: Block) -> u32 {
    let variance = f32(min((spread_of(block.r) + spread_of(block.g) + spread_of(block.b)) >> 4u, MOST_VARIANCE));
    let count = f32(min(CHANNELS, 3u));
    let share = quotient((variance + count * FLAT_VARIANCE) * 256.0, variance + count * BUSY_VARIANCE);
    return max((u32(share) * params.price) >> 8u, 1u);
}
