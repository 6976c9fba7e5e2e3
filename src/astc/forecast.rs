//! Predicting each mode's error from moments, so that only the likeliest are fitted.
//!
//! The error has three parts: the texels' distance from any line that the endpoint class can
//! store, their rounding to weights along it, and the rounding of its endpoints. Costs are whole
//! sixteenths of a squared code value, summed over the texels.

use super::classes::{ColorCosts, Traits, class_costs};
use super::endpoints::OFFSET_REACH;
use super::mode::Recipe;
use super::shortlist::*;
use super::spread::*;
use super::subset::*;
use super::tables::SEARCH;
use super::tables::budgets::{Budget, CHOICES, RATIOS};
use super::tables::header::MOST_PAIRS;
use super::weights::grid_misfit;
use crate::common::*;

/// The most that a number counts for if four squares of it are added, so that the sum is exact.
const SQUARED_LIMIT: f32 = 2047.0;

/// A third, in so few bits that its product with a number of 12 is exact.
const THIRD: f32 = 85.0 / 256.0;

/// The variance below which an offset is likely to reach: evenly spread texels span the square root
/// of 12 variances.
const SHORT_VARIANCE: f32 = (OFFSET_REACH * OFFSET_REACH / 12.0).floor();

/// For 16 texels.
const COLOR_COSTS: ColorCosts = ColorCosts { scaled: 30.0, direct: 36.0, contracted: 14.0 };

/// Texels further than this share of a line from its middle count as lying at an end.
const INNER_REACH: f32 = 27.0 / 64.0;

/// The cost of rounding any other texel, for each squared step. It is tuned: an evenly spread error
/// would be a twelfth, or 16 / 12 as a cost.
const INNER_COST: f32 = 47.0 / 32.0;

/// The cost of a squared [`grid_misfit`] that is counted in 256s: 16 * 256^2 / 562, less a tenth
/// that is off the line and so is counted already.
const MISFIT_COST: f32 = 1680.0;

/// What a subset's moments say about each endpoint class.
#[derive(Clone, Copy)]
pub(super) struct Outlook<S: Simd> {
    /// What it costs that the line has to be grey, or go through black.
    pub detour: Vec4<S>,
    /// The cost of rounding the endpoints, for each squared step.
    pub across: Vec4<S>,
    /// Whether the line is short enough for base plus offset.
    pub is_short: Flag<S>,
}

/// What a mode has to store, and the three parts of its error before its ranges are chosen.
#[derive(Clone, Copy)]
pub(super) struct Demand<S: Simd> {
    /// Its row of the budgets.
    pub frame: Word<S>,
    /// How many pairs of endpoint values it has.
    pub pairs: Word<S>,
    pub fixed: Float<S>,
    pub along: Float<S>,
    pub across: Float<S>,
}

/// A part of the spread of `count` texels, as a cost.
#[simd]
pub(super) fn to_cost<S: Simd>(spread: Float<S>, count: Float<S>) -> Float<S> {
    // Sixteenths over the count, to eight binary places.
    let per_texel = small_quotient(count.splat(16.0 * 256.0), count) * (1.0 / 256.0);
    (leading_bits(spread.max(0.0)) * per_texel).floor().min(DEAREST)
}

#[simd]
pub(super) fn outlook<S: Simd>(
    subset: &Subset<S>,
    spread: &Matrix<S, 4>,
    left: &Residuals<S>,
) -> Outlook<S> {
    let Subset { count, sums, .. } = *subset;
    let unavoidable = to_cost(left.without_channel[A], count);
    let scaled = to_cost(off_direction(spread, ray(sums, 7)), count);
    // The mean's squared distance from grey is a third of its channels' squared differences.
    let tints =
        (sums - vec4(sums[G], sums[B], sums[R], sums[A])).clamp(-SQUARED_LIMIT, SQUARED_LIMIT);
    let tint = to_cost(leading_bits(tints.dot(tints)) * THIRD, count);
    let grey = to_cost(off_direction(spread, sums.splat(RGB) * AXIS_LENGTH), count) + tint;

    let is_short = diagonal(spread).highest().lt(SHORT_VARIANCE * count * count);
    let traits = Traits { count, sums, is_short, is_opaque: is_opaque(subset) };
    let [detour, across] =
        class_costs(traits, [grey, scaled, sums.splat(2.0 * DEAREST)], &COLOR_COSTS);
    let detour = (detour - unavoidable).clamp(0.0, DEAREST);
    Outlook { detour, across: across * (count * 0.0625), is_short }
}

/// A squared distance that was measured with an axis of this squared length, in code values and
/// cut to 12 bits.
#[simd]
fn in_code_values<S: Simd>(squared: Float<S>, axis_squared: Float<S>) -> Float<S> {
    leading_bits(leading_bits(squared) * ratio(squared.splat(1.0), axis_squared.max(1.0)))
}

/// The cost of rounding values `along` an axis to weights, if there were one step from end to end.
/// Texels at either end cost nothing, which in text is most of them.
#[simd]
pub(super) fn along_cost<S: Simd>(
    along: Plane<S>,
    axis_squared: Float<S>,
    members: Plane<S>,
) -> Float<S> {
    let along = lifted(along, members);
    let (low, high) = extent(along);
    let length = leading_bits(high - low);
    let between = (along - 0.5 * (low + high)).abs().below(length * INNER_REACH).sum();
    let cost = in_code_values(length * length, axis_squared) * (between * INNER_COST);
    cost.floor().min(2.0 * DEAREST)
}

/// The cost of a smaller grid, for values `along` an axis.
#[simd]
pub(super) fn grid_cost<S: Simd>(along: Plane<S>, axis_squared: Float<S>, grid: u32) -> Float<S> {
    let misfit = grid_misfit(along, along.splat(grid)) * (1.0 / 256.0);
    let misfit = misfit.round().clamp(-SQUARED_LIMIT, SQUARED_LIMIT);
    (in_code_values(misfit.dot(misfit), axis_squared) * MISFIT_COST).floor().min(0.5 * DEAREST)
}

/// Where it `is_wanted`, lists `recipe` with the ranges that divide its bits best.
#[simd]
pub(super) fn list_modes<S: Simd>(
    is_wanted: Flag<S>,
    list: &mut Shortlist<S>,
    recipe: Recipe<S>,
    demand: Demand<S>,
    choices: usize,
) {
    let (along, across) = (leading_bits(demand.along + 1.0), leading_bits(demand.across));
    let half_octaves = (along.max(across).to_bits() - across.to_bits()) >> (FRACTION_BITS - 1);
    let row = is_wanted.select(demand.frame * MOST_PAIRS as u32 + demand.pairs - 1, 0);
    let case = row * RATIOS as u32 + half_octaves.min(RATIOS as u32 - 1);
    let budgets = &SEARCH.budgets;
    for choice in 0..choices {
        let budget = Budget(case.look_up(|case| budgets[case * CHOICES + choice]));
        let rounding =
            rounding_cost(along, budget.weight_loss()) + rounding_cost(across, budget.color_loss());
        let key = make_key(demand.fixed.min(DEAREST) + rounding, recipe.to_subject(budget));
        insert(key.only_if(is_wanted), list);
    }
}
