//! Moving stored endpoint values by single steps, wherever the decoded error then falls.
//!
//! Rounding each value to its nearest is not the best for the block: weights can make up for a move
//! along the line, and the decoder's own rounding hides some errors and not others.

use super::candidate::*;
use super::endpoints::*;
use super::fit::*;
use super::ladder::*;
use super::mode::*;
use super::partitions::pattern_masks;
use super::spread::RGB;
use super::subset::*;
use crate::common::*;

/// The steps of the first and the second value: either alone, both alike, or both apart.
const MOVES: [(f32, f32); 8] =
    [(1., 0.), (-1., 0.), (0., 1.), (0., -1.), (1., 1.), (-1., -1.), (1., -1.), (-1., 1.)];

#[simd]
fn refine_subset<S: Simd>(
    block: &Block<S>,
    members: Plane<S>,
    stored: Stored<S>,
    mode: &Mode<S>,
    judge: Judge<S>,
    is_wanted: Flag<S>,
) -> Fit<S> {
    let has_colour = !(judge.grey | is_luminance(stored.endpoint_mode));
    let subjects = [
        (RGB, block.splat(true)),
        ([1.0, 0.0, 0.0, 0.0], has_colour),
        ([0.0, 1.0, 0.0, 0.0], has_colour),
        ([0.0, 0.0, 1.0, 0.0], has_colour),
        ([0.0, 0.0, 0.0, 1.0], has_alpha(stored.endpoint_mode)),
    ];
    // The step between levels, to a sixteenth.
    let size = small_quotient(block.splat(255.0 * 16.0), mode.colors.levels - 1.0) * 0.0625;
    let mut best = weigh(block, members, stored, mode, judge);
    for (channels, is_movable) in subjects {
        // The three colours of a scale are one value.
        let is_tied = has_scale(stored.endpoint_mode) & (channels != RGB && channels[A] == 0.0);
        let step = block.splat(channels) * size;
        for (first, second) in MOVES {
            if !(is_wanted & is_movable & best.error.gt(0.0)).any() {
                break;
            }
            let second = best.stored.second + step * is_tied.select(0.0, second);
            let trial = Stored {
                first: nearest_colors(best.stored.first + step * first, &mode.colors),
                second: nearest_colors(second, &mode.colors),
                ..stored
            };
            let fit = weigh(block, members, trial, mode, judge);
            let is_better = is_movable & fit.error.lt(best.error);
            if is_better.any() {
                best = is_better.select(fit, best);
            }
        }
    }
    best
}

#[simd]
pub(super) fn refine<S: Simd>(
    block: &Block<S>,
    candidate: &Candidate<S>,
    judge: Judge<S>,
) -> Candidate<S> {
    let mode = unpack_mode(candidate.recipe);
    let masks = candidate.partitions.eq(1).select(0, pattern_masks(candidate.pattern));
    let refine = |index: usize, exists| {
        let members = partition_members(masks, index);
        refine_subset(block, members, candidate.endpoints[index], &mode, judge, exists)
    };
    let first = refine(0, block.splat(true));
    let mut refined = start_candidate(candidate.recipe, candidate.pattern, &first);
    for index in 1..3 {
        let exists = candidate.partitions.gt(index as u32);
        if exists.any() {
            refined = exists.select(add_partition(refined, index, &refine(index, exists)), refined);
        }
    }
    refined
}
