//! ASTC at `balanced` and `best`: forecast many modes, fit the likeliest, and keep the one with the
//! least error as decoded.

use super::effort::Effort;
use super::fit::Judge;
use super::pack::pack_block;
use super::partitions::*;
use super::refine::refine;
use super::shortlist::key_cost;
use super::split::try_pattern;
use super::spread::*;
use super::void_extent::void_extent;
use super::whole::{Survey, fit_whole, list_whole_modes};
use crate::common::*;

/// The sums of squares off the principal axis, and in all, above which a split may gain. A
/// covariance is 16 times such a sum.
const SPLIT_RESIDUAL: f32 = 16.0 * 4.0;
const SPLIT_VARIANCE: f32 = 16.0 * 128.0;

/// The cost that two partitions must leave for three to be ranked: an error of 200.
const WORTH_THREE: f32 = 16.0 * 200.0;

/// Whether the texels stray from their principal axis. If they do not, they can still gain from
/// finer weights on two halves of it, if it is long.
#[simd]
fn may_gain_by_splitting<S: Simd>(spread: &Matrix<S, 4>, left: &Residuals<S>) -> Flag<S> {
    left.all_channels.gt(SPLIT_RESIDUAL) | diagonal(spread).sum().gt(SPLIT_VARIANCE)
}

#[simd]
fn survey_block<S: Simd>(block: &Block<S>, settings: &Settings, effort: &Effort) -> Survey<S> {
    let moments = block_moments(block);
    let (sums, spread) = (moments.sums, moments.spread());
    let grey = is_grey(sums, &spread);
    let judge = Judge {
        srgb: settings.srgb != 0,
        both_decoders: effort.refines,
        exact_alpha: is_cutout(sums, &spread) | sums[A].eq(0.0),
        grey,
    };
    Survey { moments, spread, left: residuals(&spread), judge, full_class: full_class(sums, grey) }
}

#[simd]
pub(crate) fn encode_block<S: Simd>(
    block: &Block<S>,
    settings: &Settings,
    effort: &Effort,
) -> [Word<S>; 4] {
    let survey = &survey_block(block, settings, effort);
    let (is_solid, solid_bits) =
        (is_solid(&survey.spread), void_extent(survey.moments.sums * 0.0625));
    if is_solid.all() {
        return solid_bits;
    }
    let mut best = fit_whole(block, survey, list_whole_modes(block, survey, effort), effort);
    let may_split =
        may_gain_by_splitting(&survey.spread, &survey.left) & best.error.gt(effort.good_enough);
    if may_split.any() {
        let clusters = cluster(block, survey, effort);
        let pairs = rank_pairs(block, survey, clusters, effort);
        for &key in &pairs[..effort.pair_tries] {
            try_pattern(&mut best, block, survey, key.only_if(may_split), 2, effort);
        }
        let wants_triples = may_split & key_cost(pairs[0]).ge(WORTH_THREE);
        if effort.triple_tries > 0 && wants_triples.any() {
            for &key in &rank_triples(block, survey, clusters)[..effort.triple_tries] {
                try_pattern(&mut best, block, survey, key.only_if(wants_triples), 3, effort);
            }
        }
    }
    if effort.refines {
        best = refine(block, &best, survey.judge);
    }
    is_solid.select(solid_bits, pack_block(&best))
}
