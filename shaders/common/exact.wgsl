// Scaling and division that give the same result on every device. Every float in a kernel is a
// whole number below 2^24, or one times a power of two, so sums and products are exact however a
// compiler fuses or reorders them.

// The power of two that brings `value`, or 1 if that is more, into [2^(bits-1), 2^bits).
fn fitting_scale(value: f32, bits: u32) -> f32 {
    return bitcast<f32>(((253u + bits) << 23u) - (bitcast<u32>(max(value, 1.0)) & 0x7f800000u));
}

// 1 / scale for a power of two, without the device's division.
fn inverse_scale(scale: f32) -> f32 {
    return bitcast<f32>(0x7f000000u - bitcast<u32>(scale));
}

// Whole numbers below 2^23, read from the mantissa, which spares a conversion its range checks.
fn small_integers(values: vec4f) -> vec4u {
    return bitcast<vec4u>(values + 8388608.0) & vec4u(0x7fffff);
}

fn largest(v: vec4f) -> f32 {
    return max(max(v.x, v.y), max(v.z, v.w));
}

// The direction of `v`, in whole numbers below 2^bits.
fn narrow(v: vec4f, bits: u32) -> vec4f {
    return trunc(v * fitting_scale(largest(abs(v)), bits));
}

// floor(a / b) for whole numbers with b > 0 and |a / b| < 2^21, repaired from the remainder.
fn quotient(a: f32, b: f32) -> f32 {
    let estimate = floor(a / b);
    let rest = a - estimate * b;
    return estimate + f32(rest >= b) - f32(rest < 0.0);
}

// floor(a / b) for whole numbers with b > 0 and |a| <= 2^19. It needs no repair: the added half
// keeps the ratio further from a whole number than twice the 2.5 ULP that a division may be off.
fn small_quotient(a: f32, b: f32) -> f32 {
    return floor((a + 0.5) / b);
}

fn small_quotients(a: vec4f, b: f32) -> vec4f {
    return floor((a + 0.5) / b);
}

// a / b for whole numbers with a < 2^12 and b > 0, within a thousandth and with at most 12
// significant bits.
fn ratio(a: f32, b: f32) -> f32 {
    let b_scale = fitting_scale(b, 12u);
    let a_scale = fitting_scale(a, 23u);
    return quotient(a * a_scale, round(b * b_scale)) * (b_scale * inverse_scale(a_scale));
}
