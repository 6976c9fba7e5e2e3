// What the search knows of a format: a block is a few parts, each of which is a line and a level on
// it for each of its texels. The line's bytes are the block's head, and the levels' its tail.
//
// A kind of block defines WORDS, PARTS, FULL_WEIGHT, FRESH_STYLES and the functions of `Scheme` in
// src/rdo/scheme.rs.

const MOST_PARTS = 3u;

// The style of a block that lends nothing, and of a cell with no block.
const NO_STYLE = 0u;

// An endpoint's alpha of 255.
const OPAQUE = 0xff000000u;

// The texels and channels of a part, and how it is stored.
struct Part {
    mask: u32,
    channels: vec4<bool>,
    steps: f32,
    // The bit of the texel whose level must be in the lower half, if there is one.
    anchor: u32,
    // Of an endpoint, with any parity bit.
    bits: vec4u,
    // 1 if an endpoint's channels share their lowest bit.
    parity_bits: u32,
    is_opaque: bool,
}

// The start and the end as they decode, a byte for each channel. Then four bits of level for each
// texel, and zeros for those of other parts.
alias Values = vec4u;

struct Unpacked {
    part: Part,
    values: Values,
}

// A block, taken apart. Heads and tails of one style fit each other.
struct Coding {
    style: u32,
    first: Values,
    second: Values,
}

fn with_part(coding: Coding, index: u32, values: Values) -> Coding {
    return Coding(
        coding.style, select(coding.first, values, index == 0u), select(coding.second, values, index == 1u));
}

fn level_of(levels: vec2u, texel: u32) -> u32 {
    return (select(levels.x, levels.y, texel >= 8u) >> (4u * (texel % 8u))) & 15u;
}

// Levels that are 0 but for one texel's.
fn one_level(texel: u32, level: u32) -> vec2u {
    let placed = level << (4u * (texel % 8u));
    return select(vec2u(placed, 0u), vec2u(0u, placed), texel >= 8u);
}
