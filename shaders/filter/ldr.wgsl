// Averages and edits of 8-bit texels, in integers. The twin explains them.

alias Sheet = texture_storage_2d<rgba8unorm, write>;
const ONE = 255.0;

fn stored(texel: vec4f) -> vec4f {
    return texel * (1.0 / 255.0);
}

// A texel in workgroup memory.
alias Held = u32;

fn hold(texel: vec4f) -> Held {
    let bytes = vec4u(vec4i(texel)) << vec4u(0, 8, 16, 24);
    return bytes.x | bytes.y | bytes.z | bytes.w;
}

fn release(held: Held) -> vec4f {
    return vec4f(vec4i((vec4u(held) >> vec4u(0, 8, 16, 24)) & vec4u(255)));
}

fn light(half_codes: vec3u) -> vec3u {
    if !SRGB {
        return half_codes;
    }
    let h = vec3i(half_codes);
    var curve = ((92830 * h) >> vec3u(9)) - 326206;
    curve = ((curve * h) >> vec3u(9)) + 706834;
    curve = ((curve * h) >> vec3u(9)) + 549228;
    curve = ((curve * h) >> vec3u(9)) + 34423;
    curve = min(((curve * h) >> vec3u(9)) + 971, vec3i(0xfffff));
    return vec3u(select(curve >> vec3u(4), (h * 2546 + 128) >> vec3u(8), h <= vec3i(20)));
}

// The estimate is within half a code, so one exact comparison settles the result.
fn nearest_code(sum: vec3u, weight: u32) -> vec3f {
    let mean = vec3f(sum) * (1.0 / f32(weight));
    let estimate = select(mean * 0.5, srgb_code(mean * (1.0 / 65535.0)), SRGB);
    let below = min(vec3u(vec3i(estimate)), vec3u(254));
    let border = light(2u * below + 1u) * weight;
    return vec3f(below + vec3u(sum + (below & vec3u(1)) > border));
}

fn codes(texel: vec4f) -> vec3u {
    return vec3u(vec3i(texel.rgb));
}

fn square_root(value: u32) -> u32 {
    let estimate = u32(sqrt(f32(value)));
    let next = estimate + 1u;
    return estimate + u32(next * next <= value) - u32(estimate * estimate > value);
}

fn z_length(texel: vec4f) -> u32 {
    let v = 2 * vec2i(texel.rg) - 255;
    return square_root(u32(max(65025 - dot(v, v), 0)));
}

fn edited(texel: vec4f, premultiply: bool, rebuild_z: bool) -> vec4f {
    if premultiply {
        return vec4f(nearest_code(light(2u * codes(texel)) * u32(texel.a), 255u), texel.a);
    }
    if AVERAGE == NORMAL && rebuild_z {
        let normal = unpacked(texel);
        return repacked(vec4f(normal.rg, f32((z_length(normal) >> 1u) + 128u), normal.a));
    }
    return texel;
}

fn unit_normal(sum: vec3i) -> vec3f {
    let size = vec3u(abs(sum));
    let longest = max(size.x, max(size.y, size.z));
    let narrow = vec3i((size << vec3u(countLeadingZeros(longest | 1u))) >> vec3u(18)) * sign(sum);
    let v = select(narrow, vec3i(0, 0, 1), longest == 0u);
    let norm = square_root(u32(dot(v, v)));
    return vec3f((255u * vec3u(v + i32(norm)) + norm) / (2u * norm));
}

// What is averaged of a texel. A normal's components are signed, and wrap.
fn quantity(texel: vec4f) -> vec3u {
    if AVERAGE < NORMAL {
        return light(2u * codes(texel));
    }
    var v = 2 * vec3i(texel.rgb) - 255;
    if AVERAGE == NORMAL_XY {
        v.z = i32(z_length(texel));
    }
    return bitcast<vec3u>(v);
}

fn row_sum(row: mat3x4f, weights: vec3u) -> vec3u {
    return quantity(row[0]) * weights.x + quantity(row[1]) * weights.y + quantity(row[2]) * weights.z;
}

fn alphas(row: mat3x4f) -> vec3u {
    return vec3u(vec3i(vec3f(row[0].a, row[1].a, row[2].a)));
}

fn total_weight(v: vec3u) -> u32 {
    return v.x + v.y + v.z;
}

fn average(a: mat3x4f, b: mat3x4f, c: mat3x4f, across: vec3u, down: vec3u) -> vec4f {
    let cover_a = across * down.x * alphas(a);
    let cover_b = across * down.y * alphas(b);
    let cover_c = across * down.z * alphas(c);
    let cover = total_weight(cover_a + cover_b + cover_c);
    let alpha = f32((cover + 0x7fffffu + ((cover >> 24u) & 1u)) >> 24u);

    let by_alpha = AVERAGE == ALPHA_WEIGHTED && cover != 0u;
    let shift = vec3u(select(8u, firstLeadingBit(cover | 0x8000u) - 15u, by_alpha));
    let weights_a = select(across * down.x, cover_a, by_alpha) >> shift;
    let weights_b = select(across * down.y, cover_b, by_alpha) >> shift;
    let weights_c = select(across * down.z, cover_c, by_alpha) >> shift;
    let sum = row_sum(a, weights_a) + row_sum(b, weights_b) + row_sum(c, weights_c);
    if AVERAGE >= NORMAL {
        return vec4f(unit_normal(bitcast<vec3i>(sum)), alpha);
    }
    return vec4f(nearest_code(sum, total_weight(weights_a + weights_b + weights_c)), alpha);
}

// What `average` gives for 2x2 texels of equal area, in fewer steps.
fn even_average(a: vec4f, b: vec4f, c: vec4f, d: vec4f) -> vec4f {
    let sums = a + b + c + d;
    let mean = round(sums * 0.25);
    let by_alpha = AVERAGE == ALPHA_WEIGHTED && sums.a != 0.0;
    let shares = select(vec4f(1), vec4f(a.a, b.a, c.a, d.a), by_alpha);
    let weight = select(4.0, sums.a, by_alpha);
    if AVERAGE == PLAIN && !SRGB {
        return mean;
    }
    if AVERAGE == ALPHA_WEIGHTED && !SRGB {
        // The quotient is within a fifth of a 2048th of a code, and one that is no tie is over a
        // whole 2048th from being one. So the first rounding leaves just the ties on a half.
        // `abs` changes no value. It keeps a compiler from multiplying the sum out.
        let quotient = abs(mat4x3f(a.rgb, b.rgb, c.rgb, d.rgb) * shares) * (2048.0 / weight);
        return vec4f(round(round(quotient) * (1.0 / 2048.0)), mean.a);
    }
    let w = vec4u(vec4i(shares));
    let sum = quantity(a) * w.x + quantity(b) * w.y + quantity(c) * w.z + quantity(d) * w.w;
    if AVERAGE >= NORMAL {
        return vec4f(unit_normal(bitcast<vec3i>(sum)), mean.a);
    }
    return vec4f(nearest_code(sum, u32(i32(weight))), mean.a);
}
