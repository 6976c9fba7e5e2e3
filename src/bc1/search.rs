//! The colour search: alternate least squares and nearest levels, from several starting points.
//!
//! Alternating settles in the nearest minimum within two rounds, so time goes into more starting
//! points and not more rounds. Those that leave a level unused matter most: they move an endpoint
//! outside the texels, where it may round better.

use super::cluster::cluster_fit;
use super::endpoints::*;
use crate::Quality;
use crate::common::*;

/// Where the lowest and the highest texel start, in twelfths of the way from the first endpoint to
/// the second. The shader holds each plus 1 as a hexadecimal digit.
const SEEDS: [(f32, f32); 7] =
    [(-1.0, 9.0), (3.0, 13.0), (0.0, 12.0), (4.0, 8.0), (4.0, 4.0), (0.0, 5.0), (7.0, 12.0)];

/// Code values in a third and in a half of a step of five bits and of six: 255 / (31 steps) and
/// 255 / (63 steps), close enough that every colour rounds as it should.
const THIRDS: (f32, f32) = (44924.0 / 16384.0, 22105.0 / 16384.0);
const HALVES: (f32, f32) = (67386.0 / 16384.0, 33159.0 / 16384.0);

#[simd]
fn seed_levels<S: Simd>(along: Plane<S>, seed: (f32, f32), steps: f32) -> Plane<S> {
    let (lowest_at, highest_at) = seed;
    // Two bits less keep the terms within what `divided_levels` allows.
    let coarse = (along * 0.25).floor();
    let low = coarse.lowest();
    let range = (coarse.highest() - low).max(1.0);
    let gain = (highest_at - lowest_at) * steps;
    let offset = (lowest_at * steps + 6.0) * range - gain * low;
    divided_levels(coarse, gain, offset, 12.0 * range, steps)
}

/// For each channel, the error of a pair of endpoints at fixed levels, up to a scale and a constant.
#[simd]
fn pair_cost<S: Simd>(m: &LevelMoments<S>, start: Vec3<S>, end: Vec3<S>, steps: f32) -> Vec3<S> {
    let (base, span) = (start * steps, end - start);
    base * (base * (4.0 * m.count) + span * (8.0 * m.total) - m.colours * steps)
        + span * (span * (4.0 * m.squares) - m.weighted * steps)
}

/// Rounds the first endpoint both ways, and keeps the better pair in each channel.
#[simd]
fn fit_pair<S: Simd>(m: &LevelMoments<S>, steps: f32) -> Line<S, 3> {
    let under = fit_start(m, 0.0);
    let (down, up) = (under.clamp(0.0, TOP_565), (under + 1.0).clamp(0.0, TOP_565));
    let (down_end, up_end) = (fit_end(m, down, steps), fit_end(m, up, steps));
    let goes_up = pair_cost(m, up, up_end, steps).below(pair_cost(m, down, down_end, steps));
    Line { start: down + (up - down) * goes_up, end: down_end + (up_end - down_end) * goes_up }
}

/// Each texel's squared error, for the specification's palette rounded to 8 bits.
#[simd]
fn palette_errors<S: Simd>(
    block: &Block<S, 3>,
    ends: Line<S, 3>,
    levels: Plane<S>,
    steps: f32,
) -> Plane<S> {
    let (five, six) = if steps == 3.0 { THIRDS } else { HALVES };
    let unit = [five, six, five];
    let (base, step) = (ends.start * steps * unit + 0.5, (ends.end - ends.start) * unit);
    Plane::from_fn(block.token(), |texel| {
        let errors = (step * levels[texel] + base).floor() - block.row(texel);
        errors.dot(errors)
    })
}

/// The block with its dropped texels moved to the mean of the others, where they turn no axis.
#[simd]
fn fill_dropped<S: Simd>(block: &Block<S, 3>, kept: Plane<S>, mean: Vec3<S>) -> Block<S, 3> {
    Block::from_fn(block.token(), |channel| (block[channel] - mean[channel]) * kept + mean[channel])
}

/// The best palette of `steps + 1` colours that the search finds. Texels that are not `kept` get
/// level 3, and count for nothing.
#[simd]
pub(super) fn fit_colours<S: Simd>(
    block: &Block<S, 3>,
    kept: Plane<S>,
    steps: f32,
    quality: Quality,
) -> ColourFit<S> {
    let (seeds, rounds) = match quality {
        Quality::Realtime => (0, 1),
        Quality::Balanced => (2, 2),
        Quality::Best => (SEEDS.len(), 2),
    };
    let (count, sums) = (kept.sum().max(1.0), weighted_sums(block, kept));
    let along = positions_on_axis(&fill_dropped(block, kept, small_quotients(sums, count)));
    let splits = match quality {
        Quality::Best => &cluster_fit(along, kept, count, steps)[..],
        _ => &[],
    };

    let ends = Line { start: sums, end: sums };
    let mut best = ColourFit { ends, levels: block.splat(0), error: block.splat(ABOVE_ANY_ERROR) };
    for attempt in 0..1 + seeds + splits.len() {
        let mut levels = match attempt {
            0 => first_levels(along, steps),
            _ if attempt <= seeds => seed_levels(along, SEEDS[attempt - 1], steps),
            _ => splits[attempt - 1 - seeds],
        };
        for _ in 0..rounds {
            let ends = fit_pair(&level_moments(block, sums, count, levels * kept), steps);
            levels = palette_levels(block, ends, steps);
            let error = palette_errors(block, ends, levels, steps).dot(kept);
            let fit = ColourFit { ends, levels: pack_pairs(levels), error };
            best = error.lt(best.error).select(fit, best);
        }
        if best.error.eq(0.0).all() {
            break;
        }
    }
    ColourFit { levels: best.levels | (3 * pack_pairs(1.0 - kept)), ..best }
}
