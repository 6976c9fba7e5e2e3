//! The search over modes and partitions.
//!
//! Mode 6 and the candidates with the lowest forecasts are fitted part by part, and the true error
//! decides. At `best` the winner then goes round once more, to be annealed at length.

use super::effort::Effort;
use super::fit::fit_part;
use super::forecast::{DEAREST, Shortlist, candidate_of, forecast};
use super::mode::*;
use super::moments::solid_endpoints;
use super::pack::*;
use super::part::Traits;
use crate::common::*;

/// Rounds of least squares in a search that refines: for each candidate, and for the winner.
const ROUNDS: u32 = 2;
const FINAL_ROUNDS: u32 = 4;

/// The steps of annealing for each candidate, which often change the winner. Were they to follow
/// the option, more steps could pick a candidate that ends up worse.
const TRIAL_STEPS: u32 = 24;

/// A block with more error than this is worth more fits. One in ten of a photograph's has.
const HARD_BLOCK: f32 = 200.0;

/// Above any block's squared error.
const WORST: f32 = EXACT_LIMIT;

/// Eight texels at level 1, in four bits each.
const ALL_LEVEL_1: u32 = 0x1111_1111;

#[simd]
pub(crate) fn encode_block<S: Simd>(
    block: &Block<S>,
    settings: &Settings,
    effort: &Effort,
) -> [Word<S>; 4] {
    let moments = block_moments(block);
    let (sums, spread) = (moments.sums, moments.spread());
    let mut best = solid_encoding((sums * 0.0625).floor());
    best.error = diagonal(&spread).highest().eq(0.0).select(0.0, WORST);
    if best.error.ne(0.0).any() {
        let tint = (block[R] - block[G]).abs() + (block[G] - block[B]).abs();
        let traits =
            Traits { binary_alpha: has_binary_alpha(&spread, sums), grey: tint.highest().eq(0.0) };
        let contest = Contest { block, traits, opacity_error: opacity_error(block, traits) };
        let list = forecast(block, &moments, traits, contest.opacity_error, effort);
        try_candidates(&mut best, &contest, &list, effort);
        if effort.refines {
            let limit = best.error.eq(0.0).select(0.0, WORST);
            let refined =
                fit_candidate(best.candidate, &contest, limit, FINAL_ROUNDS, settings.anneal_steps);
            best = refined.error.lt(best.error).select(refined, best);
        }
    }
    each_lane(block.token(), |lane| pack(&best, lane))
}

/// What every candidate is fitted to.
struct Contest<'a, S: Simd> {
    block: &'a Block<S>,
    traits: Traits<S>,
    /// What the modes without alpha lose by making every texel opaque.
    opacity_error: Float<S>,
}

/// Mode 6, and then the `list` for as long as it is promising.
#[simd]
fn try_candidates<S: Simd>(
    best: &mut Encoding<S>,
    contest: &Contest<'_, S>,
    list: &Shortlist<S>,
    effort: &Effort,
) {
    let (rounds, steps) = if effort.refines { (ROUNDS, TRIAL_STEPS) } else { (1, 0) };
    let mode_6 = Candidate { mode: best.error.splat(6), variant: best.error.splat(0) };
    let (mut candidate, mut goes_on) = (mode_6, best.error.splat(true));
    for fitted in 0..=effort.fitted[1] {
        let limit = goes_on.select(best.error, 0.0);
        let encoding = fit_candidate(candidate, contest, limit, rounds, steps);
        *best = encoding.error.lt(limit).select(encoding, *best);

        let Some(&next) = list.get(fitted as usize) else { break };
        let most = best.error.gt(HARD_BLOCK).select(effort.fitted[1], effort.fitted[0]);
        let is_promising = next.cost().to_float().lt((best.error * effort.slack).min(DEAREST));
        goes_on = goes_on & most.gt(fitted) & is_promising;
        if !goes_on.any() {
            break;
        }
        candidate = goes_on.select(candidate_of(next), mode_6);
    }
}

/// Fits the parts in turn, until their error reaches `limit`.
#[simd]
fn fit_candidate<S: Simd>(
    candidate: Candidate<S>,
    contest: &Contest<'_, S>,
    limit: Float<S>,
    rounds: u32,
    anneal_steps: u32,
) -> Encoding<S> {
    let mode = load_mode(candidate.mode);
    let unavoidable = mode.alpha_bits.eq(0).select(contest.opacity_error, 0.0);
    let mut encoding = empty_encoding(candidate, unavoidable);
    for index in 0..3 {
        let goes_on = mode.parts.gt(index) & encoding.error.lt(limit);
        if goes_on.any() {
            // A block that has no such part fits its last again.
            let part = part_of(candidate.variant, &mode, (mode.parts - 1).min(index));
            let mut fit = fit_part(contest.block, contest.traits, &part, rounds, anneal_steps);
            // Added to `WORST`, even an error that is dropped would round.
            fit.error = goes_on.select(fit.error, 0.0);
            let longer = add_fit(encoding, index as usize, &fit, mode.splits_channels);
            encoding = goes_on.select(longer, encoding);
        }
    }
    encoding
}

/// Mode 5 holds any one colour exactly.
#[simd]
fn solid_encoding<S: Simd>(color: Vec4<S>) -> Encoding<S> {
    let (codes, zero) = (solid_endpoints(color), color.splat(0));
    Encoding {
        error: color.splat(0.0),
        candidate: Candidate { mode: color.splat(5), variant: zero },
        starts: [pack_bytes(codes.start), pack_bytes(color), zero],
        ends: [pack_bytes(codes.end), pack_bytes(color), zero],
        levels: [[color.splat(ALL_LEVEL_1); 2], [zero; 2]],
    }
}

#[simd]
fn opacity_error<S: Simd>(block: &Block<S>, traits: Traits<S>) -> Float<S> {
    let missing = 255.0 - block[A];
    let error = missing.dot(missing);
    (traits.binary_alpha & error.gt(0.0)).select(WORST, error)
}
