// One pass over 8-bit texels. Between the passes they are wide: whole numbers up to 65535.

const WIDENING = 128u;
const FACTOR = select(WIDENING, 1u, SRGB);
const MIDDLE = select(0, 32768, AVERAGE >= NORMAL);

fn wide_alpha(loaded: vec4f) -> i32 {
    if !IS_FIRST {
        return i32(loaded.a);
    }
    return i32(unpacked(code_values(loaded)).a) * i32(2u * WIDENING);
}

fn wide_colour(loaded: vec4f) -> vec3i {
    if !IS_FIRST {
        return vec3i(loaded.rgb);
    }
    return bitcast<vec3i>(quantity(unpacked(code_values(loaded))) * FACTOR) + MIDDLE;
}

fn narrowed(wide: vec4i) -> vec4f {
    // A tie goes to the even code.
    let alpha = f32((wide.a + 127 + ((wide.a >> 8u) & 1)) >> 8u);
    if AVERAGE >= NORMAL {
        return repacked(vec4f(unit_normal(wide.rgb - MIDDLE), alpha));
    }
    return vec4f(nearest_code(vec3u(wide.rgb), FACTOR), alpha);
}

fn filtered(start: Start) -> vec4f {
    var cover = 0;
    var soft_cover = 0;
    var lost_cover = 0;
    var alphas = vec2i(0xffff, 0);
    for (var tap = 0u; tap < params.taps; tap++) {
        let taken = take(start, tap);
        let alpha = wide_alpha(taken.texel);
        cover += alpha * taken.sharp;
        lost_cover -= alpha * min(taken.sharp, 0);
        soft_cover += alpha * taken.soft;
        alphas = select(alphas, vec2i(min(alphas.x, alpha), max(alphas.y, alpha)), taken.soft != 0);
    }

    let by_alpha = AVERAGE == ALPHA_WEIGHTED && soft_cover != 0;
    let is_soft = by_alpha && cover <= 2 * lost_cover;
    let whole = select(0, select(cover, soft_cover, is_soft), by_alpha);
    let shift = firstLeadingBit((u32(whole) >> 13u) | 1u);
    var sums = vec3i(0);
    var total = 0;
    var low = vec3i(0xffff);
    var high = vec3i(0);
    for (var tap = 0u; tap < params.taps; tap++) {
        let taken = take(start, tap);
        let colour = wide_colour(taken.texel);
        let alpha = select(1, wide_alpha(taken.texel), by_alpha);
        let weight = (select(taken.sharp, taken.soft, is_soft) * alpha) >> shift;
        total += weight;
        sums += colour * weight;
        if taken.soft != 0 && alpha != 0 {
            low = min(low, colour);
            high = max(high, colour);
        }
    }
    let totals = vec4u(vec3u(u32(total)), 1u << WEIGHT_BITS);
    let mean = (vec4u(max(vec4i(sums, cover), vec4i(0))) + (totals >> vec4u(1))) / totals;
    let wide = clamp(vec4i(mean), vec4i(low, alphas.x), vec4i(high, alphas.y));
    if IS_FIRST {
        return vec4f(wide);
    }
    return stored(narrowed(wide));
}
