//! Quantising endpoints and weights.
//!
//! A range's values are symmetric about the middle, so a value is a side and a rank, counted from
//! the nearer end. The constants come from `tables/ladder.rs`.

use super::tables::ladder::*;
use crate::common::*;

/// Just over a third and a fifth, so that a whole multiple does not round down.
const PER_TRIT: f32 = 342.0 / 1024.0;
const PER_QUINT: f32 = 205.0 / 1024.0;

/// The values of one range.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ladder<S: Simd> {
    pub bits: Word<S>,
    pub radix: Word<S>,
    pub levels: Float<S>,
    last_rank: Float<S>,
    /// Just over `1 / radix`.
    per_radix: Float<S>,
    /// Ranks for each unit of value.
    density: Float<S>,
    /// The ranks between the middle of a line and either end.
    pub reach: Float<S>,
    bias: Float<S>,
    pub step: Float<S>,
    carry: Float<S>,
}

impl<S: Simd> Ladder<S> {
    /// The rank and the value of the weight nearest to one in the lower half, in sixteenths.
    #[inline(always)]
    pub fn nearest_weight(&self, weight: Float<S>) -> (Float<S>, Float<S>) {
        let rank = (weight * self.density + self.bias).floor().min(self.last_rank);
        (rank, (rank * self.step).floor())
    }
}

/// What an integer sequence stores for each value.
#[derive(Clone, Copy)]
pub(super) struct Codes<S: Simd, const N: usize> {
    pub low_bits: Vector<S, N>,
    pub digits: Vector<S, N>,
}

/// Each block's ladder, from its `row` of a table.
#[inline(always)]
pub(super) fn load_ladder<S: Simd>(
    row: Word<S>,
    table: impl Fn(usize) -> PackedLadder,
) -> Ladder<S> {
    unpack_ladder(row.look_up(|row| table(row)[0]), row.look_up(|row| table(row)[1]))
}

#[simd]
fn unpack_ladder<S: Simd>(first: Word<S>, second: Word<S>) -> Ladder<S> {
    let (bits, radix) = (BITS.read(first), RADIX.read(first));
    let density = DENSITY.read(first).to_float() * (1.0 / DENSITY_ONE as f32);
    Ladder {
        bits,
        radix,
        levels: (radix << bits).to_float(),
        last_rank: (((radix << bits) - 1) >> 1).to_float(),
        per_radix: radix.eq(1).select(1.0, radix.eq(3).select(PER_TRIT, PER_QUINT)),
        density,
        // Half a line is 32 weights, and the reach is kept to 64ths.
        reach: (density * (32.0 * 64.0)).round() * (1.0 / 64.0),
        bias: BIAS.read(first).to_float() * (1.0 / BIAS_ONE as f32),
        step: STEP.read(second).to_float() * (1.0 / STEP_ONE as f32),
        carry: (CARRY.read(second).to_float() - CARRY_OFFSET as f32) * (1.0 / STEP_ONE as f32),
    }
}

/// The rank nearest to `value`, which is in sixteenths.
#[inline]
#[simd]
fn color_rank<S: Simd>(value: Float<S>, ladder: &Ladder<S>) -> Float<S> {
    let from_end = value.min(255.0 - value).max(0.0);
    (from_end * ladder.density + ladder.bias).floor().min(ladder.last_rank)
}

/// The endpoint values nearest to `values`, which are in sixteenths.
#[simd]
pub(super) fn nearest_colors<S: Simd>(values: Vec4<S>, ladder: &Ladder<S>) -> Vec4<S> {
    values.map(|value| {
        let rank = color_rank(value, ladder);
        let carries = (rank * ladder.per_radix).floor();
        let from_end = (rank * ladder.step + carries * ladder.carry).floor();
        value.gt(127.5).select(255.0 - from_end, from_end)
    })
}

/// The codes for `ranks`, on the side of the middle that `upper` gives as 0 or 1.
#[simd]
pub(super) fn rank_codes<S: Simd, const N: usize>(
    ranks: Vector<S, N>,
    upper: Vector<S, N>,
    ladder: &Ladder<S>,
) -> Codes<S, N> {
    let in_order = ranks + upper * (ranks * -2.0 + (ladder.levels - 1.0));
    // With both bits and a digit, the digit is the finest part and the lowest bit is the side.
    let coarse = (ranks * ladder.per_radix).floor();
    let low_bits = ladder.radix.eq(1).select(in_order, coarse * 2.0 + upper);
    Codes {
        low_bits: ladder.bits.eq(0).select([0.0; N], low_bits),
        digits: ladder.bits.eq(0).select(in_order, ranks - coarse * ladder.radix.to_float()),
    }
}

#[simd]
pub(super) fn color_codes<S: Simd, const N: usize>(
    values: Vector<S, N>,
    ladder: &Ladder<S>,
) -> Codes<S, N> {
    rank_codes(values.map(|value| color_rank(value, ladder)), values.above(127.5), ladder)
}

/// Where each texel falls on a line with whole endpoints: in ranks of `ladder`, from the middle.
#[simd]
pub(super) fn positions<S: Simd, const C: usize>(
    block: &Block<S, C>,
    line: Line<S, C>,
    ladder: &Ladder<S>,
) -> Plane<S> {
    let span = line.end - line.start;
    let per_length = ratio(ladder.reach * 64.0, span.dot(span).max(1.0)) * (1.0 / 32.0);
    let axis = step_axis(span * per_length);
    project(block, axis) - 0.5 * (line.start + line.end).dot(axis)
}

/// The rank of the weight nearest to `position`.
#[inline]
#[simd]
pub(super) fn weight_rank<S: Simd>(position: Float<S>, ladder: &Ladder<S>) -> Float<S> {
    let at_middle = ladder.reach + ladder.bias;
    (at_middle - position.abs().min(ladder.reach)).floor().min(ladder.last_rank)
}

/// The place of that weight among the range's sorted values.
#[inline]
#[simd]
pub(super) fn weight_level<S: Simd>(position: Float<S>, ladder: &Ladder<S>) -> Float<S> {
    let rank = weight_rank(position, ladder);
    position.gt(0.0).select(ladder.levels - 1.0 - rank, rank)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astc::tables::{COLOR_LEVELS, Range, color_ladder};

    /// The nearest value, and its code.
    fn quantise<S: Simd>(simd: S, wanted: f32, packed: PackedLadder) -> (f32, u32) {
        let ladder = load_ladder(simd.splat(0), |_| packed);
        let values = nearest_colors(simd.splat([wanted; 4]), &ladder);
        let Codes { low_bits, digits } = color_codes(values, &ladder);
        (values[0].lane(0), (digits[0].to_word() << ladder.bits | low_bits[0].to_word()).lane(0))
    }

    #[test]
    fn every_endpoint_gets_the_code_of_a_nearest_value() {
        for range in COLOR_LEVELS.map(Range::with_levels) {
            let ladder = color_ladder(range);
            for sixteenths in 0..=255 * 16 {
                let wanted = sixteenths as f32 / 16.0;
                let (value, code) =
                    with_instruction_set!(Level::new(), simd => quantise(simd, wanted, ladder));
                assert_eq!(range.color(code) as f32, value, "{wanted} in {range:?}");

                let distance = |code| (range.color(code) as f32 - wanted).abs();
                let least = (0..range.levels()).map(distance).fold(f32::MAX, f32::min);
                // The formula may misjudge a near tie, but never a value that the range has.
                let slack = if least == 0.0 { 0.0 } else { 1.0 };
                assert!(distance(code) <= least + slack, "{wanted} in {range:?} gave {value:?}");
            }
        }
    }
}
