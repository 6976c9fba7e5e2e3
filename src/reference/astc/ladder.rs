//! Quantising endpoints and weights.
//!
//! A range's values are symmetric about the middle, so a value is a side and a rank, counted from
//! the nearer end. The constants come from `tables/astc/ladder.rs`.

use crate::reference::common::*;
use crate::tables::astc::PackedLadder;

/// The values of one range.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ladder {
    pub bits: u32,
    pub radix: u32,
    pub levels: f32,
    last_rank: f32,
    /// Just over `1 / radix`.
    per_radix: f32,
    /// Ranks for each unit of value.
    density: f32,
    bias: f32,
    pub step: f32,
    carry: f32,
}

/// What an integer sequence stores for each value.
#[derive(Clone, Copy)]
pub(super) struct Codes<const N: usize> {
    pub low_bits: Lanes<N>,
    pub digits: Lanes<N>,
}

#[inline(always)]
pub(super) fn unpack_ladder(words: PackedLadder) -> Ladder {
    let (bits, radix) = (words[0] & 15, words[0] >> 4 & 15);
    Ladder {
        bits,
        radix,
        levels: (radix << bits) as f32,
        last_rank: (((radix << bits) - 1) >> 1) as f32,
        per_radix: match radix {
            1 => 1.0,
            3 => 342.0 / 1024.0,
            _ => 205.0 / 1024.0,
        },
        density: (words[0] >> 16) as f32 / 4096.0,
        bias: (words[0] >> 8 & 255) as f32 / 256.0,
        step: (words[1] & 0xffff) as f32 / 64.0,
        carry: (words[1] >> 16) as f32 / 64.0 - 2.0,
    }
}

/// The ranks nearest to `values`, which are in sixteenths and from 0 to 255.
#[inline(always)]
pub(super) fn color_ranks<const N: usize>(values: Lanes<N>, ladder: &Ladder) -> Lanes<N> {
    let from_end = values.min(-values + 255.0);
    (from_end * ladder.density + ladder.bias).floor().min(ladder.last_rank)
}

/// The endpoint values nearest to `values`, which are in sixteenths and from 0 to 255.
#[inline(always)]
pub(super) fn nearest_colors<const N: usize>(values: Lanes<N>, ladder: &Ladder) -> Lanes<N> {
    let ranks = color_ranks(values, ladder);
    let from_end =
        (ranks * ladder.step + (ranks * ladder.per_radix).floor() * ladder.carry).floor();
    Lanes::from_fn(|i| if values[i] > 127.5 { 255.0 - from_end[i] } else { from_end[i] })
}

/// The codes for `ranks`, on the side of the middle that `upper` gives as 0 or 1.
#[inline(always)]
pub(super) fn rank_codes<const N: usize>(
    ranks: Lanes<N>,
    upper: Lanes<N>,
    ladder: &Ladder,
) -> Codes<N> {
    let in_order = ranks + upper * (ranks * -2.0 + (ladder.levels - 1.0));
    if ladder.radix == 1 {
        Codes { low_bits: in_order, digits: Lanes::ZERO }
    } else if ladder.bits == 0 {
        Codes { low_bits: Lanes::ZERO, digits: in_order }
    } else {
        // With both bits and a digit, the digit is the finest part and the lowest bit is the side.
        let coarse = (ranks * ladder.per_radix).floor();
        Codes { low_bits: coarse * 2.0 + upper, digits: ranks - coarse * ladder.radix as f32 }
    }
}

#[inline(always)]
pub(super) fn color_codes<const N: usize>(values: Lanes<N>, ladder: &Ladder) -> Codes<N> {
    rank_codes(color_ranks(values, ladder), Lanes::splat(127.5).below(values), ladder)
}

/// The ranks between the middle of a line and either end.
#[inline(always)]
pub(super) fn reach(ladder: &Ladder) -> f32 {
    (ladder.density * 2048.0).round_ties_even() / 64.0
}

/// Where each texel falls on a line with whole endpoints: in ranks of `ladder`, from the middle.
#[inline(always)]
pub(super) fn positions(block: &Block, line: Line, ladder: &Ladder) -> Plane {
    let span = line.end - line.start;
    let step = span * (ratio(reach(ladder) * 64.0, greater(span.dot(span), 1.0)) / 32.0);
    let scale = fitting_scale(step.abs().highest() * 65536.0, 27);
    let axis = (step * scale).round() * inverse_scale(scale);
    project(block, axis) - 0.5 * (line.start + line.end).dot(axis)
}

/// The ranks of the weights nearest to `positions`.
#[inline(always)]
pub(super) fn weight_ranks(positions: Plane, ladder: &Ladder) -> Plane {
    let at_middle = reach(ladder) + ladder.bias;
    (-positions.abs().min(reach(ladder)) + at_middle).floor().min(ladder.last_rank)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tables::astc::{COLOR_LEVELS, Range, color_ladder};

    #[test]
    fn every_endpoint_gets_the_code_of_a_nearest_value() {
        for range in COLOR_LEVELS.map(Range::with_levels) {
            let ladder = unpack_ladder(color_ladder(range));
            for sixteenths in 0..=255 * 16 {
                let wanted = sixteenths as f32 / 16.0;
                let value = nearest_colors(Lanes([wanted]), &ladder);
                let codes = color_codes(value, &ladder);
                let code = (codes.digits[0] as u32) << range.bits | codes.low_bits[0] as u32;
                assert_eq!(range.color(code) as f32, value[0], "{wanted} in {range:?}");

                let distance = |code| (range.color(code) as f32 - wanted).abs();
                let least = (0..range.levels()).map(distance).fold(f32::MAX, f32::min);
                // The formula may misjudge a near tie, but never a value that the range has.
                let slack = if least == 0.0 { 0.0 } else { 1.0 };
                assert!(distance(code) <= least + slack, "{wanted} in {range:?} gave {value:?}");
            }
        }
    }
}
