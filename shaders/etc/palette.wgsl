// Four colours for texels to choose from, as every mode but the planar one has.

// A lane for each colour. With a texel, it gives their squared distance less the texel's square.
struct Palette {
    r: vec4f,
    g: vec4f,
    b: vec4f,
    bias: vec4f,
}

fn make_palette(r: vec4f, g: vec4f, b: vec4f, steps: vec4f) -> Palette {
    let red = clamp(r + steps, vec4f(0), vec4f(255));
    let green = clamp(g + steps, vec4f(0), vec4f(255));
    let blue = clamp(b + steps, vec4f(0), vec4f(255));
    return Palette(-2.0 * red, -2.0 * green, -2.0 * blue, red * red + green * green + blue * blue);
}

// Above the error of any fit.
const NO_FIT = 8388608.0;

// A block but for its indices. Those in `second_texels` choose from the second palette.
struct Choice {
    high: u32,
    first: Palette,
    second: Palette,
    second_texels: u32,
}

// Four texels, a channel in each column.
alias Row = mat3x4f;

fn row_distances(row: Row, palette: Palette) -> Plane {
    var distances = Plane();
    for (var i = 0u; i < 4u; i++) { // Unrolled.
        distances[i] = palette.bias[i] + row[0] * palette.r[i] + row[1] * palette.g[i] + row[2] * palette.b[i];
    }
    return distances;
}

fn row_error(row: Row, palette: Palette) -> f32 {
    let d = row_distances(row, palette);
    return dot(min(min(d[0], d[1]), min(d[2], d[3])), vec4f(1));
}

// The indices of the whole block, with their high bits above their low ones.
fn palette_indices(block: Block, palette: Palette) -> u32 {
    var bits = vec4u(0);
    for (var y = 0u; y < 4u; y++) { // Unrolled.
        let d = row_distances(Row(block.r[y], block.g[y], block.b[y]), palette);
        let is_high = min(d[2], d[3]) < min(d[0], d[1]);
        let is_odd = (is_high & (d[3] < d[2])) | (!is_high & (d[1] < d[0]));
        bits |= (vec4u(is_odd) | (vec4u(is_high) << vec4u(16))) << vec4u(y);
    }
    return bits.x | (bits.y << 4u) | (bits.z << 8u) | (bits.w << 12u);
}

// One of the eight moves of a colour: up or down, along grey or in one channel.
const COLOR_MOVES = 8u;

fn color_move(index: u32) -> vec3f {
    let axis = index >> 1u;
    return vec3f((vec3u(axis) == vec3u(1, 2, 3)) | vec3(axis == 0u)) * select(1.0, -1.0, (index & 1u) == 1u);
}

// A table or a spacing, after the two moves that follow those of the colours.
fn index_move(value: u32, index: u32, first: u32) -> u32 {
    return select(select(value, min(value + 1u, 7u), index == first), max(value, 1u) - 1u, index == first + 1u);
}
