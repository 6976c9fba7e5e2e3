//! Averages and edits of 8-bit texels, with a texel in each lane. Colour is mixed as light.

use super::footprint::Footprint;
use super::light::{light, nearest_code};
use super::{Average, Mixing};
use crate::common::*;
use crate::vocabulary::Edits;

pub(super) type Texel<S> = [Word<S>; 4];

#[inline(always)]
fn square_root<S: Simd>(value: Word<S>) -> Word<S> {
    let estimate = value.inexact_to_float().inexact_sqrt().to_word();
    let next = estimate + 1;
    estimate + (next * next).le(value).to_word() - (estimate * estimate).gt(value).to_word()
}

/// A normal's component from -255 to 255. Negative words wrap.
#[inline(always)]
fn component<S: Simd>(code: Word<S>) -> Word<S> {
    code * 2 - 255
}

/// Z from 0 to 255 for a unit normal whose X and Y have these codes.
#[inline(always)]
fn z_length<S: Simd>(x: Word<S>, y: Word<S>) -> Word<S> {
    let (x, y) = (component(x), component(y));
    square_root(255 * 255 - (x * x + y * y).min(255 * 255))
}

#[inline(always)]
pub(super) fn swizzled<S: Simd>(
    texel: Texel<S>,
    crate::Swizzle(picks): crate::Swizzle,
) -> Texel<S> {
    let [r, g, b, a] = texel;
    let values = [r, g, b, a, r.splat(0), r.splat(255)];
    picks.map(|pick| values[usize::from(pick)])
}

/// Swizzles and inverts, and then multiplies colour by alpha, as light, or else rebuilds a normal's Z.
#[inline(always)]
pub(super) fn edited<S: Simd>(texel: Texel<S>, edits: &Edits, mixing: Mixing) -> Texel<S> {
    let Mixing { average, srgb, packing } = mixing;
    let mut texel = swizzled(texel, edits.swizzle);
    for (code, is_inverted) in texel.iter_mut().zip(edits.inverted) {
        *code = *code ^ (255 * u32::from(is_inverted));
    }
    let alpha = texel[3];
    if edits.premultiply {
        for code in &mut texel[..3] {
            *code = nearest_code(light(*code * 2, srgb) * alpha, alpha.splat(255), srgb);
        }
    } else if average == Average::Normal && edits.rebuild_z {
        let [x, y, _, other] = swizzled(texel, packing.unpack);
        return swizzled([x, y, (z_length(x, y) >> 1) + 128, other], packing.pack);
    }
    texel
}

/// The codes of the unit vector along `sum`, or of +Z if the normals cancelled.
#[simd]
pub(super) fn unit_normal<S: Simd>(simd: S, sum: [Word<S>; 3]) -> [Word<S>; 3] {
    // At 14 bits, the squared length fits in 32.
    let mut v = narrow(Vec3::from_fn(simd, |axis| sum[axis].inexact_to_float()), 14);
    v[2] = v.abs().highest().eq(0.0).select(1.0, v[2]);
    let mut square = simd.splat(0);
    for size in v.abs().0 {
        square = square + size.to_word() * size.to_word();
    }
    let norm = square_root(square).to_float();
    let codes = v.map(|v| quotient((v + norm) * 255.0 + norm, norm * 2.0));
    [codes[0].to_word(), codes[1].to_word(), codes[2].to_word()]
}

/// What is averaged of a texel: its light, or its normal.
#[inline(always)]
pub(super) fn quantity<S: Simd>(
    [r, g, b, _]: Texel<S>,
    Mixing { average, srgb, .. }: Mixing,
) -> [Word<S>; 3] {
    match average {
        Average::Normal => [component(r), component(g), component(b)],
        Average::NormalXy => [component(r), component(g), z_length(r, g)],
        _ => [light(r * 2, srgb), light(g * 2, srgb), light(b * 2, srgb)],
    }
}

#[inline(always)]
pub(super) fn average<S: Simd, const N: usize>(
    Footprint { mut texels, across, down }: Footprint<Word<S>, Word<S>, N>,
    mixing: Mixing,
) -> Texel<S> {
    let simd = across[0].token();
    if mixing.is_packed() {
        for texel in texels.as_flattened_mut() {
            *texel = swizzled(*texel, mixing.packing.unpack);
        }
    }
    // Areas sum to 2^24.
    let mut cover = simd.splat(0);
    for (index, [.., alpha]) in texels.as_flattened().iter().enumerate() {
        cover = cover + across[index % N] * down[index / N] * *alpha;
    }
    let alpha = (cover + 0x7f_ffff + (cover >> 24 & 1)) >> 24;

    // Where nothing is visible, the hidden colour is kept. Weights shrink to 16 bits in all, which
    // leaves 16 for the light.
    let by_alpha = cover.ne(0) & (mixing.average == Average::AlphaWeighted);
    let spare_bits = ((cover >> 15 | 1).to_float().to_bits() >> FRACTION_BITS) - EXPONENT_BIAS;
    let shift = by_alpha.select(spare_bits, 8);
    let (mut sum, mut total) = ([simd.splat(0); 3], simd.splat(0));
    for (index, &texel) in texels.as_flattened().iter().enumerate() {
        let weight = (across[index % N] * down[index / N] * by_alpha.select(texel[3], 1)) >> shift;
        for (sum, quantity) in sum.iter_mut().zip(quantity(texel, mixing)) {
            *sum = *sum + quantity * weight;
        }
        total = total + weight;
    }
    if matches!(mixing.average, Average::Normal | Average::NormalXy) {
        sum = unit_normal(simd, sum);
    } else {
        for sum in &mut sum {
            *sum = nearest_code(*sum, total, mixing.srgb);
        }
    }
    let texel = [sum[0], sum[1], sum[2], alpha];
    if mixing.is_packed() { swizzled(texel, mixing.packing.pack) } else { texel }
}
