//! Averages and edits of 8-bit texels. Colour is mixed as light, in integers: a device's `pow` is
//! inexact, so a polynomial stands for the sRGB curve, and it is the same everywhere.

use std::array::from_fn;
use std::sync::LazyLock;

use super::footprint::Footprint;
use super::normals::{with_z, z_length};
use crate::filter::{Average, Mixing};
use crate::vocabulary::Edits;

/// The light, 0 to 65535, of an sRGB code given in halves. It is a minimax fit, within 0.03 of a
/// code of the true curve.
const fn srgb_light(half_codes: i32) -> u32 {
    let h = half_codes;
    let mut curve = ((92_830 * h) >> 9) - 326_206;
    curve = ((curve * h) >> 9) + 706_834;
    curve = ((curve * h) >> 9) + 549_228;
    curve = ((curve * h) >> 9) + 34_423;
    curve = ((curve * h) >> 9) + 971;
    if curve > 0xf_ffff {
        curve = 0xf_ffff;
    }
    (if h <= 20 { (h * 2546 + 128) >> 8 } else { curve >> 4 }) as u32
}

static SRGB_LIGHT: [u32; 511] = {
    let mut table = [0; 511];
    let mut half_codes = 0;
    while half_codes < table.len() {
        table[half_codes] = srgb_light(half_codes as i32);
        half_codes += 1;
    }
    table
};

/// The code below each run of 16 light values, to within half a code: codes are 19 or more apart.
static SRGB_CODE: LazyLock<[u8; 4096]> = LazyLock::new(|| {
    from_fn(|index| {
        ((SRGB_LIGHT.partition_point(|&light| light <= 16 * index as u32 + 8) - 1) / 2) as u8
    })
});

#[inline(always)]
fn light(half_codes: u32, srgb: bool) -> u32 {
    if srgb { SRGB_LIGHT[half_codes as usize] } else { half_codes }
}

/// The code nearest to the light `sum / weight`. A tie goes to the even code, or else each level
/// would be a little brighter than the last. Any estimate within half a code gives this result.
#[inline(always)]
fn nearest_code(sum: u32, weight: u32, srgb: bool) -> u8 {
    let mean = sum / weight;
    let below = if srgb { SRGB_CODE[mean as usize / 16].into() } else { mean / 2 }.min(254);
    let border = light(2 * below + 1, srgb) * weight;
    (below + u32::from(sum + (below & 1) > border)) as u8
}

/// Multiplies colour by alpha, as light, or else rebuilds a normal's Z.
#[inline(always)]
pub(super) fn edited(texel @ [r, g, b, a]: [u8; 4], edits: &Edits, mixing: Mixing) -> [u8; 4] {
    let Mixing { average, srgb, packing } = mixing;
    if edits.premultiply {
        let alpha = u32::from(a);
        let dim = |code: u8| nearest_code(light(2 * u32::from(code), srgb) * alpha, 255, srgb);
        return [dim(r), dim(g), dim(b), a];
    }
    if average == Average::Normal && edits.rebuild_z {
        return packing.pack.apply(with_z(packing.unpack.apply(texel, 255)), 255);
    }
    texel
}

/// The codes of the unit vector along `sum`, or of +Z if the normals cancelled.
fn unit_normal(sum: [i32; 3]) -> [u8; 3] {
    let longest = sum.into_iter().map(i32::unsigned_abs).fold(0, u32::max);
    // At 14 bits, the squared length fits in 32.
    let narrow = |v: i32| ((v.unsigned_abs() << longest.leading_zeros()) >> 18) as i32 * v.signum();
    let v = if longest == 0 { [0, 0, 1] } else { sum.map(narrow) };
    let norm = v.iter().map(|v| v * v).sum::<i32>().isqrt();
    v.map(|v| ((255 * (v + norm) + norm) / (2 * norm)) as u8)
}

/// What is averaged of a texel: its light, or its normal, whose components are signed and wrap.
#[inline(always)]
fn quantity(texel: [u8; 4], mixing: Mixing) -> [u32; 3] {
    if !matches!(mixing.average, Average::Normal | Average::NormalXy) {
        return from_fn(|channel| light(2 * u32::from(texel[channel]), mixing.srgb));
    }
    let [x, y, mut z] = from_fn(|channel| 2 * i32::from(texel[channel]) - 255);
    if mixing.average == Average::NormalXy {
        z = z_length(texel[0], texel[1]);
    }
    [x, y, z].map(i32::cast_unsigned)
}

#[inline(always)]
pub(super) fn average<const N: usize>(footprint: &Footprint<u8, N>, mixing: Mixing) -> [u8; 4] {
    let Footprint { texels, across, down } = footprint;
    // Areas sum to 2^24.
    let areas: [[u32; N]; N] = from_fn(|y| from_fn(|x| across[x] * down[y]));
    let covers: [[u32; N]; N] = from_fn(|y| from_fn(|x| areas[y][x] * u32::from(texels[y][x][3])));
    let cover: u32 = covers.as_flattened().iter().sum();
    let alpha = ((cover + 0x7f_ffff + ((cover >> 24) & 1)) >> 24) as u8;

    // Where nothing is visible, the hidden colour is kept. Weights shrink to 16 bits in all, which
    // leaves 16 for the light.
    let by_alpha = mixing.average == Average::AlphaWeighted && cover != 0;
    let (weights, shift) =
        if by_alpha { (covers, (cover | 0x8000).ilog2() - 15) } else { (areas, 8) };
    let (mut sum, mut total) = ([0u32; 3], 0);
    for (&texel, weight) in texels.as_flattened().iter().zip(weights.as_flattened()) {
        let (quantity, weight) = (quantity(texel, mixing), weight >> shift);
        sum = from_fn(|channel| sum[channel].wrapping_add(quantity[channel].wrapping_mul(weight)));
        total += weight;
    }
    let [r, g, b] = match mixing.average {
        Average::Normal | Average::NormalXy => unit_normal(sum.map(u32::cast_signed)),
        _ => from_fn(|channel| nearest_code(sum[channel], total, mixing.srgb)),
    };
    [r, g, b, alpha]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_polynomial_follows_the_srgb_curve() {
        for (half_codes, &light) in (0..).zip(&SRGB_LIGHT) {
            let light = f64::from(light) / 65535.0;
            let code = if light < 0.003_130_8 {
                12.92 * light
            } else {
                1.055 * light.powf(1.0 / 2.4) - 0.055
            };
            assert!((255.0 * code - f64::from(half_codes) / 2.0).abs() < 0.03, "{half_codes}");
        }
    }

    #[test]
    fn every_light_gets_the_code_whose_borders_enclose_it() {
        for sum in 0..=4 * SRGB_LIGHT[510] {
            let code = usize::from(nearest_code(sum, 4, true));
            assert!(code == 0 || 4 * SRGB_LIGHT[2 * code - 1] <= sum, "{sum}");
            assert!(code == 255 || sum <= 4 * SRGB_LIGHT[2 * code + 1], "{sum}");
        }
    }
}
