//! The channel block of BC3, BC4 and BC5. Only one of eight levels lends its bytes.

use super::scheme::*;
use super::tuning::{self, Tuning};
use crate::bc4::pack::join_channel;
use crate::common::*;

pub(super) struct Channel;

const EIGHT_LEVELS: u32 = 1;

/// Less than their size, because Zstandard also finds endpoints far back, or predicts them.
const HEAD_BITS: u32 = 14;

/// For each index, a nibble with its level among eight, and among six.
const LEVELS: [u32; 2] = [0x6543_2170, 0x0043_2150];
/// For each level, a nibble with its index.
const INDICES: u32 = 0x1765_4320;

/// A signed endpoint is stored as this much less, in two's complement.
const SIGNED_MIDDLE: u32 = 127;

#[inline(always)]
fn ends_of<S: Simd>(block: [Word<S>; 4], is_signed: bool) -> [Word<S>; 2] {
    let bias = if is_signed { SIGNED_MIDDLE } else { 0 };
    [(block[0] + bias) & 255, ((block[0] >> 8) + bias) & 255]
}

impl Scheme<1> for Channel {
    const WORDS: usize = 2;
    const PARTS: usize = 1;
    const FULL_WEIGHT: u32 = 63;
    const TUNING: Tuning = tuning::CHANNEL;

    #[inline(always)]
    fn style_of<S: Simd>(block: [Word<S>; 4], is_signed: bool) -> Word<S> {
        let [start, end] = ends_of(block, is_signed);
        let is_flat = start.eq(end) & (block[0] >> 16 | block[1]).eq(0);
        (start.gt(end) | is_flat).select(EIGHT_LEVELS, NO_STYLE)
    }

    /// The bottom and the top of the whole range are the second part and the third.
    #[inline(always)]
    fn unpack<S: Simd>(
        block: [Word<S>; 4],
        index: u32,
        is_signed: bool,
    ) -> (Part<S, 1>, Values<S>) {
        let (own_ends, zero) = (ends_of(block, is_signed), block[0].splat(0));
        let has_eight = own_ends[0].gt(own_ends[1]);
        let codes = [block[0] >> 16 | block[1] << 16, block[1] >> 8];
        let (mut mask, mut levels) = (zero, [zero; 2]);
        for texel in 0..16 {
            let code = codes[texel as usize / 8] >> (3 * (texel % 8)) & 7;
            let is_own = has_eight.select(0, code.max(5) - 5).eq(index);
            let level = has_eight.select(LEVELS[0], LEVELS[1]) >> (code << 2) & 15;
            add_level(&mut levels, texel, is_own.select(level, 0));
            mask = mask | is_own.to_word() << texel;
        }
        let extreme = zero + index / 2 * (255 - u32::from(is_signed));
        let ends = if index == 0 { own_ends } else { [extreme; 2] };
        let part = Part { mask, steps: has_eight.select(7.0, 5.0), ..Self::part_of(zero, 0) };
        (part, Values { ends, levels })
    }

    #[inline(always)]
    fn part_of<S: Simd>(style: Word<S>, _: u32) -> Part<S, 1> {
        Part {
            mask: style.splat(FULL_MASK),
            channels: style.splat([1.0]),
            steps: style.splat(7.0),
            anchor: style.splat(0),
            bits: style.splat([8.0]),
            has_parity: style.splat(false),
            is_opaque: style.splat(false),
        }
    }

    #[inline(always)]
    fn allows<S: Simd>(Values { ends, levels }: Values<S>) -> Flag<S> {
        ends[0].gt(ends[1]) | ends[0].eq(ends[1]) & (levels[0] | levels[1]).eq(0)
    }

    #[inline(always)]
    fn head_bits<S: Simd>(coding: &Coding<S>) -> Word<S> {
        coding.splat(HEAD_BITS)
    }

    #[inline(always)]
    fn pack<S: Simd>(coding: &Coding<S>, is_signed: bool) -> [Word<S>; 4] {
        let (Values { ends, levels }, zero) = (coding.parts[0], coding.splat(0));
        let mut codes = [zero; 2];
        for texel in 0..16 {
            let half = &mut codes[texel as usize / 8];
            *half = *half | (INDICES >> (level_of(levels, texel) << 2) & 7) << (3 * (texel % 8));
        }
        let bias = if is_signed { SIGNED_MIDDLE } else { 0 };
        let [low, high] = join_channel((ends[0] - bias) & 255, (ends[1] - bias) & 255, codes);
        [low, high, zero, zero]
    }
}
