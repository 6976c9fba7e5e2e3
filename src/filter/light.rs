//! Between 8-bit codes and light, in integers. A device's `pow` is inexact, so a polynomial stands
//! for the sRGB curve, and it is the same everywhere.

use crate::common::*;

/// The light, 0 to 65535, of an sRGB code given in halves. It is a minimax fit, within 0.03 of a
/// code of the true curve. Other codes are their own light.
#[inline(always)]
pub(super) fn light<S: Simd>(half_codes: Word<S>, srgb: bool) -> Word<S> {
    if !srgb {
        return half_codes;
    }
    let h = half_codes;
    let mut curve = (h * 92_830).signed_shr(9) - 326_206;
    for term in [706_834, 549_228, 34_423, 971] {
        curve = (curve * h).signed_shr(9) + term;
    }
    h.le(20).select((h * 2546 + 128) >> 8, curve.min(0xf_ffff) >> 4)
}

/// The twin of `srgb_code` in `shaders/source/srgb_code.wgsl`, and as inexact.
#[inline(always)]
fn estimate_code<S: Simd>(light: Float<S>) -> Float<S> {
    let root = light.inexact_sqrt();
    let roots =
        root.inexact_mul_add(232.9636, root.inexact_sqrt().inexact_mul_add(64.7539, -17.9558));
    let curve = root.inexact_mul_add(9.1624, -33.8982).inexact_mul_add(light, roots);
    light.lt(0.003_130_8).select(light.inexact_mul_add(3294.6, 0.0), curve)
}

/// The code nearest to the light `sum / weight`. A tie goes to the even code, or else each level
/// would be a little brighter than the last. Any estimate within half a code gives this result.
#[inline(always)]
pub(super) fn nearest_code<S: Simd>(sum: Word<S>, weight: Word<S>, srgb: bool) -> Word<S> {
    let half_mean = (sum >> 1).inexact_to_float().inexact_div(weight.to_float());
    let estimate =
        if srgb { estimate_code(half_mean.inexact_mul_add(2.0 / 65535.0, 0.0)) } else { half_mean };
    let below = estimate.to_word().min(254);
    let border = light(below * 2 + 1, srgb) * weight;
    below + (sum + (below & 1)).gt(border).to_word()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn srgb_light(half_codes: u32) -> u32 {
        with_instruction_set!(Level::new(), simd => light(simd.splat(half_codes), true).lane(0))
    }

    #[test]
    fn the_polynomial_follows_the_srgb_curve() {
        for half_codes in 0..=510 {
            let light = f64::from(srgb_light(half_codes)) / 65535.0;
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
        for weight in [1, 4] {
            for sum in 0..=weight * srgb_light(510) {
                let code = with_instruction_set!(Level::new(), simd => {
                    nearest_code(simd.splat(sum), simd.splat(weight), true).lane(0)
                });
                assert!(code == 0 || weight * srgb_light(2 * code - 1) <= sum, "{sum}");
                assert!(code == 255 || sum <= weight * srgb_light(2 * code + 1), "{sum}");
            }
        }
    }
}
