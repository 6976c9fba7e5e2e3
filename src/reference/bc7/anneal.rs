//! The moves of simulated annealing, and when a worse one is taken.
//!
//! Alternating least squares stops at the first local minimum. The good minima nearby mostly differ
//! in how many levels the texels are spread over, so three moves in four stretch the line and refit
//! it. The fourth steps one code, which finds what the decoder's rounding hides from least squares.

use super::part::{Part, Traits};
use crate::reference::common::*;

#[inline(always)]
pub(super) fn next_random(state: u32) -> u32 {
    let mixed = state.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
    mixed ^ mixed >> 15
}

/// Moves each end along the line, by up to a third of its length with four levels and a quarter
/// with more.
#[inline(always)]
pub(super) fn stretch(line: Line, part: &Part, random: u32) -> Line {
    let reach = if part.index_bits == 2 { 3.0 / 1024.0 } else { 2.0 / 1024.0 };
    let span = line.end - line.start;
    let (start_share, end_share) =
        ((random & 255) as f32 - 128.0, (random >> 8 & 255) as f32 - 128.0);
    // A random rounding point lets even the shortest lines move.
    let dither = (random >> 16 & 15) as f32 / 16.0;
    Line {
        start: (line.start + (span * (start_share * reach) + dither).floor()).clamp(0.0, 255.0),
        end: (line.end - (span * (end_share * reach) + dither).floor()).clamp(0.0, 255.0),
    }
}

/// Moves one end to the next code with the same p-bit, in one channel or in all three colours.
#[inline(always)]
pub(super) fn nudge(codes: Line, traits: Traits, part: &Part, random: u32) -> Line {
    let mut channels = Vec4::from_fn(|channel| f32::from(random >> 2 & 3 == channel as u32));
    if traits.grey && channels[3] == 0.0 {
        channels = vec4(1.0, 1.0, 1.0, 0.0);
    }
    if channels.dot(part.channels) == 0.0 {
        channels = part.channels;
    }
    let stride = if part.p_bits > 0 { 2.0 } else { 1.0 };
    let from = if random & 1 == 0 { codes.start } else { codes.end };
    let to = from + channels * if random & 2 == 0 { stride } else { -stride };
    let moved = Vec4::from_fn(|i| {
        if to[i] < 0.0 || to[i] >= (1 << part.endpoint_bits) as f32 { from[i] } else { to[i] }
    });
    if random & 1 == 0 { Line { start: moved, ..codes } } else { Line { end: moved, ..codes } }
}

/// A rise in error is taken with a chance that falls to nothing as the steps run out. At the start
/// it may be up to an eighth of the best error.
#[inline(always)]
pub(super) fn accepts(
    rise: f32,
    best_error: f32,
    steps_left: u32,
    steps: u32,
    random: u32,
) -> bool {
    let heat = small_quotient(((random >> 24) * steps_left) as f32, steps as f32);
    rise * 2048.0 <= mul(lesser(best_error, 65_535.0), heat)
}
