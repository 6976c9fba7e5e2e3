//! The passes over 8-bit texels, with a column in each lane.

use super::Columns;
use super::axis::{WEIGHT_BITS, Weight};
use crate::common::*;
use crate::filter::ldr::{Texel, quantity, swizzled, unit_normal};
use crate::filter::light::nearest_code;
use crate::filter::{Average, Mixing};

/// Light or a normal, and alpha, each from 0 to 65535. Colour is not multiplied by alpha.
type Wide<S> = [Word<S>; 4];

/// Values from 0 to 510, or from -255 to 255, are widened by this factor.
const WIDENING: u32 = 128;
/// A wide normal's zero.
const MIDDLE: u32 = 1 << 15;
const MOST: u32 = 0xffff;

fn is_normal(mixing: Mixing) -> bool {
    matches!(mixing.average, Average::Normal | Average::NormalXy)
}

#[inline(always)]
fn widened<S: Simd>(mut texel: Texel<S>, mixing: Mixing) -> Wide<S> {
    if mixing.is_packed() {
        texel = swizzled(texel, mixing.packing.unpack);
    }
    let factor = if mixing.srgb { 1 } else { WIDENING };
    let offset = if is_normal(mixing) { MIDDLE } else { 0 };
    let [r, g, b] = quantity(texel, mixing);
    [r * factor + offset, g * factor + offset, b * factor + offset, texel[3] * (2 * WIDENING)]
}

#[inline(always)]
fn narrowed<S: Simd>(simd: S, [r, g, b, a]: Wide<S>, mixing: Mixing) -> Texel<S> {
    let mut colour = [r, g, b];
    if is_normal(mixing) {
        colour = unit_normal(simd, [r - MIDDLE, g - MIDDLE, b - MIDDLE]);
    } else {
        let factor = simd.splat(if mixing.srgb { 1 } else { WIDENING });
        for light in &mut colour {
            *light = nearest_code(*light, factor, mixing.srgb);
        }
    }
    // A tie goes to the even code.
    let texel = [colour[0], colour[1], colour[2], (a + 127 + (a >> 8 & 1)) >> 8];
    if mixing.is_packed() { swizzled(texel, mixing.packing.pack) } else { texel }
}

/// `sum / total` to the nearest, or 0 if `sum` is negative.
#[inline(always)]
fn mean<S: Simd>(sum: Word<S>, total: Word<S>) -> Word<S> {
    let sum = (sum & !sum.signed_shr(31)) + (total >> 1);
    let estimate = sum.inexact_to_float().inexact_div(total.to_float()).to_word();
    let rest = sum - estimate * total;
    estimate + rest.signed_shr(31) + (rest.ge(total) & !rest.has(1 << 31)).to_word()
}

#[inline(always)]
fn filtered<S: Simd>(simd: S, texels: &[Wide<S>], weights: &[Weight], mixing: Mixing) -> Wide<S> {
    let zero = simd.splat(0);
    let (mut cover, mut soft_cover, mut lost_cover) = (zero, zero, zero);
    let (mut low, mut high) = ([simd.splat(MOST); 4], [zero; 4]);
    for (&[.., alpha], &Weight { sharp, soft }) in texels.iter().zip(weights) {
        let share = alpha * sharp as u32;
        cover = cover + share;
        if sharp < 0 {
            lost_cover = lost_cover - share;
        }
        if soft != 0 {
            soft_cover = soft_cover + alpha * soft as u32;
            (low[3], high[3]) = (low[3].min(alpha), high[3].max(alpha));
        }
    }

    // Where nothing near is visible, the hidden colour is kept. Where the negative lobes take much
    // of what is visible, dividing by the rest would be unstable, so the soft weights serve.
    let by_alpha = soft_cover.ne(0) & (mixing.average == Average::AlphaWeighted);
    let is_soft = by_alpha & (cover + lost_cover).le(lost_cover * 3);
    let whole = by_alpha.select(is_soft.select(soft_cover, cover), 0);
    // Weights shrink to about 14 bits in all, which leaves 16 for the light.
    let shift = ((whole >> 13 | 1).to_float().to_bits() >> FRACTION_BITS) - EXPONENT_BIAS;
    let (mut sums, mut total) = ([zero; 3], zero);
    for (texel, &Weight { sharp, soft }) in texels.iter().zip(weights) {
        let mut weight = simd.splat(sharp as u32);
        if mixing.average == Average::AlphaWeighted {
            let share = is_soft.select(soft as u32, weight) * by_alpha.select(texel[3], 1);
            // A negative share rounds down, as with a signed shift.
            let sign = share.signed_shr(31);
            weight = (share ^ sign) >> shift ^ sign;
        }
        total = total + weight;
        for channel in 0..3 {
            sums[channel] = sums[channel] + texel[channel] * weight;
        }
        if soft != 0 {
            let is_hidden = by_alpha & texel[3].eq(0);
            for channel in 0..3 {
                low[channel] = low[channel].min(is_hidden.select(MOST, texel[channel]));
                high[channel] = high[channel].max(is_hidden.select(0, texel[channel]));
            }
        }
    }
    let alpha = mean(cover, simd.splat(1 << WEIGHT_BITS));
    let mut result = [mean(sums[0], total), mean(sums[1], total), mean(sums[2], total), alpha];
    for channel in 0..4 {
        result[channel] = result[channel].max(low[channel]).min(high[channel]);
    }
    result
}

/// How a pass finds or leaves a texel.
pub(super) trait Stored: Copy + Default + Send + Sync {
    fn load<S: Simd>(simd: S, lanes: &[Self], mixing: Mixing) -> Wide<S>;
    fn store<'a, S: Simd>(wide: Wide<S>, mixing: Mixing, lanes: impl Iterator<Item = &'a mut Self>)
    where
        Self: 'a;
}

impl Stored for [u8; 4] {
    #[inline(always)]
    fn load<S: Simd>(simd: S, lanes: &[Self], mixing: Mixing) -> Wide<S> {
        let word = Word::from_fn(simd, |lane| u32::from_ne_bytes(lanes[lane.min(lanes.len() - 1)]));
        widened(word.channels(), mixing)
    }

    #[inline(always)]
    fn store<'a, S: Simd>(
        wide: Wide<S>,
        mixing: Mixing,
        lanes: impl Iterator<Item = &'a mut Self>,
    ) {
        let word = Word::from_channels(narrowed(wide[0].token(), wide, mixing));
        lanes.enumerate().for_each(|(lane, texel)| *texel = word.lane(lane).to_ne_bytes());
    }
}

/// Between the passes, a wide texel is two words.
impl Stored for [u32; 2] {
    #[inline(always)]
    fn load<S: Simd>(simd: S, lanes: &[Self], _: Mixing) -> Wide<S> {
        let first = Word::from_fn(simd, |lane| lanes[lane.min(lanes.len() - 1)][0]);
        let second = Word::from_fn(simd, |lane| lanes[lane.min(lanes.len() - 1)][1]);
        [first & MOST, first >> 16, second & MOST, second >> 16]
    }

    #[inline(always)]
    fn store<'a, S: Simd>(wide: Wide<S>, _: Mixing, lanes: impl Iterator<Item = &'a mut Self>) {
        let (first, second) = (wide[0] | wide[1] << 16, wide[2] | wide[3] << 16);
        lanes.enumerate().for_each(|(lane, texel)| *texel = [first.lane(lane), second.lane(lane)]);
    }
}

#[simd]
pub(super) fn pass<S: Simd, T: Stored, U: Stored>(
    simd: S,
    columns: &Columns<'_, T>,
    mixing: Mixing,
    result: &mut [U],
) {
    let Columns { texels, stride, axis } = *columns;
    let (lanes, length) = (Word::<S>::LANES, axis.length() as usize);
    let mut column = Vec::with_capacity(axis.sources.len());
    for (group, rows) in result.chunks_mut(lanes * length).enumerate() {
        column.clear();
        for row in texels[group * lanes..].chunks(stride) {
            column.push(T::load(simd, &row[..rows.len() / length], mixing));
        }
        for (at, (first, weights)) in axis.each().enumerate() {
            let wide = filtered(simd, &column[first..], weights, mixing);
            U::store(wide, mixing, rows[at..].iter_mut().step_by(length));
        }
    }
}
