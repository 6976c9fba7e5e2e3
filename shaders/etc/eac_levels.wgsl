// EAC: one channel as a base, a multiplier and one of 16 tables of steps. The eight levels lie in
// pairs around half a multiplier below the base.

struct Levels {
    base: f32,
    multiplier: f32,
    table: u32,
}

const MOST_MULTIPLIER = 15.0;

// A table, and how many multipliers of it should span a block: the one that suits most blocks, and the
// one whose inner levels have no gaps.
const USUAL_TRY = vec2u(9, 20);
const FINE_TRY = vec2u(13, 6);

// How far each pair is from the middle, in multipliers.
fn table_steps(table: u32) -> vec4f {
    let early = vec4u(0x23221122, 0x46653465, 0x77875798, 0xaaabccce);
    let late = vec4u(0x23021111, 0x45134345, 0x67266777, 0x88999999);
    return vec4f(vec4i((select(early, late, table >= 8u) >> vec4u(4u * (table & 7u))) & vec4u(15))) + 0.5;
}

// Levels that are centred on the values from `low` to `high`, with a multiplier for each `span` of that.
fn spanning(low: f32, high: f32, table: u32, span: f32) -> Levels {
    let nearest = clamp(small_quotient(high - low + floor(0.5 * span), span), 1.0, MOST_MULTIPLIER);
    // The largest reaches both ends with any table, which keeps a cut-out exact.
    let multiplier = select(nearest, MOST_MULTIPLIER, high - low == 255.0);
    return Levels(min(floor(0.5 * (low + high + multiplier) + 0.5), 255.0), multiplier, table);
}

// The lower four levels and the upper four, each from the middle outward.
fn level_values(levels: Levels) -> mat2x4f {
    let middle = levels.base - 0.5 * levels.multiplier;
    let steps = table_steps(levels.table) * levels.multiplier;
    return mat2x4f(max(middle - steps, vec4f(0)), min(middle + steps, vec4f(255)));
}

// Of levels that are clamped alike the outermost is taken, which is 0 or 1 in eleven bits too.
fn pack_levels(values: Plane, levels: Levels) -> vec2u {
    let sides = level_values(levels);
    let lower = 0.5 * (sides[0].xyz + sides[0].yzw);
    let upper = 0.5 * (sides[1].xyz + sides[1].yzw);
    let middle = 0.5 * (sides[0].x + sides[1].x) + select(0.25, -0.25, levels.base == 255.0);
    var columns = vec4f(0);
    for (var y = 0u; y < 4u; y++) { // Unrolled.
        let v = values[y];
        let is_upper = v > vec4f(middle);
        var index = select(vec4f(0), vec4f(4), is_upper);
        for (var i = 0u; i < 3u; i++) { // Unrolled.
            index += select(vec4f(0), vec4f(1), (v <= vec4f(lower[i])) | (v >= vec4f(upper[i])));
        }
        columns = 8.0 * columns + index;
    }
    let c = vec4u(vec4i(columns));
    let head = (u32(i32(16.0 * levels.base + levels.multiplier)) << 4u) | levels.table;
    return swap_bytes(vec2u((head << 16u) | (c.x << 4u) | (c.y >> 8u), (c.y << 24u) | (c.z << 12u) | c.w));
}
