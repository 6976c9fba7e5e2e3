// One of the two passes that resize a sheet. The twin explains them. The host defines WORKGROUP, and
// IS_FIRST: the first pass goes down the columns, and the last along the rows.

struct Params {
    // The size of a layer of the result.
    size: vec2u,
    source_layer_rows: u32,
    taps: u32,
}

@group(0) @binding(0) var source: texture_2d<f32>;
@group(0) @binding(1) var sheet: Written;
@group(0) @binding(2) var<uniform> params: Params;
// For each place along the axis: the first that it reads, and then a word for each tap.
@group(0) @binding(3) var<storage, read> table: array<u32>;

const WEIGHT_BITS = 14u;

// Where a result's taps start in the source and in the table.
struct Start {
    texel: vec2u,
    weights: u32,
}

struct Sample {
    texel: vec4f,
    sharp: i32,
    soft: i32,
}

fn take(start: Start, tap: u32) -> Sample {
    let word = bitcast<i32>(table[start.weights + tap]);
    let at = start.texel + select(vec2u(tap, 0), vec2u(0, tap), IS_FIRST);
    return Sample(textureLoad(source, at, 0), (word << 16u) >> 16u, word >> 16u);
}

@compute @workgroup_size(WORKGROUP.x, WORKGROUP.y)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if all(id.xy < params.size) {
        let entry = select(id.x, id.y, IS_FIRST) * (params.taps + 1u);
        let first = select(vec2u(table[entry], id.y), vec2u(id.x, table[entry]), IS_FIRST);
        let start = Start(first + vec2u(0, id.z * params.source_layer_rows), entry + 1u);
        textureStore(sheet, id.xy + vec2u(0, id.z * params.size.y), filtered(start));
    }
}
