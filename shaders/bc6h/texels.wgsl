// From floats to the small whole numbers that the search works on. BC6H interpolates the bit
// patterns of half floats, here called codes. A block's codes are moved to their centre and scaled
// by a power of two until they fit in 11 bits.

// The code of 65504, the largest half float.
const LARGEST_CODE = 31743.0;

// A quarter of the codes between two powers of two. They add at most a quarter to a normal value.
const QUARTER_CODES = 256.0;

// How a block's codes map to working units.
struct Frame {
    centre: vec3f,
    // Working units in a code: a power of two, 1 at most.
    scale: f32,
    // The power of two that brings working units to -128 to 128, for covariances.
    coarse_scale: f32,
    // A bit for each texel that must stay black.
    blacks: u32,
    // For each channel, how far above 0 a wide value may lie. If signed, that is the low half, and
    // the high half says how far below: the searching kernels have no registers for both.
    headrooms: vec3u,
}

struct FramedBlock {
    block: Block,
    frame: Frame,
}

// The nearest half float's code, with ties to even. Magnitudes stop at 65504.
fn half_code(values: vec4f) -> vec4f {
    let bits = bitcast<vec4i>(values);
    let size = clamp(select(bits, bits & vec4i(0x7fffffff), IS_SIGNED), vec4i(0), vec4i(0x477fe000));
    let rounding = select(((size >> vec4u(13)) & vec4i(1)) + 0xfff, vec4i(0), IS_HALF);
    let normal = (size + rounding - (112 << 23)) >> vec4u(13);
    // Below 2^-14 codes are linear in the value, and above it they fall behind that line.
    let linear = bitcast<vec4f>(size) * 16777216.0;
    let denormal = select(round(linear), linear, IS_HALF);
    let code = min(denormal, max(vec4f(normal), vec4f(1024)));
    return select(code, -code, vec4(IS_SIGNED) & (bits < vec4i(0)));
}

// By the bits, because a compiler may assume that no float is NaN.
fn replace_nan(values: vec4f, codes: vec4f, stand_in: f32) -> vec4f {
    return select(codes, vec4f(stand_in), (bitcast<vec4u>(values) << vec4u(1)) > vec4u(0xff000000u));
}

fn replace_nans(values: Plane, codes: Plane, stand_in: f32) -> Plane {
    return Plane(
        replace_nan(values[0], codes[0], stand_in), replace_nan(values[1], codes[1], stand_in),
        replace_nan(values[2], codes[2], stand_in), replace_nan(values[3], codes[3], stand_in));
}

struct Channel {
    codes: Plane,
    low: f32,
}

// A NaN becomes the lowest other value of the plane, where it stretches no line, or else 0.
fn half_codes(values: Plane) -> Channel {
    let codes = Plane(half_code(values[0]), half_code(values[1]), half_code(values[2]), half_code(values[3]));
    let lowest_number = lowest(replace_nans(values, codes, 65536.0));
    let low = select(lowest_number, 0.0, lowest_number > LARGEST_CODE);
    return Channel(replace_nans(values, codes, low), low);
}

// A decoder multiplies a wide value by 31/64, or 31/32 if signed, and rounds towards 0. These are
// the least wide values that give `codes`, which are not negative.
fn wide_sizes(codes: vec3f) -> vec3f {
    let size = codes * select(2.0, 1.0, IS_SIGNED);
    return size + small_quotients(size.rgbb + 30.0, 31.0).rgb;
}

// A wide value that decodes to at most a quarter more than the code `peak`, or 0 if that is
// negative. Denormal codes are linear in the value.
fn headroom(peak: vec3f) -> vec3f {
    let size = select(peak, max(peak, vec3f(0)), IS_SIGNED);
    return wide_sizes(size + min(floor(size * 0.25), vec3f(QUARTER_CODES)));
}

// The block in working units, from -1024 to 1024.
fn frame_block(floats: Block) -> FramedBlock {
    let red = half_codes(floats.r);
    let green = half_codes(floats.g);
    let blue = half_codes(floats.b);
    let r = red.codes;
    let g = green.codes;
    let b = blue.codes;
    let low = vec3f(red.low, green.low, blue.low);
    let high = vec3f(highest(r), highest(g), highest(b));
    let centre = floor((low + high) * 0.5);
    let range = largest(vec4f(high - low, 0.0));
    let scale = min(fitting_scale(range, 11u), 1.0);
    let coarse_scale = min(fitting_scale(range * scale, 8u), 1.0);

    // Beside negative values black lies inside the line, where no endpoint can hold it.
    let rows = pack_rows(below(r + g + b, splat(1.0)), 1u) << vec4u(0, 4, 8, 12);
    let blacks = select(rows.x | rows.y | rows.z | rows.w, 0u, IS_SIGNED && any(low < vec3f(0)));
    let bias = 0.5 - centre * scale;
    let block = Block(
        floor_plane(r * scale + splat(bias.r)),
        floor_plane(g * scale + splat(bias.g)),
        floor_plane(b * scale + splat(bias.b)),
        splat(0.0),
    );
    let headrooms = vec3u(headroom(high)) | select(vec3u(0), vec3u(headroom(-low)) << vec3u(16), IS_SIGNED);
    return FramedBlock(block, Frame(centre, scale, coarse_scale, blacks, headrooms));
}

fn to_working_units(frame: Frame, codes: vec3f) -> vec3f {
    return floor((codes - frame.centre) * frame.scale + 0.5);
}
