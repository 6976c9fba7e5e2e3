//! Predicting each mode's error from moments, so that only the likeliest are fitted.
//!
//! The error has three parts: the texels' distance from any line that the endpoint class can
//! store, their rounding to weights along it, and the rounding of its endpoints. Costs are whole
//! sixteenths of a squared code value, summed over the texels.

use super::mode::Recipe;
use super::shortlist::*;
use super::spread::*;
use super::subset::*;
use super::weights::grid_misfit;
use crate::reference::common::*;
use crate::tables::astc::{CHOICES, MOST_PAIRS, RATIOS, SEARCH};

/// The most that one part of a cost counts for, so that sums stay exact. As a class's `detour`, it
/// rules the class out.
pub(super) const DEAREST: f32 = 2_097_152.0;

/// What a subset's moments say about each endpoint class, in a lane for each.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    /// What it costs that the line has to be grey, or go through black.
    pub detour: Vec4,
    /// The cost of rounding the endpoints, for each squared step.
    pub across: Vec4,
    /// Whether the line is short enough for base plus offset.
    pub is_short: bool,
}

/// The three parts of a mode's error, before its ranges are chosen.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub fixed: f32,
    pub along: f32,
    pub across: f32,
}

/// A part of the spread of `count` texels, as a cost.
#[inline(always)]
pub(super) fn to_cost(spread: f32, count: f32) -> f32 {
    let per_texel = small_quotient(4096.0, count) / 256.0;
    lesser(mul(leading_bits(greater(spread, 0.0)), per_texel).floor(), DEAREST)
}

/// The spread of the colours away from `direction`, which is whole numbers below 2^7.
#[inline(always)]
fn off_direction(spread: &Matrix, direction: Vec4) -> f32 {
    let colors = keep_channels(spread, RGB);
    let scale = fitting_scale(diagonal(&colors).sum(), 13);
    let matrix = round_matrix(&colors, scale);
    let rest = direction * diagonal(&matrix).sum() - transform(&matrix, direction);
    let divisor = (direction.dot(direction) / 64.0).round_ties_even();
    quotient((rest * (1.0 / 64.0)).round().dot(direction), divisor) * inverse_scale(scale)
}

/// The direction from black through the mean colour, in whole numbers below 2^bits.
#[inline(always)]
pub(super) fn ray(sums: Vec4, bits: u32) -> Vec4 {
    narrow(sums * RGB + RGB, bits)
}

#[inline(always)]
pub(super) fn outlook(subset: &Subset, spread: &Matrix, left: &Residuals) -> Outlook {
    let Subset { count, sums, .. } = *subset;
    let unavoidable = to_cost(left.without_channel[3], count);
    let scaled = to_cost(off_direction(spread, ray(sums, 7)), count);
    // The mean's squared distance from grey is a third of its channels' squared differences.
    let tints = (sums - vec4(sums[1], sums[2], sums[0], sums[3])).clamp(-2047.0, 2047.0);
    let tint = to_cost(leading_bits(tints.dot(tints)) * (85.0 / 256.0), count);
    let grey = to_cost(off_direction(spread, RGB * 64.0), count) + tint;

    // Evenly spread texels span the square root of 12 variances.
    let is_short = diagonal(spread).highest() < 85.0 * count * count;
    let expanded = (sums * 2.0 - sums[2] - 127.5 * count).abs();
    let contracts = greater(expanded[0], expanded[1]) < 100.0 * count;
    // Measured costs of a squared step, for 16 texels.
    let (luminance, alpha, scale) = (12.0, 18.0, 30.0);
    let color = if contracts { 14.0 } else { 36.0 };
    let offset = if is_short { 0.375 } else { 1.0 };

    let (detour, across) = if is_opaque(subset) {
        (vec4(grey, scaled, 0.0, 0.0), vec4(luminance, scale, color * offset, color * offset))
    } else {
        let across =
            vec4(0.0, (luminance + alpha) * offset, scale + alpha, (color + alpha) * offset);
        (vec4(2.0 * DEAREST, grey, scaled, 0.0), across)
    };
    Outlook {
        detour: (detour - unavoidable).clamp(0.0, DEAREST),
        across: across * (count / 16.0),
        is_short,
    }
}

/// A squared distance that was measured with `axis`, in code values and cut to 12 bits.
#[inline(always)]
fn in_code_values(squared: f32, axis: Vec4) -> f32 {
    leading_bits(mul(leading_bits(squared), ratio(1.0, greater(axis.dot(axis), 1.0))))
}

/// The cost of rounding values `along` an axis to weights, if there were one step from end to end.
/// Texels at either end cost nothing, which in text is most of them.
#[inline(always)]
pub(super) fn along_cost(along: Plane, axis: Vec4, members: Plane) -> f32 {
    let along = lifted(along, members);
    let (low, high) = extent(along);
    let length = leading_bits(high - low);
    let between = (along - 0.5 * (low + high)).abs().below(length * (27.0 / 64.0)).sum();
    let cost = mul(in_code_values(length * length, axis), between * (47.0 / 32.0));
    lesser(cost.floor(), 2.0 * DEAREST)
}

/// The cost of a smaller grid, for values `along` an axis.
#[inline(always)]
pub(super) fn grid_cost(along: Plane, axis: Vec4, grid: u32) -> f32 {
    let misfit = (grid_misfit(along, grid) * (1.0 / 256.0)).round().clamp(-2047.0, 2047.0);
    // 16 * 256^2 / 562, less a tenth that is off the line and so is counted already.
    lesser(mul(in_code_values(misfit.dot(misfit), axis), 1680.0).floor(), 0.5 * DEAREST)
}

#[inline(always)]
fn rounding_cost(amount: f32, loss: u32) -> f32 {
    lesser((mul(amount, from_logarithm(loss & 2047)) / 65536.0).floor(), DEAREST)
}

/// Lists `recipe` with the ranges that divide its bits best. `frame` is its row of the budgets.
#[inline(always)]
pub(super) fn list_modes(
    list: &mut Shortlist,
    recipe: Recipe,
    frame: u32,
    pairs: u32,
    demand: Demand,
    choices: u32,
) {
    let (along, across) = (leading_bits(add(demand.along, 1.0)), leading_bits(demand.across));
    let half_octaves = (along.to_bits() as i32 - across.to_bits() as i32) >> 22;
    let row = frame as usize * MOST_PAIRS + pairs as usize - 1;
    let case = row * RATIOS + half_octaves.clamp(0, RATIOS as i32 - 1) as usize;
    for &budget in &SEARCH.budgets[case * CHOICES..][..choices as usize] {
        let rounding = rounding_cost(along, budget >> 9) + rounding_cost(across, budget >> 20);
        insert(list, make_key(lesser(demand.fixed, DEAREST) + rounding, recipe.0 | budget & 511));
    }
}
