// One step: each invocation finishes a block of one run. src/rdo/schedule.rs gives the order.

struct Params {
    // How many cells back each donor is.
    distances: array<vec4u, 8>,
    last_texel: vec2u,
    // Of each segment. They lie one below another in the source.
    block_count: vec2u,
    pitch: u32,
    runs: u32,
    step: u32,
    donors: u32,
    price: u32,
    // The words of a block, and the first that the pass rewrites.
    block_words: u32,
    first_word: u32,
    channel: u32,
    is_signed: u32,
}

@group(0) @binding(0) var source: texture_2d<f32>;
@group(0) @binding(1) var<storage, read_write> chosen: array<vec2u>;
@group(0) @binding(2) var<uniform> params: Params;
@group(0) @binding(FREE_BINDING) var<storage, read> originals: array<vec2u>;
// For each cell: its style and its last match, and then its parts. Those of padding stay 0.
@group(0) @binding(FREE_BINDING + 1) var<storage, read_write> finals: array<vec4u>;

struct Cell {
    segment: u32,
    index: u32,
}

// The same step of neighbouring runs lies side by side.
fn place_of(cell: Cell, distance: u32) -> u32 {
    let index = cell.index - min(distance, cell.index);
    return ((cell.segment * STEPS + index % STEPS) * params.runs + index / STEPS) * CELL_VECTORS;
}

fn last_match_before(cell: Cell) -> u32 {
    var last_match = 0u;
    if params.step > 0u {
        last_match = finals[place_of(cell, 1u)].y;
    }
    return last_match;
}

fn donor_distance(donor: u32) -> u32 {
    return params.distances[donor / 4u][donor % 4u];
}

fn load_donor(cell: Cell, distance: u32) -> Coding {
    let place = place_of(cell, distance);
    let style = select(NO_STYLE, finals[place].x, distance <= cell.index);
    return Coding(style, finals[place + 1u], finals[place + PARTS]);
}

@compute @workgroup_size(WORKGROUP.x, WORKGROUP.y)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= params.runs {
        return;
    }
    // The first rows come last, because they are what the reference can check by themselves.
    let cell = Cell(id.y, (params.runs - 1u - id.x) * STEPS + params.step);
    let at = vec2u(cell.index % params.pitch, cell.index / params.pitch);
    if any(at >= params.block_count) {
        return;
    }
    let row = cell.segment * params.block_count.y + at.y;
    let start = ((row * params.block_count.x + at.x) * params.block_words + params.first_word) / 2u;
    let end = start + WORDS / 2u - 1u;
    let original = vec4u(originals[start], originals[end]);
    let choice = choose(own_channels(load_block(4u * vec2u(at.x, row))), original, cell);
    let block = select(pack(choice.coding), original, choice.is_original);
    chosen[start] = block.xy;
    let place = place_of(cell, 0u);
    finals[place] = vec4u(choice.coding.style, choice.last_match, 0u, 0u);
    finals[place + 1u] = choice.coding.first;
    if PARTS > 1u {
        chosen[end] = block.zw;
        finals[place + PARTS] = choice.coding.second;
    }
}
