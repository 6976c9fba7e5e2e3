// The channel block of BC3, BC4 and BC5. Only one of eight levels lends its bytes.

const WORDS = 2u;
const PARTS = 1u;
const CHANNELS = 1u;
const FULL_WEIGHT = 63u;
const FRESH_COUNT = 0u;
const FRESH_STYLES = vec2u(NO_STYLE);

const EIGHT_LEVELS = 1u;
const HEAD_BITS = 14u;

// For each index, a nibble with its level among eight, and among six.
const LEVELS = vec2u(0x65432170, 0x00432150);
// For each level, a nibble with its index.
const INDICES = 0x17654320u;

// A signed endpoint is stored as this much less, in two's complement.
const SIGNED_MIDDLE = 127u;

fn own_channels(block: Block) -> Block {
    let own = select_plane(select_plane(block.a, block.g, params.channel == 1u), block.r, params.channel == 0u);
    return Block(own, splat(0.0), splat(0.0), splat(0.0));
}

fn ends_of(block: vec4u) -> vec2u {
    return (vec2u(block.x, block.x >> 8u) + SIGNED_MIDDLE * params.is_signed) & vec2u(255);
}

fn style_of(block: vec4u) -> u32 {
    let ends = ends_of(block);
    let is_flat = ends.x == ends.y && ((block.x >> 16u) | block.y) == 0u;
    return select(NO_STYLE, EIGHT_LEVELS, ends.x > ends.y || is_flat);
}

fn is_fixed(block: vec4u) -> bool {
    return false;
}

// The bottom and the top of the whole range are the second part and the third.
fn unpack(block: vec4u, index: u32) -> Unpacked {
    let ends = ends_of(block);
    let has_eight = ends.x > ends.y;
    let codes = vec2u((block.x >> 16u) | (block.y << 16u), block.y >> 8u);
    var part = part_of(EIGHT_LEVELS, 0u);
    part.mask = 0u;
    part.steps = select(5.0, 7.0, has_eight);
    var levels = vec2u();
    for (var texel = 0u; texel < 16u; texel++) { // Unrolled.
        let code = (codes[texel / 8u] >> (3u * (texel % 8u))) & 7u;
        let is_own = select(max(code, 5u) - 5u, 0u, has_eight) == index;
        let level = (select(LEVELS.y, LEVELS.x, has_eight) >> (4u * code)) & 15u;
        levels |= one_level(texel, select(0u, level, is_own));
        part.mask |= u32(is_own) << texel;
    }
    let extreme = (index >> 1u) * (255u - params.is_signed);
    return Unpacked(part, Values(select(vec2u(extreme), ends, index == 0u), levels));
}

fn part_of(style: u32, index: u32) -> Part {
    return Part(0xffffu, vec4(true, false, false, false), 7.0, 0u, vec4u(8), 0u, false);
}

fn allows(values: Values) -> bool {
    return values.x > values.y || (values.x == values.y && (values.z | values.w) == 0u);
}

fn head_bits(coding: Coding) -> u32 {
    return HEAD_BITS;
}

fn pack(coding: Coding) -> vec4u {
    var codes = vec2u();
    for (var texel = 0u; texel < 16u; texel++) { // Unrolled.
        codes[texel / 8u] |= ((INDICES >> (4u * level_of(coding.first.zw, texel))) & 7u) << (3u * (texel % 8u));
    }
    let ends = (coding.first.xy - SIGNED_MIDDLE * params.is_signed) & vec2u(255);
    return vec4u(ends.x | (ends.y << 8u) | (codes.x << 16u), (codes.x >> 16u) | (codes.y << 8u), 0u, 0u);
}
