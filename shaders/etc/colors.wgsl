// The colours that ETC2 stores, and the steps along grey that it adds to them.

// Codes of some number of bits.
struct Precision {
    top: f32,
    // Codes for each unit of value, in few enough bits to multiply by.
    density: f32,
    // A code times this, rounded down, is the code with its bits repeated.
    step: f32,
}

const FOUR_BITS = Precision(15.0, 241.0 / 4096.0, 17.0);
const FIVE_BITS = Precision(31.0, 249.0 / 2048.0, 8.25);

// The second colour of a differential block is this far from the first at most, in codes.
const LEAST_DELTA = -4.0;
const MOST_DELTA = 3.0;

// A third, in so few bits that its product with a sum of texels is exact.
const THIRD = 85.0 / 256.0;

fn half_precision(is_differential: bool) -> Precision {
    return Precision(
        select(FOUR_BITS.top, FIVE_BITS.top, is_differential),
        select(FOUR_BITS.density, FIVE_BITS.density, is_differential),
        select(FOUR_BITS.step, FIVE_BITS.step, is_differential),
    );
}

// For a colour in eighths.
fn nearest_codes(color: vec3f, bits: Precision) -> vec3f {
    return clamp(floor(color * bits.density + 0.5), vec3f(0), vec3f(bits.top));
}

fn widen(codes: vec3f, bits: Precision) -> vec3f {
    return floor(codes * bits.step);
}

fn is_within_delta(first: vec3f, second: vec3f) -> bool {
    return all((second - first >= vec3f(LEAST_DELTA)) & (second - first <= vec3f(MOST_DELTA)));
}

// One of eight bytes.
fn byte_at(bytes: vec2u, index: u32) -> f32 {
    return f32(i32((select(bytes.x, bytes.y, index >= 4u) >> (8u * (index & 3u))) & 255u));
}

// The small and the large step of a table.
fn modifiers(table: u32) -> vec2f {
    return vec2f(byte_at(vec2u(0x0d090502, 0x2f211812), table), byte_at(vec2u(0x2a1d1108, 0xb76a503c), table));
}

// The last table, below the very last, whose large step is within `reach`. That is a sum of three
// channels, as all brightness here is.
fn table_within(reach: f32) -> u32 {
    let passed = vec3f(vec3f(reach) >= vec3f(51, 87, 126)) + vec3f(vec3f(reach) >= vec3f(180, 240, 318));
    return u32(i32(passed.x + passed.y + passed.z));
}
