//! The colour search: alternate least squares and nearest levels, from several starting points.
//!
//! Alternating settles in the nearest minimum within two rounds, so time goes into more starting
//! points and not more rounds. Those that leave a level unused matter most: they move an endpoint
//! outside the texels, where it may round better.

use super::cluster::*;
use super::endpoints::*;
use super::pack::pack_pairs;
use crate::Quality;
use crate::reference::common::*;

/// Where the lowest and the highest texel start, in twelfths of the way from the first endpoint to
/// the second. The shader holds each plus 1 as a hexadecimal digit.
const SEEDS: [(f32, f32); 7] =
    [(-1.0, 9.0), (3.0, 13.0), (0.0, 12.0), (4.0, 8.0), (4.0, 4.0), (0.0, 5.0), (7.0, 12.0)];

struct ColourEffort {
    /// How many of [`SEEDS`], and how many splits from the cluster fit, follow the first levels.
    seeds: usize,
    splits: usize,
    rounds: usize,
}

#[inline(always)]
fn colour_effort(quality: Quality) -> ColourEffort {
    match quality {
        Quality::Realtime => ColourEffort { seeds: 0, splits: 0, rounds: 1 },
        Quality::Balanced => ColourEffort { seeds: 2, splits: 0, rounds: 2 },
        Quality::Best => ColourEffort { seeds: 7, splits: 4, rounds: 2 },
    }
}

#[inline(always)]
fn seed_levels(along: Plane, (lowest_at, highest_at): (f32, f32), steps: f32) -> Plane {
    let coarse = (along * 0.25).floor();
    let low = coarse.lowest();
    let range = greater(coarse.highest() - low, 1.0);
    let gain = (highest_at - lowest_at) * steps;
    let offset = (lowest_at * steps + 6.0) * range - gain * low;
    divided_levels(coarse, gain, offset, 12.0 * range, steps)
}

/// For each channel, the error of a pair of endpoints at fixed levels, up to a scale and a constant.
#[inline(always)]
fn pair_cost(m: &LevelMoments, start: Vec4, end: Vec4) -> Vec4 {
    let (base, span) = (start * m.steps, end - start);
    base * (base * (4.0 * m.count) + span * (8.0 * m.total) - m.colours * m.steps)
        + span * (span * (4.0 * m.squares) - m.weighted * m.steps)
}

/// Rounds the first endpoint both ways, and keeps the better pair in each channel.
#[inline(always)]
fn fit_pair(m: &LevelMoments) -> Line {
    let under = fit_start(m, 0.0);
    let (down, up) = (under.clamp(0.0, TOP_565), (under + 1.0).clamp(0.0, TOP_565));
    let (down_end, up_end) = (fit_end(m, down), fit_end(m, up));
    let goes_up = pair_cost(m, up, up_end).below(pair_cost(m, down, down_end));
    Line { start: down + (up - down) * goes_up, end: down_end + (up_end - down_end) * goes_up }
}

/// Each texel's squared error, for the specification's palette rounded to 8 bits.
#[inline(always)]
fn palette_errors(block: &Block, ends: Line, levels: Plane, steps: f32) -> Plane {
    // 255 / (31 steps) and 255 / (63 steps), close enough that every colour rounds as it should.
    let (five, six) = if steps == 3.0 { (44924.0, 22105.0) } else { (67386.0, 33159.0) };
    let unit = vec4(five, six, five, 0.0) * (1.0 / 16384.0);
    let (base, step) = (ends.start * steps * unit + 0.5, (ends.end - ends.start) * unit);
    channel_errors(block.r, levels, base[0], step[0])
        + channel_errors(block.g, levels, base[1], step[1])
        + channel_errors(block.b, levels, base[2], step[2])
}

#[inline(always)]
fn channel_errors(values: Plane, levels: Plane, base: f32, step: f32) -> Plane {
    let errors = (levels * step + base).floor() - values;
    errors * errors
}

/// 1 for the texels whose packed level is even, and 0 for the others.
#[inline(always)]
fn kept_plane(dropped: u32) -> Plane {
    Plane::from_fn(|i| if dropped & (1 << (2 * i)) == 0 { 1.0 } else { 0.0 })
}

/// The block with its dropped texels moved to the mean of the others, where they turn no axis.
#[inline(always)]
fn fill_dropped(block: &Block, kept: Plane, sums: Vec4, count: f32) -> Block {
    let (mean, dropped) = (small_quotients(sums, count), -kept + 1.0);
    let r = block.r * kept + dropped * mean[0];
    let g = block.g * kept + dropped * mean[1];
    let b = block.b * kept + dropped * mean[2];
    Block { r, g, b, a: Plane::ZERO }
}

/// The best palette of `steps + 1` colours that the search finds. `dropped` holds packed levels:
/// 3 for the texels that are to get that level and count for nothing, and 0 for the others.
#[inline(never)]
pub(super) fn fit_colours(block: &Block, dropped: u32, steps: f32, quality: Quality) -> ColourFit {
    vectorised(
        #[inline(always)]
        || search_colours(block, dropped, steps, quality),
    )
}

#[inline(always)]
fn search_colours(block: &Block, dropped: u32, steps: f32, quality: Quality) -> ColourFit {
    let effort = colour_effort(quality);
    let kept = kept_plane(dropped);
    let count = greater(kept.sum(), 1.0);
    let sums = vec4(block.r.dot(kept), block.g.dot(kept), block.b.dot(kept), 0.0);
    let along = positions_on_axis(&fill_dropped(block, kept, sums, count));
    let (mut order, mut splits) = (Order::NONE, [0; 4]);
    if effort.splits > 0 {
        order = sort_texels(along, kept, count);
        splits = best_splits(&order, count, steps);
    }

    let mut best = ColourFit { ends: Line { start: sums, end: sums }, levels: 0, error: 1e9 };
    for attempt in 0..1 + effort.seeds + effort.splits {
        let mut levels = match attempt {
            0 => first_levels(along, steps),
            _ if attempt <= effort.seeds => seed_levels(along, SEEDS[attempt - 1], steps),
            _ => split_levels(&order, splits[attempt - 1 - effort.seeds]),
        };
        for _ in 0..effort.rounds {
            let ends = fit_pair(&level_moments(block, sums, count, levels * kept, steps));
            let before = std::mem::replace(&mut levels, palette_levels(block, ends, steps));
            let error = palette_errors(block, ends, levels, steps).dot(kept);
            if error < best.error {
                let levels = pack_pairs(levels) | dropped;
                best = ColourFit { ends, levels, error };
            }
            // The same levels would give the same fit again.
            if levels == before {
                break;
            }
        }
        if best.error == 0.0 {
            break;
        }
    }
    best
}

#[inline(always)]
pub(super) fn fit_four_colours(block: &Block, quality: Quality) -> ColourFit {
    fit_colours(block, 0, 3.0, quality)
}
