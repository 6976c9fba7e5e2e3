// The tables of `balanced` and `best`, as `src/astc/tables/search.rs` computes them.

const PAIR_PATTERNS = 437u;
const PATTERNS = PAIR_PATTERNS + 329u;
const MOST_PAIRS = 9u;
const RATIOS = 48u;
const LISTED_CHOICES = 3u;

struct Pattern {
    masks: u32,
    seed: u32,
}

struct Tables {
    weight_ladders: array<vec2u, 12>,
    color_ladders: array<vec2u, 17>,
    patterns: array<Pattern, PATTERNS>,
    digit_codes: array<u32, 368>,
    block_modes: array<u32, 72>,
    budgets: array<u32, 7u * MOST_PAIRS * RATIOS * LISTED_CHOICES>,
    nearest_patterns: array<u32, 65536>,
}

@group(0) @binding(3) var<storage, read> tables: Tables;
