//! Encoding a block as one partition, with one or two planes of weights on any of three grids.

use super::candidate::*;
use super::effort::Effort;
use super::fit::*;
use super::forecast::*;
use super::mode::*;
use super::shortlist::*;
use super::spread::*;
use super::subset::*;
use crate::reference::common::*;

/// What is known of a block before any mode is tried.
pub(super) struct Survey {
    pub sums: Vec4,
    pub spread: Matrix,
    pub left: Residuals,
    pub judge: Judge,
    /// The lowest endpoint class that loses nothing.
    pub full_class: u32,
}

/// Forecasts the modes that give `channel` the second plane, or that have none.
#[inline(always)]
fn list_plane_modes(
    list: &mut Shortlist,
    block: &Block,
    survey: &Survey,
    outlook: &Outlook,
    channel: u32,
    effort: &Effort,
) {
    let (axis, all) = (rising_axis(&survey.spread, channel), Plane::splat(1.0));
    let first = project(block, axis);
    let mut along = along_cost(first, axis, all);
    let mut rows = grid_cost(first, axis, THREE_ROWS);
    let mut columns = grid_cost(first, axis, THREE_COLUMNS);
    let mut residual = survey.left.all_channels;
    if channel != NO_CHANNEL {
        let (second, axis) = (channel_plane(block, channel) * 64.0, vec4(64.0, 0.0, 0.0, 0.0));
        along += along_cost(second, axis, all);
        rows += grid_cost(second, axis, THREE_ROWS);
        columns += grid_cost(second, axis, THREE_COLUMNS);
        residual = survey.left.without_channel[channel as usize];
    }
    let small_grid = if rows <= columns { THREE_ROWS } else { THREE_COLUMNS };
    // A colour channel with a plane of its own needs endpoints of its own.
    let classes = if channel < 3 || survey.judge.grey { 1 } else { 3 };
    let cutout = is_cutout(survey.sums, &survey.spread);

    for variant in 0..effort.variants.min(2 * classes) {
        let (is_small, endpoint_class) = (variant & 1 == 1, survey.full_class - variant / 2);
        let lane = endpoint_class as usize;
        let mut demand = Demand {
            fixed: to_cost(residual, 16.0) + outlook.detour[lane],
            along,
            across: outlook.across[lane],
        };
        if is_small {
            if cutout {
                continue;
            }
            // Infill averages some of the weights' rounding away.
            demand.along = (leading_bits(along) * 0.875).floor();
            demand.fixed += lesser(rows, columns);
        }
        let recipe =
            whole_recipe(endpoint_class, if is_small { small_grid } else { FULL_GRID }, channel);
        let frame = 2 * u32::from(channel != NO_CHANNEL) + u32::from(is_small);
        list_modes(list, recipe, frame, endpoint_class + 1, demand, effort.choices);
    }
}

#[inline(always)]
pub(super) fn list_whole_modes(block: &Block, survey: &Survey, effort: &Effort) -> Shortlist {
    let outlook = outlook(&whole_block(survey.sums), &survey.spread, &survey.left);
    // A cutout's alpha is only sure to be exact in a plane of its own, on the full grid.
    let cutout = is_cutout(survey.sums, &survey.spread);
    let mut list = EMPTY_SHORTLIST;
    let variances = diagonal(&survey.spread);
    let left = survey.left.without_channel;
    let mut untried = Vec4::from_fn(|i| if variances[i] > 0.0 { left[i] } else { f32::MAX });
    for turn in u32::from(cutout)..=effort.channels {
        let mut channel = NO_CHANNEL;
        if turn > 0 {
            channel = if cutout || survey.judge.grey { 3 } else { lowest_channel(untried) };
            untried[channel as usize] = f32::MAX;
        }
        list_plane_modes(&mut list, block, survey, &outlook, channel, effort);
    }
    list
}

/// The best of the promising `modes`.
#[inline(always)]
pub(super) fn fit_whole(
    block: &Block,
    survey: &Survey,
    modes: Shortlist,
    effort: &Effort,
) -> Candidate {
    let mut best = Candidate { error: 2.0 * UNUSABLE, ..start_candidate(Recipe(0), 0) };
    for &key in &modes.0[..effort.whole_fits as usize] {
        if !is_promising(key, best.error, MODE_SLACK) {
            break;
        }
        let (recipe, subset) = (Recipe(key), whole_block(survey.sums));
        let mode = unpack_mode(recipe);
        let axis = rising_axis(&survey.spread, mode.channel);
        let fit = fit_subset(block, &subset, axis, recipe_class(recipe, 0), &mode, survey.judge);
        if fit.error < best.error {
            best = start_candidate(recipe, 0);
            add_partition(&mut best, &fit);
        }
    }
    best
}
