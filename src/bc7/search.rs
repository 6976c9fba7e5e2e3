//! The search over modes and partitions.
//!
//! Moments predict the promising candidates, each of those is fitted part by part, and the true
//! error decides. At `best` the winner then goes round once more, to be annealed.

use super::fit::fit_part;
use super::mode::*;
use super::moments::*;
use super::pack::*;
use super::part::Traits;
use super::rank::{flatten, rank};
use crate::common::*;

/// How wide a search is.
pub(super) struct Effort {
    /// How many of the [`SEPARATE_VARIANTS`] to try.
    pub separate: u32,
    /// How many partitions to try in modes 1, 3, 0 and 2: at most four each. Where alpha needs
    /// it, mode 7 takes the place of modes 1 and 3.
    pub leaders: [usize; 4],
    /// How many partitions to rank, with two subsets and with three. The most useful come first.
    pub ranked: [usize; 2],
    /// Whether partitions are ranked by where their texels really fall between levels.
    pub measures_levels: bool,
    /// Whether fits go on after their first round, and the winner is annealed.
    pub refines: bool,
}

/// Rounds of least squares in a search that refines: for each candidate, and for the winner.
const ROUNDS: u32 = 2;
const FINAL_ROUNDS: u32 = 4;

/// Above any block's squared error.
const WORST: f32 = EXACT_LIMIT;

/// Four rotations each of mode 5, and of mode 4 with either index selection.
pub(super) const SEPARATE_VARIANTS: u32 = 3 * 4;

/// Mode 4 gives one side eight levels in place of four, which saves about a twentieth of that
/// side's variance, and pays with coarser endpoints. Above this sum of squares, that is likely to
/// gain.
const MODE_4_VARIANCE: f32 = 1024.0;

/// Eight texels at level 1, in four bits each.
const ALL_LEVEL_1: u32 = 0x1111_1111;

#[simd]
pub(super) fn search<S: Simd>(
    block: &Block<S>,
    effort: &Effort,
    anneal_steps: u32,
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
        try_candidates(&mut best, &contest, &spread, sums, effort);
        if effort.refines {
            let limit = best.error.eq(0.0).select(0.0, WORST);
            let refined =
                fit_candidate(best.candidate, &contest, limit, FINAL_ROUNDS, anneal_steps);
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

/// Mode 6, then the variants of modes 4 and 5 from the predicted one on, then the leaders.
#[simd]
fn try_candidates<S: Simd>(
    best: &mut Encoding<S>,
    contest: &Contest<'_, S>,
    spread: &Matrix<S, 4>,
    sums: Vec4<S>,
    effort: &Effort,
) {
    let rounds = if effort.refines { ROUNDS } else { 1 };
    let try_candidate = |best: &mut Encoding<S>, mode: Word<S>, variant: Word<S>| {
        let encoding = fit_candidate(Candidate { mode, variant }, contest, best.error, rounds, 0);
        *best = encoding.error.lt(best.error).select(encoding, *best);
    };
    try_candidate(best, sums.splat(6), sums.splat(0));

    let likeliest = likeliest_separate(spread, sums, contest.traits);
    for turn in 0..effort.separate {
        let place = likeliest + turn;
        let place = place.lt(SEPARATE_VARIANTS).select(place, place - SEPARATE_VARIANTS);
        try_candidate(best, place.lt(4).select(5, 4), place.lt(4).select(place, place - 4));
    }

    let flat = flatten(contest.block, spread, sums);
    let [mode_1, mode_3] = rank(&flat, 2, effort.ranked[0], effort.measures_levels);
    let [mode_0, mode_2] = rank(&flat, 3, effort.ranked[1], effort.measures_levels);
    let families = [(1, mode_1), (3, mode_3), (0, mode_0), (2, mode_2)];
    for ((mode, leaders), count) in families.into_iter().zip(effort.leaders) {
        for leader in &leaders[..count] {
            let needs_alpha = contest.opacity_error.ge(best.error) & (mode == 1);
            let has_alpha = contest.opacity_error.gt(0.0) & (mode == 3);
            try_candidate(best, (needs_alpha | has_alpha).select(7, mode), leader.subject());
        }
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
    let splits_grey =
        contest.traits.grey & mode.splits_channels & ROTATION.read(candidate.variant).ne(0);
    let unavoidable = mode.alpha_bits.eq(0).select(contest.opacity_error, 0.0);
    let mut encoding = empty_encoding(candidate, splits_grey.select(WORST, unavoidable));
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

/// The place of the likeliest among the [`SEPARATE_VARIANTS`]: the rotation, plus four
/// times 0 for mode 5 and 1 or 2 for mode 4 with either index selection.
#[simd]
fn likeliest_separate<S: Simd>(spread: &Matrix<S, 4>, sums: Vec4<S>, traits: Traits<S>) -> Word<S> {
    let needs_alpha = traits.grey | (traits.binary_alpha & sums[A].lt(FULL_SUM));
    let apart = needs_alpha.select(ALPHA, independence(&narrow_matrix(spread, 9)).channel);
    let sixteenths = (diagonal(spread) * 0.0625).floor();
    let (alone, together) = (sixteenths.dot(apart), sixteenths.dot(1.0 - apart));
    let kind = alone.max(together).gt(MODE_4_VARIANCE).select(alone.gt(together).select(1, 2), 0);
    rotation(apart) + 4 * kind
}
