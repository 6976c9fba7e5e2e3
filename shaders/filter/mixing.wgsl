// What every shader that averages texels starts from. The host defines:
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

// Three source columns or rows, and weights that sum to 4096.
struct Tap {
    at: vec3u,
    weights: vec3u,
}

fn unpack_tap(entry: vec2u) -> Tap {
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

// The texel that stands for 2x2.
fn halve(a: vec4f, b: vec4f, c: vec4f, d: vec4f) -> vec4f {
    return repacked(even_average(unpacked(a), unpacked(b), unpacked(c), unpacked(d)));
}

fn unpacked_row(row: mat3x4f) -> mat3x4f {
    return mat3x4f(unpacked(row[0]), unpacked(row[1]), unpacked(row[2]));
}

// The texel that stands for the three rows that two taps cover.
fn resample(a: mat3x4f, b: mat3x4f, c: mat3x4f, x: Tap, y: Tap) -> vec4f {
    return repacked(average(unpacked_row(a), unpacked_row(b), unpacked_row(c), x.weights, y.weights));
}
