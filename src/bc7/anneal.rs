//! The moves of simulated annealing, and when a worse one is taken.
//!
//! Alternating least squares stops at the first local minimum. The good minima nearby mostly differ
//! in how many levels the texels are spread over, so three moves in four stretch the line and refit
//! it. The fourth steps one code, which finds what the decoder's rounding hides from least squares.

use super::part::{Part, Traits};
use crate::common::*;

#[simd]
pub(super) fn next_random<S: Simd>(state: Word<S>) -> Word<S> {
    let mixed = state * 747_796_405 + 2_891_336_453;
    mixed ^ mixed >> 15
}

/// Moves each end along the line, by up to a third of its length with four levels and a quarter
/// with more.
#[simd]
pub(super) fn stretch<S: Simd>(line: Line<S>, part: &Part<S>, random: Word<S>) -> Line<S> {
    let reach = part.index_bits.eq(2).select(3.0 / 1024.0, 2.0 / 1024.0);
    let span = line.end - line.start;
    let start_share = ((random & 255).to_float() - 128.0) * reach;
    let end_share = ((random >> 8 & 255).to_float() - 128.0) * reach;
    // A random rounding point lets even the shortest lines move.
    let dither = (random >> 16 & 15).to_float() * 0.0625;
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
    let channels = only_channel(random >> 2 & 3);
    let channels = (traits.grey & channels[A].eq(0.0)).select([1.0, 1.0, 1.0, 0.0], channels);
    let channels = channels.dot(part.channels).eq(0.0).select(part.channels, channels);
    let moves_end = random.has(1);
    let Line { start: before, end: other } = codes.swapped_if(moves_end);
    let after = before + channels * random.has(2).select(-part.stride(), part.stride());
    let moved = after.zip(before, |to, from| (to.ge(0.0) & to.lt(part.codes())).select(to, from));
    Line { start: moved, end: other }.swapped_if(moves_end)
}

/// A rise in error is taken with a chance that falls to nothing as the steps run out. At the start
/// it may be up to an eighth of the best error.
#[simd]
pub(super) fn accepts<S: Simd>(
    rise: Float<S>,
    best_error: Float<S>,
    steps_left: u32,
    steps: u32,
    random: Word<S>,
) -> Flag<S> {
    let heat = small_quotient(((random >> 24) * steps_left).to_float(), rise.splat(steps as f32));
    (rise * 2048.0).le(best_error.min(65_535.0) * heat)
}
