//! Encoding a block as one partition, with one or two planes of weights on any of three grids.

use super::candidate::*;
use super::effort::Effort;
use super::fit::*;
use super::forecast::*;
use super::mode::*;
use super::shortlist::*;
use super::spread::*;
use super::subset::*;
use super::tables::budgets::whole_frame;
use crate::common::*;

/// What is left of the weights' rounding on a smaller grid, whose infill averages some of it away.
const INFILLED_ROUNDING: f32 = 7.0 / 8.0;

/// What is known of a block before any mode is tried.
pub(super) struct Survey<S: Simd> {
    pub moments: Moments<S>,
    pub spread: Matrix<S, 4>,
    pub left: Residuals<S>,
    pub judge: Judge<S>,
    /// The lowest endpoint class that loses nothing.
    pub full_class: Word<S>,
}

/// The costs of a plane's values: rounded to weights, on three rows, and on three columns.
#[simd]
fn plane_costs<S: Simd>(along: Plane<S>, axis_squared: Float<S>) -> Vec3<S> {
    Vector([
        along_cost(along, axis_squared, along.splat(ALL_TEXELS)),
        grid_cost(along, axis_squared, THREE_ROWS),
        grid_cost(along, axis_squared, THREE_COLUMNS),
    ])
}

/// Forecasts the modes that give `second_channel` a plane of its own, or that have one plane.
#[simd]
fn list_plane_modes<S: Simd>(
    block: &Block<S>,
    list: &mut Shortlist<S>,
    survey: &Survey<S>,
    outlook: &Outlook<S>,
    second_channel: Option<Word<S>>,
    effort: &Effort,
) {
    let channel = second_channel.unwrap_or(block.splat(NO_CHANNEL));
    let axis = rising_axis(&survey.spread, channel);
    let mut costs = plane_costs(project(block, axis), axis.dot(axis));
    let mut residual = survey.left.all_channels;
    if second_channel.is_some() {
        let along = lone_channel(block, channel)[0] * AXIS_LENGTH;
        costs = costs + plane_costs(along, block.splat(AXIS_LENGTH * AXIS_LENGTH));
        residual = survey.left.without_channel.pick(channel);
    }
    let ([along, rows, columns], off_line) = (costs.0, to_cost(residual, block.splat(16.0)));
    // A colour channel with a plane of its own needs endpoints of its own.
    let classes = (channel.lt(A as u32) | survey.judge.grey).select(1, 3);
    // A cutout's alpha is only sure to be exact in a plane of its own, on the full grid.
    let cutout = is_cutout(survey.moments.sums, &survey.spread);

    for variant in 0..effort.variants {
        let (is_small, classes_down) = (variant & 1 == 1, variant / 2);
        let is_wanted =
            classes.gt(classes_down) & !(cutout & (is_small || second_channel.is_none()));
        let endpoint_class = survey.full_class - is_wanted.select(classes_down, 0);
        let mut demand = Demand {
            frame: block.splat(whole_frame(second_channel.is_some(), is_small)),
            pairs: endpoint_class + 1,
            fixed: off_line + outlook.detour.pick(endpoint_class),
            along,
            across: outlook.across.pick(endpoint_class),
        };
        let mut grid = block.splat(FULL_GRID);
        if is_small {
            demand.along = (leading_bits(along) * INFILLED_ROUNDING).floor();
            demand.fixed = demand.fixed + rows.min(columns);
            grid = rows.le(columns).select(THREE_ROWS, THREE_COLUMNS);
        }
        let recipe = Recipe::whole(endpoint_class, grid, channel);
        list_modes(is_wanted, list, recipe, demand, effort.choices);
    }
}

#[simd]
pub(super) fn list_whole_modes<S: Simd>(
    block: &Block<S>,
    survey: &Survey<S>,
    effort: &Effort,
) -> Shortlist<S> {
    let Survey { moments: Moments { sums, .. }, spread, left, .. } = survey;
    let outlook = outlook(&whole_block(*sums), spread, left);
    let mut list = empty_shortlist(block.token());
    list_plane_modes(block, &mut list, survey, &outlook, None, effort);

    let takes_alpha = is_cutout(*sums, spread) | survey.judge.grey;
    let mut untried = left
        .without_channel
        .zip(diagonal(spread), |left, variance| variance.gt(0.0).select(left, f32::MAX));
    for _ in 0..effort.channels {
        let channel = takes_alpha.select(A as u32, lowest_channel(untried));
        untried = with_channel(untried, block.splat(f32::MAX), channel);
        list_plane_modes(block, &mut list, survey, &outlook, Some(channel), effort);
    }
    list
}

#[simd]
fn fit_recipe<S: Simd>(
    block: &Block<S>,
    survey: &Survey<S>,
    recipe: Recipe<S>,
    spans: usize,
) -> Candidate<S> {
    let (mode, subset) = (unpack_mode(recipe), whole_block(survey.moments.sums));
    let axis = rising_axis(&survey.spread, mode.channel);
    let fit = fit_subset(block, &subset, axis, recipe.class(0), &mode, survey.judge, spans);
    start_candidate(recipe, block.splat(0), &fit)
}

/// The best of the promising `modes`.
#[simd]
pub(super) fn fit_whole<S: Simd>(
    block: &Block<S>,
    survey: &Survey<S>,
    modes: Shortlist<S>,
    effort: &Effort,
) -> Candidate<S> {
    let likeliest = Recipe::from_subject(modes[0].subject(), block.splat(true));
    let mut best = fit_recipe(block, survey, likeliest, effort.spans);
    for &key in &modes[1..effort.whole_fits] {
        let is_tried = is_promising(key, best.error, MODE_SLACK);
        if !is_tried.any() {
            break;
        }
        let candidate =
            fit_recipe(block, survey, Recipe::from_subject(key.subject(), is_tried), effort.spans);
        best = (is_tried & candidate.error.lt(best.error)).select(candidate, best);
    }
    best
}
