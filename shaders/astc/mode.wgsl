// The ways to spend a block's bits.

// Weights for all 16 texels, for three rows of four, or for four rows of three.
const FULL_GRID = 0u;
const THREE_ROWS = 1u;
const THREE_COLUMNS = 2u;

// A mode in 21 bits, so that it sorts along with its forecast. From the low bits: the ranges of
// weights (4) and endpoints (5), each partition's endpoint class (3 x 2), whether they share one
// endpoint mode (1), the grid (2), and the channel with the second plane (3).
alias Recipe = u32;

fn whole_recipe(endpoint_class: u32, grid: u32, channel: u32) -> Recipe {
    return (endpoint_class << 9u) | (grid << 16u) | (channel << 18u);
}

fn split_recipe(classes: vec3u, matched: bool) -> Recipe {
    let fields = classes << vec3u(9, 11, 13);
    return fields.x | fields.y | fields.z | (u32(matched) << 15u) | (NO_CHANNEL << 18u);
}

// The number of a partition's endpoint values, halved, less one.
fn recipe_class(recipe: Recipe, index: u32) -> u32 {
    return (recipe >> (9u + 2u * index)) & 3u;
}

// A recipe, unpacked. The endpoints' ladder stays packed until it is needed.
struct Mode {
    weights: Ladder,
    colors: vec2u,
    matched: bool,
    grid: u32,
    channel: u32,
}

fn unpack_mode(recipe: Recipe) -> Mode {
    return Mode(
        unpack_ladder(tables.weight_ladders[recipe & 15u]),
        tables.color_ladders[(recipe >> 4u) & 31u],
        (recipe & 0x8000u) != 0u,
        (recipe >> 16u) & 3u,
        (recipe >> 18u) & 7u,
    );
}
