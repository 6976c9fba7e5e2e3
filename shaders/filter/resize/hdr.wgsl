// One pass over float texels, in fixed point.

fn filtered(start: Start) -> vec4f {
    var peak = bitcast<vec4f>(vec4u(SMALLEST));
    for (var tap = 0u; tap < params.taps; tap++) {
        let taken = take(start, tap);
        peak = select(peak, max(peak, abs(finite(taken.texel))), taken.soft != 0);
    }
    let unit = (bitcast<vec4u>(peak) & vec4u(0x7f800000)) - (15u << 23u);
    let scale = bitcast<vec4f>(0x7f000000u - unit);

    var sharp = vec4i(1 << (WEIGHT_BITS - 1u));
    var soft = sharp;
    var low = vec4i(0x7fffffff);
    var high = -low;
    var dimmest = low;
    for (var tap = 0u; tap < params.taps; tap++) {
        let taken = take(start, tap);
        let value = vec4i(clamp(finite(taken.texel), -2.0 * peak, 2.0 * peak) * scale);
        sharp += value * taken.sharp;
        if taken.soft != 0 {
            soft += value * taken.soft;
            low = min(low, value);
            high = max(high, value);
            dimmest = min(dimmest, abs(value));
        }
    }
    soft >>= vec4u(WEIGHT_BITS);
    let detail = clamp((sharp >> vec4u(WEIGHT_BITS)) - soft, -dimmest, dimmest);
    return vec4f(clamp(soft + detail, low, high)) * bitcast<vec4f>(unit);
}
