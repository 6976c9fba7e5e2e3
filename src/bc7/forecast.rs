//! Predicting each candidate's error, so that only the likeliest are fitted.
//!
//! An error has three parts: the texels' distance from their lines, their rounding to levels, and
//! the rounding of the endpoints. The last is nearly a constant of the mode, which puts all modes
//! on one scale. A cost is four times a squared error.

use super::effort::Effort;
use super::mode::{Candidate, INDEX_SELECTION};
use super::moments::off_line;
use super::part::Traits;
use super::rank::{Flat, close_estimates, flatten, is_on_a_line, rank};
use super::tables::{PARTITIONS, TABLES};
use crate::common::*;

const MODE: BitField = BitField::lowest(3);
const VARIANT: BitField = MODE.next(PARTITIONS.ilog2());

/// A cost over a [`MODE`] and a [`VARIANT`].
pub(super) type Forecast<S> = Key<S, { 3 + PARTITIONS.ilog2() as usize }>;

/// The lowest forecasts, in order.
pub(super) type Shortlist<S> = [Forecast<S>; 8];

/// The highest cost. A candidate that has it is never fitted.
pub(super) const DEAREST: f32 = 4_194_304.0;

/// What rounding the endpoints costs in each mode, as measured on fits that did well.
const ENDPOINT_COSTS: [f32; 8] = [440.0, 92.0, 232.0, 12.0, 168.0, 12.0, 0.0, 232.0];

/// The share of a whole block's variance that eight levels, and four, lose.
const LEVEL_LOSSES: [f32; 2] = [1.0 / 128.0, 9.0 / 256.0];

/// A standard deviation of 25 code values, as the trace of a covariance. A block that has more, all
/// on one line, is stark: it is an edge between two flat colours, as in text. Where its texels fall
/// between levels is then its whole error, which ranking cannot see, so every partition is measured.
const STARK_VARIANCE: f32 = 256.0 * 25.0 * 25.0;

/// Mode 0, which has three subsets and eight levels, can name only the first of the partitions.
const MODE_0_PARTITIONS: usize = 16;

#[inline(always)]
pub(super) fn candidate_of<S: Simd>(forecast: Forecast<S>) -> Candidate<S> {
    Candidate { mode: MODE.read(forecast.subject()), variant: VARIANT.read(forecast.subject()) }
}

#[simd]
fn make_key<S: Simd>(cost: Float<S>, mode: Word<S>, variant: Word<S>) -> Forecast<S> {
    Key::new(cost.min(DEAREST).to_word(), MODE.pack(mode) | VARIANT.pack(variant))
}

/// The candidates beside mode 6. `opacity_error` is what the modes without alpha lose.
#[simd]
pub(super) fn forecast<S: Simd>(
    block: &Block<S>,
    moments: &Moments<S>,
    traits: Traits<S>,
    opacity_error: Float<S>,
    effort: &Effort,
) -> Shortlist<S> {
    let (spread, mut list) = (moments.spread(), [Key::nothing(block.token()); 8]);
    let (flat, opacity) =
        (flatten(block, &spread, moments.sums), (4.0 * opacity_error).min(DEAREST));
    list_splits(&flat, &mut list, diagonal(&spread).sum(), opacity, effort);
    let is_cutout = traits.binary_alpha & moments.sums[A].lt(FULL_SUM);
    list_separate(&spread, &mut list, traits.grey, is_cutout);
    list
}

/// The modes with several subsets.
#[simd]
fn list_splits<S: Simd>(
    flat: &Flat<S>,
    list: &mut Shortlist<S>,
    variance: Float<S>,
    opacity: Float<S>,
    effort: &Effort,
) {
    let is_stark = variance.gt(STARK_VARIANCE) & is_on_a_line(flat);
    if is_stark.any() {
        for row in 0..PARTITIONS + effort.ranked[1] {
            list_partition(flat, list, variance.splat(row as u32), opacity, is_stark);
        }
    }
    let pairs = rank(flat, 2, effort.ranked[0]);
    for leader in &pairs[..effort.measured[0]] {
        list_partition(flat, list, leader.subject(), opacity, !is_stark);
    }
    let left = pairs[0].cost().to_float() * flat.to_cost;
    let wants_triples = !is_stark & left.gt(effort.worth_three);
    if wants_triples.any() {
        for leader in &rank(flat, 3, effort.ranked[1])[..effort.measured[1]] {
            list_partition(flat, list, leader.subject(), opacity, wants_triples);
        }
    }
}

/// The mode with eight levels and the mode with four for a row of the tables. The blocks' rows all
/// have the same number of subsets.
#[simd]
fn list_partition<S: Simd>(
    flat: &Flat<S>,
    list: &mut Shortlist<S>,
    row: Word<S>,
    opacity: Float<S>,
    is_wanted: Flag<S>,
) {
    let has_three = row.ge(PARTITIONS as u32).all();
    let (subsets, fine, coarse) = if has_three { (3, 0, 2) } else { (2, 1, 3) };
    let (masks, mut estimates) = (row.look_up(|row| TABLES.masks[row]), row.splat([0.0; 2]));
    for subset in 0..subsets {
        estimates = estimates + close_estimates(flat, subset_mask(masks, row.splat(subset)));
    }
    let costs = (estimates * flat.to_cost).floor().min(DEAREST);
    let variant = row & (PARTITIONS as u32 - 1);

    let key = make_key(costs[0] + opacity + ENDPOINT_COSTS[fine], row.splat(fine as u32), variant);
    enter(list, key.only_if(is_wanted & row.lt((PARTITIONS + MODE_0_PARTITIONS) as u32)));

    let opaque = opacity + ENDPOINT_COSTS[coarse];
    let takes_alpha = opaque.gt(ENDPOINT_COSTS[7]) & !has_three;
    let cost = costs[1] + takes_alpha.select(ENDPOINT_COSTS[7], opaque);
    enter(list, make_key(cost, takes_alpha.select(7, coarse as u32), variant).only_if(is_wanted));
}

/// Modes 4 and 5 with each channel apart.
#[simd]
fn list_separate<S: Simd>(
    spread: &Matrix<S, 4>,
    list: &mut Shortlist<S>,
    grey: Flag<S>,
    is_cutout: Flag<S>,
) {
    let matrix = narrow_matrix(spread, 9);
    // A covariance is 16 times a sum of squares.
    let to_cost = inverse_scale(fitting_scale(diagonal(spread).highest(), 9)) * (4.0 / 16.0);
    let (left, variances) = (off_line(&matrix).without_channel, diagonal(&matrix));
    for (rotation, channel) in (0_u32..).zip([A, R, G, B]) {
        // Two values need no level between them, and mode 5 is sure to keep them.
        let is_exact = is_cutout & (channel == A);
        let alone = Vector([is_exact.select(0.0, variances[channel]); 2]) * LEVEL_LOSSES;
        let together =
            Vector([variances.sum() - variances[channel]; 2]) * LEVEL_LOSSES + left[channel];
        let costs =
            Vector([together[1] + alone[1], together[1] + alone[0], together[0] + alone[1]]);
        let costs = (costs * to_cost).floor();
        for (cost, mode, variant) in [
            (is_exact.select(0.0, costs[0] + ENDPOINT_COSTS[5]), 5, rotation),
            (costs[1] + ENDPOINT_COSTS[4], 4, rotation),
            (costs[2] + ENDPOINT_COSTS[4], 4, rotation | INDEX_SELECTION.pack_plain(1)),
        ] {
            let key = make_key(cost, cost.splat(mode), cost.splat(variant));
            enter(list, key.only_if(!grey | (channel == A)));
        }
    }
}
