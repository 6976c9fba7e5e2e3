//! One pass over float texels, in fixed point, 16 bits below the largest of the near ones.
//!
//! A highlight can be thousands of times its surroundings. Cutting off its negative lobes would add
//! a third to its light in every level, and its far lobes would drown everything else. So the
//! result is the soft average, which keeps light, plus no more detail than the dimmest near texel
//! has light. Where the contrast is ordinary, that is all of the sharp filter.

use std::array::from_fn;

use super::Columns;
use super::axis::{WEIGHT_BITS, Weight};
use crate::filter::hdr::{SMALLEST, finite};
use crate::filter::{Average, Mixing};

const HALF: i32 = 1 << (WEIGHT_BITS - 1);

pub(super) fn pass(columns: &Columns<'_, [f32; 4]>, mixing: Mixing, result: &mut [[f32; 4]]) {
    let Columns { texels, stride, axis } = *columns;
    let (signed, mut column) = (mixing.average == Average::HdrSigned, Vec::new());
    for (x, row) in result.chunks_mut(axis.length() as usize).enumerate() {
        column.clear();
        let source = texels[x..].iter().step_by(stride);
        column.extend(source.map(|texel| texel.map(|value| finite(value, signed))));
        for (texel, (first, weights)) in row.iter_mut().zip(axis.each()) {
            *texel = filtered(&column[first..], weights);
        }
    }
}

#[inline(always)]
fn filtered(texels: &[[f32; 4]], weights: &[Weight]) -> [f32; 4] {
    let mut peak = [SMALLEST; 4];
    for (texel, _) in texels.iter().zip(weights).filter(|(_, weight)| weight.soft != 0) {
        peak = from_fn(|c| peak[c].max(texel[c].abs()));
    }
    let unit = peak.map(|peak| f32::from_bits((peak.to_bits() & 0x7f80_0000) - (15 << 23)));
    let scale = unit.map(f32::recip);

    let (mut sharp, mut soft) = ([HALF; 4], [HALF; 4]);
    let (mut low, mut high, mut dimmest) = ([i32::MAX; 4], [i32::MIN; 4], [i32::MAX; 4]);
    for (texel, weight) in texels.iter().zip(weights) {
        let value: [i32; 4] =
            from_fn(|c| (texel[c].max(-2.0 * peak[c]).min(2.0 * peak[c]) * scale[c]) as i32);
        sharp = from_fn(|c| sharp[c] + value[c] * i32::from(weight.sharp));
        if weight.soft != 0 {
            soft = from_fn(|c| soft[c] + value[c] * i32::from(weight.soft));
            low = from_fn(|c| low[c].min(value[c]));
            high = from_fn(|c| high[c].max(value[c]));
            dimmest = from_fn(|c| dimmest[c].min(value[c].abs()));
        }
    }
    from_fn(|c| {
        let (sharp, soft) = (sharp[c] >> WEIGHT_BITS, soft[c] >> WEIGHT_BITS);
        let detail = (sharp - soft).clamp(-dimmest[c], dimmest[c]);
        (soft + detail).clamp(low[c], high[c]) as f32 * unit[c]
    })
}
