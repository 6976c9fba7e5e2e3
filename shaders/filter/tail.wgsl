// An entry point for a kernel that does a small level and all below it, one workgroup a layer. It
// makes their texels in workgroup memory, and then encodes the blocks of all levels side by side.

// It matches `TailLevel` in src/gpu/tail.rs.
struct TailLevel {
    size: vec2u,
    // Where it starts among the tail's texels, taps and blocks.
    first_texel: u32,
    first_tap: u32,
    first_block: u32,
    output_offset: u32,
    output_stride: u32,
    padding: u32,
}

struct Tail {
    level_count: u32,
    block_count: u32,
    levels: array<TailLevel, TAIL_LEVELS>,
    // For each level but the first: a tap for each column, then one for each row.
    taps: array<vec2u>,
}

@group(0) @binding(FREE_BINDING) var<storage, read> tail: Tail;
var<workgroup> tail_texels: array<Held, TAIL_TEXELS>;

fn place_in(index: u32, width: u32) -> vec2u {
    let y = index / width;
    return vec2u(index - y * width, y);
}

fn blocks_of(level: TailLevel) -> vec2u {
    return (level.size + 3u) >> vec2u(2);
}

fn held_texel(level: TailLevel, x: u32, y: u32) -> vec4f {
    let at = min(vec2u(x, y), level.size - 1u);
    return release(tail_texels[level.first_texel + at.y * level.size.x + at.x]);
}

fn held_three(level: TailLevel, x: vec3u, y: u32) -> mat3x4f {
    return mat3x4f(held_texel(level, x.x, y), held_texel(level, x.y, y), held_texel(level, x.z, y));
}

// Four texels, a channel in each column.
fn held_four(level: TailLevel, x: u32, y: u32) -> mat4x4f {
    return transpose(mat4x4f(
        held_texel(level, x, y), held_texel(level, x + 1u, y), held_texel(level, x + 2u, y), held_texel(level, x + 3u, y)));
}

fn load_first_level(invocation: u32, layer: u32) {
    let level = tail.levels[0];
    let corner = vec2u(0, 4u * layer * blocks_of(level).y);
    for (var index = invocation; index < level.size.x * level.size.y; index += WORKGROUP.x) {
        tail_texels[index] = hold(code_values(textureLoad(source, corner + place_in(index, level.size.x), 0)));
    }
}

fn make_level(invocation: u32, above: TailLevel, level: TailLevel) {
    for (var index = invocation; index < level.size.x * level.size.y; index += WORKGROUP.x) {
        let at = place_in(index, level.size.x);
        let x = unpack_tap(tail.taps[level.first_tap + at.x]);
        let y = unpack_tap(tail.taps[level.first_tap + level.size.x + at.y]);
        let texel = resample(held_three(above, x.at, y.at.x), held_three(above, x.at, y.at.y), held_three(above, x.at, y.at.z), x, y);
        tail_texels[level.first_texel + index] = hold(texel);
    }
}

fn encode_held_block(index: u32, layer: u32) {
    var number = 0u;
    for (var next = 1u; next < tail.level_count; next++) {
        number += u32(index >= tail.levels[next].first_block);
    }
    let level = tail.levels[number];
    let at = place_in(index - level.first_block, blocks_of(level).x);
    let x = 4u * at.x;
    let y = 4u * at.y;
    let block = block_of_rows(
        held_four(level, x, y), held_four(level, x, y + 1u), held_four(level, x, y + 2u), held_four(level, x, y + 3u));
    let row = layer * blocks_of(level).y + at.y;
    blocks[level.output_offset + row * level.output_stride + at.x] = encode_block(block, params.settings);
}

@compute @workgroup_size(WORKGROUP.x)
fn main(@builtin(global_invocation_id) id: vec3u) {
    // For a rectangle, the parameters point into the one layer to do.
    let layer = params.first_texel.y / (4u * blocks_of(tail.levels[0]).y) + id.z;
    load_first_level(id.x, layer);
    workgroupBarrier();
    for (var number = 1u; number < tail.level_count; number++) {
        make_level(id.x, tail.levels[number - 1u], tail.levels[number]);
        workgroupBarrier();
    }
    for (var index = id.x; index < tail.block_count; index += WORKGROUP.x) {
        encode_held_block(index, layer);
    }
}
