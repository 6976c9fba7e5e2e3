//! The colour block of BC1 and BC3. Only one of four colours lends its bytes.

use super::scheme::*;
use super::tuning::{self, Tuning};
use crate::common::*;

pub(super) struct Colour;

const FOUR_COLOURS: u32 = 1;

/// Less than their size, because Zstandard also finds endpoints far back, or predicts them.
const HEAD_BITS: u32 = 24;

/// For each index, a nibble with its level among four colours, and among three.
const LEVELS: [u32; 2] = [0x2130, 0x0120];
/// For each level, a nibble with its index.
const INDICES: u32 = 0x1320;

#[inline(always)]
fn from_565<S: Simd>(colour: Word<S>) -> Word<S> {
    let (outer, green) = (colour >> 8 & 0xf8 | (colour & 31) << 19, (colour & 0x7e0) << 5);
    outer | outer >> 5 & 0x7_0007 | green | green >> 6 & 0x300
}

#[inline(always)]
fn to_565<S: Simd>(end: Word<S>) -> Word<S> {
    (end & 0xf8) << 8 | end >> 5 & 0x7e0 | end >> 19
}

impl Scheme<3> for Colour {
    const WORDS: usize = 2;
    const PARTS: usize = 1;
    const FULL_WEIGHT: u32 = 63;
    const TUNING: Tuning = tuning::COLOUR;

    #[inline(always)]
    fn style_of<S: Simd>(block: [Word<S>; 4], _: bool) -> Word<S> {
        let (start, end) = (block[0] & 0xffff, block[0] >> 16);
        (start.gt(end) | start.eq(end) & block[1].eq(0)).select(FOUR_COLOURS, NO_STYLE)
    }

    /// No other block has the same transparent texels.
    #[inline(always)]
    fn is_fixed<S: Simd>(block: [Word<S>; 4]) -> Flag<S> {
        (block[0] & 0xffff).le(block[0] >> 16) & (block[1] & block[1] >> 1).has(0x5555_5555)
    }

    /// Transparent black is the second part.
    #[inline(always)]
    fn unpack<S: Simd>(block: [Word<S>; 4], index: u32, _: bool) -> (Part<S, 3>, Values<S>) {
        let (start, end, zero) = (block[0] & 0xffff, block[0] >> 16, block[0].splat(0));
        let has_four = start.gt(end);
        let (mut mask, mut levels) = (zero, [zero; 2]);
        for texel in 0..16 {
            let code = block[1] >> (2 * texel) & 3;
            let is_own = (!has_four & code.eq(3)).to_word().eq(index);
            let level = has_four.select(LEVELS[0], LEVELS[1]) >> (code << 2) & 15;
            add_level(&mut levels, texel, is_own.select(level, 0));
            mask = mask | is_own.to_word() << texel;
        }
        let ends = if index == 0 { [from_565(start), from_565(end)] } else { [zero; 2] };
        let part = Part { mask, steps: has_four.select(3.0, 2.0), ..Self::part_of(zero, 0) };
        (part, Values { ends, levels })
    }

    #[inline(always)]
    fn part_of<S: Simd>(style: Word<S>, _: u32) -> Part<S, 3> {
        Part {
            mask: style.splat(FULL_MASK),
            channels: style.splat([1.0; 3]),
            steps: style.splat(3.0),
            anchor: style.splat(0),
            bits: style.splat([5.0, 6.0, 5.0]),
            has_parity: style.splat(false),
            is_opaque: style.splat(false),
        }
    }

    #[inline(always)]
    fn allows<S: Simd>(Values { ends, levels }: Values<S>) -> Flag<S> {
        to_565(ends[0]).gt(to_565(ends[1])) | ends[0].eq(ends[1]) & (levels[0] | levels[1]).eq(0)
    }

    #[inline(always)]
    fn head_bits<S: Simd>(coding: &Coding<S>) -> Word<S> {
        coding.splat(HEAD_BITS)
    }

    #[inline(always)]
    fn pack<S: Simd>(coding: &Coding<S>, _: bool) -> [Word<S>; 4] {
        let (Values { ends, levels }, zero) = (coding.parts[0], coding.splat(0));
        let mut indices = zero;
        for texel in 0..16 {
            indices = indices | (INDICES >> (level_of(levels, texel) << 2) & 3) << (2 * texel);
        }
        [to_565(ends[0]) | to_565(ends[1]) << 16, indices, zero, zero]
    }
}
