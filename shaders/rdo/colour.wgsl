// The colour block of BC1 and BC3. Only one of four colours lends its bytes.

const WORDS = 2u;
const PARTS = 1u;
const CHANNELS = 3u;
const FULL_WEIGHT = 63u;
const FRESH_COUNT = 0u;
const FRESH_STYLES = vec2u(NO_STYLE);

const FOUR_COLOURS = 1u;
const HEAD_BITS = 24u;

// For each index, a nibble with its level among four colours, and among three.
const LEVELS = vec2u(0x2130, 0x0120);
// For each level, a nibble with its index.
const INDICES = 0x1320u;

fn from_565(colour: u32) -> u32 {
    let outer = ((colour >> 8u) & 0xf8u) | ((colour & 31u) << 19u);
    let green = (colour & 0x7e0u) << 5u;
    return outer | ((outer >> 5u) & 0x70007u) | green | ((green >> 6u) & 0x300u);
}

fn to_565(end: u32) -> u32 {
    return ((end & 0xf8u) << 8u) | ((end >> 5u) & 0x7e0u) | (end >> 19u);
}

fn own_channels(block: Block) -> Block {
    return without_alpha(block);
}

fn style_of(block: vec4u) -> u32 {
    let start = block.x & 0xffffu;
    let end = block.x >> 16u;
    return select(NO_STYLE, FOUR_COLOURS, start > end || (start == end && block.y == 0u));
}

// No other block has the same transparent texels.
fn is_fixed(block: vec4u) -> bool {
    return (block.x & 0xffffu) <= (block.x >> 16u) && (block.y & (block.y >> 1u) & 0x55555555u) != 0u;
}

// Transparent black is the second part.
fn unpack(block: vec4u, index: u32) -> Unpacked {
    let start = block.x & 0xffffu;
    let end = block.x >> 16u;
    let has_four = start > end;
    var part = part_of(FOUR_COLOURS, 0u);
    part.mask = 0u;
    part.steps = select(2.0, 3.0, has_four);
    var levels = vec2u();
    for (var texel = 0u; texel < 16u; texel++) { // Unrolled.
        let code = (block.y >> (2u * texel)) & 3u;
        let is_own = u32(!has_four && code == 3u) == index;
        let level = (select(LEVELS.y, LEVELS.x, has_four) >> (4u * code)) & 15u;
        levels |= one_level(texel, select(0u, level, is_own));
        part.mask |= u32(is_own) << texel;
    }
    return Unpacked(part, Values(select(vec2u(), vec2u(from_565(start), from_565(end)), index == 0u), levels));
}

fn part_of(style: u32, index: u32) -> Part {
    return Part(0xffffu, vec4(true, true, true, false), 3.0, 0u, vec4u(5, 6, 5, 8), 0u, false);
}

fn allows(values: Values) -> bool {
    return to_565(values.x) > to_565(values.y) || (values.x == values.y && (values.z | values.w) == 0u);
}

fn head_bits(coding: Coding) -> u32 {
    return HEAD_BITS;
}

fn pack(coding: Coding) -> vec4u {
    var indices = 0u;
    for (var texel = 0u; texel < 16u; texel++) { // Unrolled.
        indices |= ((INDICES >> (4u * level_of(coding.first.zw, texel))) & 3u) << (2u * texel);
    }
    return vec4u(to_565(coding.first.x) | (to_565(coding.first.y) << 16u), indices, 0u, 0u);
}
