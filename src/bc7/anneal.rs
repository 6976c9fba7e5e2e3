//! The moves of simulated annealing, and when a worse one is taken.
//!
//! Alternating least squares stops at the first local minimum. The good minima nearby mostly differ
//! in how many levels the texels are spread over, so three moves in four stretch the line and refit
//! it. The fourth steps one code, which finds what the decoder's rounding hides from least squares.

use super::part::{Part, Traits};
use crate::common::*;

/// A linear congruential generator with the full period.
const MULTIPLIER: u32 = 747_796_405;
const INCREMENT: u32 = 2_891_336_453;

/// The bits of a random word that a stretch uses.
const START_SHARE: BitField = BitField::lowest(8);
const END_SHARE: BitField = START_SHARE.next(8);
const DITHER: BitField = END_SHARE.next(4);

/// Those that a nudge uses in their place.
const MOVES_END: BitField = BitField::lowest(1);
const MOVES_DOWN: BitField = MOVES_END.next(1);
const CHANNEL: BitField = MOVES_DOWN.next(2);

/// The top byte decides whether the move is taken.
const CHANCE: BitField = BitField::lowest(8).nth(3);

/// The most that a stretch moves an end, as a share of the line: with four levels, and with more.
const COARSE_STRETCH: f32 = 3.0 / 8.0;
const FINE_STRETCH: f32 = 1.0 / 4.0;

/// The largest rise that the first step may take, as a share of the best error.
const FIRST_RISE: f32 = 1.0 / 8.0;

/// The most that the best error counts for, so that its product with a byte is exact.
const ERROR_LIMIT: f32 = 65_535.0;

#[simd]
pub(super) fn next_random<S: Simd>(state: Word<S>) -> Word<S> {
    let mixed = state * MULTIPLIER + INCREMENT;
    mixed ^ mixed >> 15
}

/// Moves each end along the line.
#[simd]
pub(super) fn stretch<S: Simd>(line: Line<S>, part: &Part<S>, random: Word<S>) -> Line<S> {
    let reach = part.index_bits.eq(2).select(COARSE_STRETCH / 128.0, FINE_STRETCH / 128.0);
    let span = line.end - line.start;
    let start_share = (START_SHARE.read(random).to_float() - 128.0) * reach;
    let end_share = (END_SHARE.read(random).to_float() - 128.0) * reach;
    // A random rounding point lets even the shortest lines move.
    let dither = DITHER.read(random).to_float() * 0.0625;
    Line {
        start: (line.start + (span * start_share + dither).floor()).clamp(0.0, 255.0),
        end: (line.end - (span * end_share + dither).floor()).clamp(0.0, 255.0),
    }
}

/// Moves one end to the next code with the same p-bit, in one channel or in all three colours.
#[simd]
pub(super) fn nudge<S: Simd>(
    codes: Line<S>,
    traits: Traits<S>,
    part: &Part<S>,
    random: Word<S>,
) -> Line<S> {
    let channels = only_channel(CHANNEL.read(random));
    let channels = (traits.grey & channels[A].eq(0.0)).select([1.0, 1.0, 1.0, 0.0], channels);
    let channels = channels.dot(part.channels).eq(0.0).select(part.channels, channels);
    let moves_end = MOVES_END.read(random).ne(0);
    let Line { start: before, end: other } = codes.swapped_if(moves_end);
    let after =
        before + channels * MOVES_DOWN.read(random).ne(0).select(-part.stride(), part.stride());
    let moved = after.zip(before, |to, from| (to.ge(0.0) & to.lt(part.codes())).select(to, from));
    Line { start: moved, end: other }.swapped_if(moves_end)
}

/// A rise in error is taken with a chance that falls to nothing as the steps run out.
#[simd]
pub(super) fn accepts<S: Simd>(
    rise: Float<S>,
    best_error: Float<S>,
    steps_left: u32,
    steps: u32,
    random: Word<S>,
) -> Flag<S> {
    let heat =
        small_quotient((CHANCE.read(random) * steps_left).to_float(), rise.splat(steps as f32));
    (rise * (256.0 / FIRST_RISE)).le(best_error.min(ERROR_LIMIT) * heat)
}
