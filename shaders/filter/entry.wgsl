// The pass before a kernel: it writes each texel of a sheet as an edited copy of a source texel, or
// as the average of those that it covers. The host defines WORKGROUP, and:
//   ROWS     how many texels of a column one invocation writes: 1 or 4
//   TAPS     1 to copy, 2 to halve both sides, 3 to follow the table of taps
//   EDITS    whether to swizzle, flip, premultiply and rebuild Z
//   SRGB     whether colour is sRGB-encoded
//   AVERAGE  which of the averages below to take
//   PACKED   whether a normal is stored in other channels than RGB
//   UNPACK   the swizzle that brings it there, and PACK the one that takes it back

const PLAIN = 0u;
const ALPHA_WEIGHTED = 1u;
const NORMAL = 2u;
const NORMAL_XY = 3u;
const HDR = 4u;
const HDR_SIGNED = 5u;

struct Params {
    // The rectangle to write, and the layer of the first workgroup.
    first: vec2u,
    count: vec2u,
    first_layer: u32,
    layer_rows: u32,
    // The bottom right texel of the result. Texels past it repeat the edge, to fill whole blocks.
    last: vec2u,
    source_last: vec2u,
    source_first_layer: u32,
    source_layer_rows: u32,
    swizzle: vec4u,
    flip_y: u32,
    premultiply: u32,
    rebuild_z: u32,
    padding: u32,
}

@group(0) @binding(1) var sheet: Sheet;
@group(0) @binding(2) var<uniform> params: Params;
// A tap for each column of the result, then one for each row.
@group(0) @binding(3) var<storage, read> taps: array<vec2u>;

// Three source columns or rows, and weights that sum to 4096.
struct Tap {
    at: vec3u,
    weights: vec3u,
}

fn tap(at: u32, table_start: u32) -> Tap {
    if TAPS == 2u {
        return Tap(2u * at + vec3u(0, 1, 1), vec3u(2048, 2048, 0));
    }
    let entry = taps[table_start + at];
    let low = entry & vec2u(0xffff);
    let high = entry >> vec2u(16);
    return Tap(min(low.x + vec3u(0, 1, 2), high.xxx), vec3u(low.y, high.y, 4096u - low.y - high.y));
}

fn swizzled(texel: vec4f, pick: vec4u) -> vec4f {
    let odd = (pick & vec4u(1)) == vec4u(1);
    let low = select(texel.rrrr, texel.gggg, odd);
    let high = select(texel.bbbb, texel.aaaa, odd);
    let constant = select(vec4f(0), vec4f(ONE), odd);
    return select(select(constant, high, pick < vec4u(4)), low, pick < vec4u(2));
}

fn unpacked(texel: vec4f) -> vec4f {
    if !PACKED {
        return texel;
    }
    return swizzled(texel, UNPACK);
}

fn repacked(texel: vec4f) -> vec4f {
    if !PACKED {
        return texel;
    }
    return swizzled(texel, PACK);
}

fn load(x: u32, y: u32, layer: u32) -> vec4f {
    let at = min(vec2u(x, y), params.source_last);
    if !EDITS {
        return code_values(fetch(at, layer));
    }
    let row = select(at.y, params.source_last.y - at.y, params.flip_y == 1u);
    return edited(swizzled(code_values(fetch(vec2u(at.x, row), layer)), params.swizzle));
}

fn load_row(x: vec3u, y: u32, layer: u32) -> mat3x4f {
    let second = unpacked(load(x.y, y, layer));
    var third = second;
    if TAPS == 3u {
        third = unpacked(load(x.z, y, layer));
    }
    return mat3x4f(unpacked(load(x.x, y, layer)), second, third);
}

fn filtered(at: vec2u, layer: u32) -> vec4f {
    if TAPS == 1u {
        return load(at.x, at.y, layer);
    }
    let x = tap(at.x, 0u);
    let y = tap(at.y, params.last.x + 1u);
    let second = load_row(x.at, y.at.y, layer);
    var third = second;
    if TAPS == 3u {
        third = load_row(x.at, y.at.z, layer);
    }
    return repacked(average(load_row(x.at, y.at.x, layer), second, third, x.weights, y.weights));
}

fn store(place: vec2u, layer: u32) {
    let at = params.first + vec2u(place.x, min(place.y, params.count.y - 1u));
    let texel = filtered(min(at, params.last), layer);
    textureStore(sheet, vec2u(at.x, at.y + layer * params.layer_rows), stored(texel));
}

@compute @workgroup_size(WORKGROUP.x, WORKGROUP.y)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let top = vec2u(id.x, id.y * ROWS);
    if all(top < params.count) {
        let layer = params.first_layer + id.z;
        store(top, layer);
        if ROWS == 4u {
            store(top + vec2u(0, 1), layer);
            store(top + vec2u(0, 2), layer);
            store(top + vec2u(0, 3), layer);
        }
    }
}
