// The sums over a large block, or over some of it. As floats the block would not fit in registers, so
// it is a word for each texel. Passes over it are loops over its columns, with each column unrolled.

// A value for each texel of a row or a column, or for each size of grid.
alias Strip = array<f32, SIDE>;
alias Words = array<u32, SIDE>;

const TEXELS = f32(SIDE * SIDE);

// `Moments` without the products that stand twice.
struct Totals {
    count: f32,
    sums: vec4f,
    r: vec4f,
    g: vec3f,
    b: vec2f,
    a: f32,
}

fn with_texel(totals: Totals, texel: vec4f, count: f32) -> Totals {
    return Totals(
        totals.count + count,
        totals.sums + texel,
        totals.r + texel * texel.r,
        totals.g + texel.gba * texel.g,
        totals.b + texel.ba * texel.b,
        totals.a + texel.a * texel.a,
    );
}

fn without(total: Totals, part: Totals) -> Totals {
    return Totals(total.count - part.count, total.sums - part.sums, total.r - part.r, total.g - part.g, total.b - part.b, total.a - part.a);
}

fn read_texel(at: vec2u) -> vec4f {
    return code_values(textureLoad(source, min(at, params.last_texel), 0));
}
