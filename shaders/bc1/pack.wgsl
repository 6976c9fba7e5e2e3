// The bits of a BC1 block.

// The low bit of each two-bit index.
const LOW_BITS = 0x55555555u;

fn pack_565(colour: vec4f) -> u32 {
    return u32(colour.r * 2048.0 + colour.g * 32.0 + colour.b);
}

// A four-colour block, which its first endpoint marks by being the greater. Equal endpoints would
// make index 3 transparent, but they only come with level 0.
fn pack_four_colours(fit: ColourFit) -> vec2u {
    let start = pack_565(fit.ends.start);
    let end = pack_565(fit.ends.end);
    let levels = select(fit.levels, ~fit.levels, start < end);
    // Levels 0, 1, 2 and 3 have the indices 0, 2, 3 and 1.
    let high = (levels >> 1u) & LOW_BITS;
    return vec2u(max(start, end) | (min(start, end) << 16u), high | (((levels ^ high) & LOW_BITS) << 1u));
}

// A three-colour block, whose first endpoint is not the greater. Level 3 is transparent black.
fn pack_three_colours(fit: ColourFit) -> vec2u {
    let start = pack_565(fit.ends.start);
    let end = pack_565(fit.ends.end);
    let low = fit.levels & LOW_BITS;
    let high = (fit.levels >> 1u) & LOW_BITS;
    // Levels 0, 1, 2 and 3 have the indices 0, 2, 1 and 3. A swap exchanges indices 0 and 1.
    let swapped = select(0u, low ^ LOW_BITS, start > end);
    return vec2u(min(start, end) | (max(start, end) << 16u), (high ^ swapped) | (low << 1u));
}
