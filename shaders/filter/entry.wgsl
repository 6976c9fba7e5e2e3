// The pass before a kernel: it writes each texel of a sheet as an edited copy of a source texel, or
// as the average of those that it covers. The host defines WORKGROUP, and:
//   ROWS     how many texels of a column one invocation writes: 1 or 4
//   TAPS     1 to copy, 2 to halve both sides, 3 to follow the table of taps
//   EDITS    whether to swizzle, invert, flip, premultiply and rebuild Z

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
    // A bit for each swizzled channel.
    inverted: u32,
}

@group(0) @binding(1) var sheet: Sheet;
@group(0) @binding(2) var<uniform> params: Params;
// A tap for each column of the result, then one for each row.
@group(0) @binding(3) var<storage, read> taps: array<vec2u>;

fn load(x: u32, y: u32, layer: u32) -> vec4f {
    let at = min(vec2u(x, y), params.source_last);
    if !EDITS {
        return code_values(fetch(at, layer));
    }
    let row = select(at.y, params.source_last.y - at.y, params.flip_y == 1u);
    let texel = swizzled(code_values(fetch(vec2u(at.x, row), layer)), params.swizzle);
    let is_inverted = (vec4u(params.inverted) & vec4u(1, 2, 4, 8)) != vec4u(0);
    return edited(select(texel, ONE - texel, is_inverted), params.premultiply == 1u, params.rebuild_z == 1u);
}

fn load_row(x: vec3u, y: u32, layer: u32) -> mat3x4f {
    return mat3x4f(load(x.x, y, layer), load(x.y, y, layer), load(x.z, y, layer));
}

fn filtered(at: vec2u, layer: u32) -> vec4f {
    if TAPS == 1u {
        return load(at.x, at.y, layer);
    }
    if TAPS == 2u {
        let x = 2u * at.x + vec2u(0, 1);
        let y = 2u * at.y + vec2u(0, 1);
        return halve(load(x.x, y.x, layer), load(x.y, y.x, layer), load(x.x, y.y, layer), load(x.y, y.y, layer));
    }
    let x = unpack_tap(taps[at.x]);
    let y = unpack_tap(taps[params.last.x + 1u + at.y]);
    return resample(load_row(x.at, y.at.x, layer), load_row(x.at, y.at.y, layer), load_row(x.at, y.at.z, layer), x, y);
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
