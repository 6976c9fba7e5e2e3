// The tables of one footprint, as `src/astc/tables/large_search.rs` computes them.

const MOST_PAIRS = 9u;
const MOST_WEIGHTS = 64u;
const RATIOS = 48u;
const FRAMES = 5u;
const SEEDS = 1024u;

struct Tables {
    shares: Shares,
    // In fours, because FXC takes no array of more than 65,536 entries.
    budgets: array<vec4u, FRAMES * MOST_PAIRS * MOST_WEIGHTS * RATIOS / 4u>,
    // From 0 those with two partitions, and from SEEDS those with three: the waves, and the seed.
    patterns: array<vec4u, 2u * SEEDS>,
    // The samples in the second partition, of four patterns each.
    pair_masks: array<vec4u, SEEDS / 4u>,
    // The samples in the second and the third.
    triple_masks: array<vec2u, SEEDS>,
    weight_ladders: array<vec2u, 12>,
    color_ladders: array<vec2u, 17>,
    digit_codes: array<u32, 368>,
    block_modes: array<u32, 2u * MOST_SIDE * MOST_SIDE * 12u>,
}

@group(0) @binding(3) var<storage, read> tables: Tables;
