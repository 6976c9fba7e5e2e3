//! Moving stored endpoint values by single steps, wherever the decoded error then falls.
//!
//! Rounding each value to its nearest is not the best for the block: weights can make up for a move
//! along the line, and the decoder's own rounding hides some errors and not others.

use super::candidate::*;
use super::endpoints::*;
use super::fit::*;
use super::ladder::*;
use super::mode::*;
use super::spread::{RGB, only_channel};
use super::subset::*;
use crate::reference::common::*;
use crate::tables::astc::SEARCH;

/// Each moves the first value, the second, both alike, or both apart; and those up or down.
const MOVES: u32 = 8;

/// A bit for each thing that may move: all colours together, and then each channel.
#[inline(always)]
fn movable(endpoint_mode: u32, grey: bool) -> u32 {
    let colors = if grey || is_luminance(endpoint_mode) { 0b0001 } else { 0b1111 };
    colors | u32::from(has_alpha(endpoint_mode)) << 4
}

#[inline(always)]
fn moved(stored: Stored, subject: u32, movement: u32, colors: &Ladder) -> Stored {
    let size = small_quotient(4080.0, colors.levels - 1.0) / 16.0;
    let lanes = if subject == 0 { RGB } else { only_channel(subject - 1) };
    let step = lanes * if movement & 1 == 0 { size } else { -size };
    let [first, mut second] =
        [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, -1.0]][movement as usize / 2];
    // The three lanes of a scale are one value.
    if has_scale(stored.endpoint_mode) && (1..4).contains(&subject) {
        second = 0.0;
    }
    Stored {
        first: nearest_colors(in_range(stored.first + step * first), colors),
        second: nearest_colors(in_range(stored.second + step * second), colors),
        ..stored
    }
}

#[inline(always)]
fn refine_subset(block: &Block, members: Plane, stored: Stored, mode: &Mode, judge: Judge) -> Fit {
    let mut best = Fit { stored, levels: [Plane::ZERO; 2], error: 2.0 * UNUSABLE };
    let (mut subjects, mut movement, mut trial) =
        (movable(stored.endpoint_mode, judge.grey), 0, stored);
    loop {
        let fit = weigh(block, members, trial, mode, judge);
        if fit.error < best.error {
            best = fit;
        }
        if subjects == 0 || best.error == 0.0 {
            return best;
        }
        trial = moved(best.stored, subjects.trailing_zeros(), movement, &mode.colors);
        movement = (movement + 1) % MOVES;
        if movement == 0 {
            subjects &= subjects - 1;
        }
    }
}

#[inline(never)]
pub(super) fn refine(block: &Block, candidate: &Candidate, judge: Judge) -> Candidate {
    vectorised(
        #[inline(always)]
        || {
            let mode = unpack_mode(candidate.recipe);
            let is_split = candidate.partitions > 1;
            let masks =
                if is_split { SEARCH.patterns[candidate.pattern as usize].masks } else { 0 };
            let mut refined = start_candidate(candidate.recipe, candidate.pattern);
            for &stored in &candidate.endpoints[..candidate.partitions as usize] {
                let members = mask_plane(partition_mask(masks, refined.partitions));
                add_partition(&mut refined, &refine_subset(block, members, stored, &mode, judge));
            }
            refined
        },
    )
}
