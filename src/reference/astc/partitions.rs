//! Finding partition patterns that suit a block.
//!
//! Clustering says how the texels would like to be split, but only a few hundred splits can be
//! stored. Those nearest to the clusters are ranked by how closely a line fits each partition.

use super::effort::Effort;
use super::forecast::{ray, to_cost};
use super::shortlist::*;
use super::spread::*;
use super::subset::*;
use super::whole::Survey;
use crate::reference::common::*;
use crate::tables::astc::{PAIR_PATTERNS, PATTERNS, SEARCH};

/// The mask of the texels that lie beyond `threshold` along `direction`.
#[inline(always)]
fn beyond(block: &Block, direction: Vec4, threshold: f32) -> u32 {
    let members = Plane::splat(threshold).below(project(block, direction));
    members.dot(Plane::from_fn(|i| (1 << i) as f32)) as u32
}

#[inline(always)]
fn beyond_mean(block: &Block, sums: Vec4, direction: Vec4) -> u32 {
    beyond(block, direction, sums.dot(direction) * 0.0625)
}

/// The mean of some texels, in whole numbers.
#[inline(always)]
fn centre(sums: Vec4, count: f32) -> Vec4 {
    small_quotients(sums * 2.0 + count, greater(2.0 * count, 1.0))
}

/// One round of 2-means: the texels that are nearer to the mean of `mask` than to that of the rest.
#[inline(always)]
fn regroup(block: &Block, sums: Vec4, mask: u32) -> u32 {
    let own = select_subset(block, mask);
    let (inside, outside) =
        (centre(own.sums, own.count), centre(sums - own.sums, 16.0 - own.count));
    beyond(block, inside - outside, 0.5 * (inside - outside).dot(inside + outside))
}

/// The part of `v` that is at right angles to `axis`, in whole numbers below 2^8.
#[inline(always)]
fn at_right_angles(v: Vec4, axis: Vec4) -> Vec4 {
    narrow(v * axis.dot(axis) - axis * axis.dot(v), 8)
}

/// The direction in which the texels stray most from a line along `axis`: one step of power
/// iteration, from the channel that fits the others least.
#[inline(always)]
fn stray_direction(survey: &Survey, axis: Vec4) -> Vec4 {
    let seed = at_right_angles(only_channel(lowest_channel(survey.left.without_channel)), axis);
    at_right_angles(narrow(transform(&narrow_matrix(&survey.spread, 13), seed), 8), axis)
}

/// Three ways to split a block: into two clusters, to either side of its principal axis, and to
/// either side of the line through black, which suits base plus scale.
#[inline(always)]
pub(super) fn cluster(block: &Block, survey: &Survey) -> [u32; 3] {
    let (sums, axis) = (survey.sums, rising_axis(&survey.spread, NO_CHANNEL));
    [
        regroup(block, sums, beyond_mean(block, sums, axis)),
        beyond_mean(block, sums, stray_direction(survey, axis)),
        beyond_mean(block, sums, stray_direction(survey, ray(sums, 6))),
    ]
}

/// The splits of [`cluster`], then two lines that cross, then each quarter of the first two.
#[inline(always)]
fn clustering(clusters: [u32; 3], index: u32) -> u32 {
    let flip = |bit: u32| if index & bit == 0 { 0 } else { 0xffff };
    match index {
        0..3 => clusters[index as usize],
        3 => clusters[0] ^ clusters[1],
        _ => (clusters[0] ^ flip(1)) & (clusters[1] ^ flip(2)),
    }
}

/// A partition's distance from its line, and a share of its length for the weights' rounding.
#[inline(always)]
fn line_cost(spread: &Matrix, count: f32) -> f32 {
    let share = (diagonal(spread).sum() / 128.0).floor();
    to_cost(residuals(spread).all_channels.floor() + share, count)
}

#[inline(never)]
fn pattern_key(moments: &TexelMoments, pattern: u32, partitions: u32) -> u32 {
    vectorised(
        #[inline(always)]
        || {
            let mut cost = 0.0;
            for partition in 0..partitions {
                let mask = partition_mask(SEARCH.patterns[pattern as usize].masks, partition);
                cost += line_cost(&subset_spread(moments, mask), mask.count_ones() as f32);
            }
            make_key(cost, pattern)
        },
    )
}

/// Patterns with two partitions, by their forecast.
#[inline(always)]
pub(super) fn rank_pairs(moments: &TexelMoments, clusters: [u32; 3], effort: &Effort) -> Shortlist {
    let mut list = EMPTY_SHORTLIST;
    for index in 0..effort.clusterings {
        let nearest = SEARCH.nearest_patterns[clustering(clusters, index) as usize];
        for place in 0..effort.neighbours {
            insert(&mut list, pattern_key(moments, nearest >> (10 * place) & 1023, 2));
        }
    }
    list
}

/// How many texels are in another cluster than most of their partition.
#[inline(always)]
fn impurity(masks: u32, clusters: [u32; 3]) -> u32 {
    let mut strays = 0;
    for partition in 0..3 {
        let mask = partition_mask(masks, partition);
        for cluster in clusters {
            let inside = (mask & cluster).count_ones();
            strays += inside.min(mask.count_ones() - inside);
        }
    }
    strays
}

/// Patterns with three partitions, by their forecast. The purest of each half of them are ranked.
#[inline(always)]
pub(super) fn rank_triples(moments: &TexelMoments, clusters: [u32; 3]) -> Shortlist {
    let (patterns, mut list) = (&SEARCH.patterns, EMPTY_SHORTLIST);
    for half in 0..2 {
        let mut purest = EMPTY_SHORTLIST;
        for pattern in (PAIR_PATTERNS + half..PATTERNS).step_by(2) {
            insert(&mut purest, impurity(patterns[pattern].masks, clusters) << 10 | pattern as u32);
        }
        for key in purest.0 {
            insert(&mut list, pattern_key(moments, key & 1023, 3));
        }
    }
    list
}
