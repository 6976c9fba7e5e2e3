//! Finding partition patterns that suit a block.
//!
//! Clustering says how the texels would like to be split, but only a few hundred splits can be
//! stored. Those nearest to the clusters are ranked by how closely a line fits each partition.

use super::effort::Effort;
use super::forecast::to_cost;
use super::shortlist::*;
use super::spread::*;
use super::strays::{stray_direction, strays};
use super::subset::*;
use super::tables::{NEAREST_PATTERN, PAIR_PATTERNS, PATTERN_BITS, PATTERNS, SEARCH};
use super::whole::Survey;
use crate::common::*;

/// The share of a partition's variance that rounding to weights is taken to lose.
const WEIGHT_LOSS: f32 = 1.0 / 128.0;

/// An [`impurity`] over the index of its pattern.
type Impurity<S> = Key<S, { PATTERN_BITS as usize }>;

/// 1 for the texels that lie beyond their mean along `direction`.
#[simd]
fn beyond_mean<S: Simd>(block: &Block<S>, sums: Vec4<S>, direction: Vec4<S>) -> Plane<S> {
    project(block, direction).above(sums.dot(direction) * 0.0625)
}

/// The mean of some texels, in whole numbers.
#[simd]
fn centre<S: Simd>(sums: Vec4<S>, count: Float<S>) -> Vec4<S> {
    small_quotients(sums * 2.0 + count, (2.0 * count).max(1.0))
}

/// One round of 2-means: the texels that are nearer to the members' mean than to that of the rest.
#[simd]
fn regroup<S: Simd>(block: &Block<S>, sums: Vec4<S>, members: Plane<S>) -> Plane<S> {
    let (own_sums, count) = (weighted_sums(block, members), members.sum());
    let (inside, outside) = (centre(own_sums, count), centre(sums - own_sums, 16.0 - count));
    project(block, inside - outside).above(0.5 * (inside - outside).dot(inside + outside))
}

/// Three masks that split a block: into two clusters, to either side of its principal axis, and to
/// either side of the line through black, which suits base plus scale.
#[simd]
pub(super) fn cluster<S: Simd>(
    block: &Block<S>,
    survey: &Survey<S>,
    effort: &Effort,
) -> [Word<S>; 3] {
    let (sums, axis) = (survey.moments.sums, rising_axis(&survey.spread, block.splat(NO_CHANNEL)));
    let stray = |axis| stray_direction(&survey.spread, &survey.left, axis);
    let beside = |axis| plane_mask(beyond_mean(block, sums, stray(axis)));
    [
        plane_mask(regroup(block, sums, beyond_mean(block, sums, axis))),
        beside(axis),
        if effort.clusterings > 2 { beside(ray(sums, 6)) } else { block.splat(0) },
    ]
}

/// The splits of [`cluster`], then two lines that cross, then each quarter of the first two.
#[inline(always)]
fn clustering<S: Simd>(clusters: [Word<S>; 3], index: u32) -> Word<S> {
    let flip = |bit: u32| if index & bit == 0 { 0 } else { FULL_MASK };
    match index {
        0..3 => clusters[index as usize],
        3 => clusters[0] ^ clusters[1],
        _ => (clusters[0] ^ flip(1)) & (clusters[1] ^ flip(2)),
    }
}

/// A partition's distance from its line, and a share of its length for the weights' rounding.
#[simd]
fn line_cost<S: Simd>(spread: &Matrix<S, 4>, count: Float<S>) -> Float<S> {
    let share = (diagonal(spread).sum() * WEIGHT_LOSS).floor();
    to_cost(residuals(spread).all_channels.floor() + share, count)
}

/// The first partition's moments are what the others leave of the whole block's.
#[simd]
fn pattern_key<S: Simd>(
    block: &Block<S>,
    survey: &Survey<S>,
    pattern: Word<S>,
    partitions: usize,
) -> Forecast<S> {
    let (masks, mut rest, mut cost) = (pattern_masks(pattern), survey.moments, block.splat(0.0));
    for partition in 1..partitions {
        let own = subset_moments(block, partition_members(masks, partition));
        (rest, cost) = (rest.without(&own), cost + line_cost(&own.spread(), own.count));
    }
    make_key(cost + line_cost(&rest.spread(), rest.count), pattern)
}

/// The texels of a pattern's second partition, and above them those of its third.
#[simd]
pub(super) fn pattern_masks<S: Simd>(pattern: Word<S>) -> Word<S> {
    let patterns = &SEARCH.patterns;
    pattern.look_up(|pattern| patterns[pattern].masks)
}

/// The cost, an error of 500, that the nearest patterns must leave for all others to be ranked.
const WORTH_ALL_PAIRS: f32 = 16.0 * 500.0;

/// Patterns with two partitions, by their forecast: those nearest to the clusters, and at `best`
/// all if none of those is good.
#[simd]
pub(super) fn rank_pairs<S: Simd>(
    block: &Block<S>,
    survey: &Survey<S>,
    clusters: [Word<S>; 3],
    effort: &Effort,
) -> Shortlist<S> {
    let (mut list, nearest_patterns) = (empty_shortlist(block.token()), &SEARCH.nearest_patterns);
    for index in 0..effort.clusterings {
        let nearest = clustering(clusters, index).look_up(|mask| nearest_patterns[mask]);
        for neighbour in 0..effort.neighbours {
            let pattern = NEAREST_PATTERN.nth(neighbour).read(nearest);
            insert(pattern_key(block, survey, pattern, 2), &mut list);
        }
    }
    let wants_all = key_cost(list[0]).gt(WORTH_ALL_PAIRS);
    if effort.refines && wants_all.any() {
        for pattern in 0..PAIR_PATTERNS as u32 {
            let key = pattern_key(block, survey, block.splat(pattern), 2);
            insert(key.only_if(wants_all), &mut list);
        }
    }
    list
}

/// How many texels are on another side of `cluster` than most of their partition.
#[simd]
fn impurity<S: Simd>(cluster: Word<S>, masks: u32) -> Word<S> {
    let [first, second, third] = subset_masks(masks);
    strays(cluster, first) + strays(cluster, second) + strays(cluster, third)
}

/// Into how many shares the patterns with three partitions are dealt.
const TRIPLE_SHARES: usize = 5;

/// Patterns with three partitions, by their forecast. The purest of each share of them are ranked.
#[simd]
pub(super) fn rank_triples<S: Simd>(
    block: &Block<S>,
    survey: &Survey<S>,
    clusters: [Word<S>; 3],
) -> Shortlist<S> {
    let (mut list, patterns, [a, b, c]) =
        (empty_shortlist(block.token()), &SEARCH.patterns, clusters);
    for share in 0..TRIPLE_SHARES {
        let mut purest = [Impurity::nothing(block.token()); SHORTLIST_LENGTH];
        for pattern in (PAIR_PATTERNS + share..PATTERNS).step_by(TRIPLE_SHARES) {
            let masks = patterns[pattern].masks;
            let strays = impurity(a, masks) + impurity(b, masks) + impurity(c, masks);
            enter(&mut purest, Impurity::new(strays, pattern as u32));
        }
        for key in purest {
            insert(pattern_key(block, survey, key.subject(), 3), &mut list);
        }
    }
    list
}
