// Writes the parameters of every dispatch that recompresses one rectangle; one workgroup does one
// level. WebGPU has no way to put numbers into a command buffer except as dynamic offsets, so each
// number arrives as an offset into a table that counts from zero.

struct Number {
    value: u32,
}

// The leading fields of `Params` in common/bindings.wgsl and in filter/entry.wgsl, in slots of
// 256 bytes. They are padded with arrays because GLSL has nothing like `@size`.
struct KernelParams {
    first_texel: vec2u,
    last_texel: vec2u,
    block_count: vec2u,
    output_offset: u32,
    output_stride: u32,
    rest: array<u32, 56>,
}

struct FilterParams {
    first: vec2u,
    count: vec2u,
    first_layer: u32,
    layer_rows: u32,
    rest: array<u32, 58>,
}

struct Level {
    whole_kernel: KernelParams,
    kernel: KernelParams,
    whole_filtering: FilterParams,
    filtering: FilterParams,
}

@group(0) @binding(0) var<storage, read_write> levels: array<Level>;
// In blocks of the largest level.
@group(0) @binding(1) var<uniform> left: Number;
@group(0) @binding(2) var<uniform> top: Number;
@group(0) @binding(3) var<uniform> right: Number;
@group(0) @binding(4) var<uniform> bottom: Number;
@group(0) @binding(5) var<uniform> layer: Number;

@compute @workgroup_size(1)
fn main(@builtin(workgroup_id) id: vec3u) {
    let level = id.x;
    let offset = levels[level].whole_kernel.output_offset;
    let stride = levels[level].whole_kernel.output_stride;
    let texels = levels[level].whole_filtering.count;
    // Blocks are square.
    let side = texels.x / levels[level].whole_kernel.block_count.x;
    let blocks = texels / side;

    // The same as `BlockRect::at_level`.
    let margin = vec2u(min(level, 1u));
    let start = max(vec2u(left.value, top.value) >> vec2u(level), margin) - margin;
    let end = min(((vec2u(right.value, bottom.value) - 1u) >> vec2u(level)) + 1u + margin, blocks);

    let corner = vec2u(start.x, start.y + layer.value * blocks.y);
    levels[level].kernel.first_texel = corner * side;
    levels[level].kernel.block_count = end - start;
    levels[level].kernel.output_offset = offset + corner.y * stride + corner.x;
    levels[level].filtering.first = start * side;
    levels[level].filtering.count = (end - start) * side;
    levels[level].filtering.first_layer = layer.value;
}
