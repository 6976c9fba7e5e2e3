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
fn cluster(block: &Block, survey: &Survey) -> [u32; 3] {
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
fn line_cost(moments: &RowMoments, mask: u32) -> f32 {
    let count = mask.count_ones() as f32;
    let spread = subset_spread(subset_moments(moments, mask), count);
    let share = (diagonal(&spread).sum() / 128.0).floor();
    to_cost(residuals(&spread).all_channels.floor() + share, count)
}

#[inline(always)]
fn pattern_key(moments: &RowMoments, pattern: u32, partitions: u32) -> u32 {
    let (masks, mut cost) = (SEARCH.patterns[pattern as usize].masks, 0.0);
    for partition in 0..partitions {
        cost += line_cost(moments, partition_mask(masks, partition));
    }
    make_key(cost, pattern)
}

/// Patterns with two partitions, by their forecast.
#[inline(always)]
fn rank_pairs(moments: &RowMoments, clusters: [u32; 3], effort: &Effort) -> Shortlist {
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
    let (second, third) = (masks & 0xffff, masks >> 16);
    let sizes = [16 - masks.count_ones(), second.count_ones(), third.count_ones()];
    let mut strays = 0;
    for cluster in clusters {
        let (b, c) = ((second & cluster).count_ones(), (third & cluster).count_ones());
        let a = cluster.count_ones() - b - c;
        strays += a.min(sizes[0] - a) + b.min(sizes[1] - b) + c.min(sizes[2] - c);
    }
    strays
}

/// Patterns with three partitions, by their forecast. The purest of each half of them are ranked.
#[inline(always)]
fn rank_triples(moments: &RowMoments, clusters: [u32; 3]) -> Shortlist {
    let (patterns, mut keys) = (&SEARCH.patterns, [0; PATTERNS - PAIR_PATTERNS]);
    for (i, key) in keys.iter_mut().enumerate() {
        let pattern = PAIR_PATTERNS + i;
        *key = impurity(patterns[pattern].masks, clusters) << 10 | pattern as u32;
    }
    let mut list = EMPTY_SHORTLIST;
    for half in 0..2 {
        let mut purest = EMPTY_SHORTLIST;
        for &key in keys[half..].iter().step_by(2) {
            insert(&mut purest, key);
        }
        for key in purest.0 {
            insert(&mut list, pattern_key(moments, key & 1023, 3));
        }
    }
    list
}

/// The leading patterns with two partitions, and after them those with three.
#[inline(always)]
pub(super) fn rank_patterns(
    block: &Block,
    survey: &Survey,
    moments: &RowMoments,
    effort: &Effort,
) -> Shortlist {
    let clusters = cluster(block, survey);
    let mut list = rank_pairs(moments, clusters, effort);
    if effort.triple_tries > 0 {
        let (first, count) = (effort.pair_tries as usize, effort.triple_tries as usize);
        list.0[first..][..count].copy_from_slice(&rank_triples(moments, clusters).0[..count]);
    }
    list
}
