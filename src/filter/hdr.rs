//! Averages of float texels. A sum of floats depends on its order, which a shader compiler may
//! change, so each channel is summed in fixed point, 18 bits below its largest value.

use std::array::from_fn;

use super::footprint::Footprint;
use crate::filter::{Average, Mixing};

/// 2^-40, far below the least half float. Dropping less keeps denormals, which devices may flush,
/// out of the arithmetic.
pub(super) const SMALLEST: f32 = f32::from_bits(0x2b80_0000);
const LARGEST: f32 = 65504.0;

/// `value` within what the format stores, so that one wild texel does not spoil every level.
#[inline(always)]
pub(super) fn finite(value: f32, signed: bool) -> f32 {
    let size = if signed { value.abs() } else { value };
    if size >= SMALLEST { value.clamp(-LARGEST, LARGEST) } else { 0.0 }
}

#[inline(always)]
fn blend<const N: usize>(values: [i32; N], weights: [u32; N]) -> i32 {
    let sum: i32 = values.iter().zip(weights).map(|(value, weight)| value * weight as i32).sum();
    (sum + 2048) >> 12
}

#[inline(always)]
pub(super) fn average<const N: usize>(
    footprint: &Footprint<f32, u32, N>,
    mixing: Mixing,
) -> [f32; 4] {
    let signed = mixing.average == Average::HdrSigned;
    from_fn(|channel| {
        let values = footprint.texels.map(|row| row.map(|texel| finite(texel[channel], signed)));
        let peak = values.as_flattened().iter().fold(SMALLEST, |peak, value| peak.max(value.abs()));
        let unit = f32::from_bits((peak.to_bits() & 0x7f80_0000) - (17 << 23));
        let rows =
            values.map(|row| blend(row.map(|value| (value / unit) as i32), footprint.across));
        blend(rows, footprint.down) as f32 * unit
    })
}
