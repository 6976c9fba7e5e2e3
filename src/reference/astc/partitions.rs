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
fn cluster(block: &Block, survey: &Survey, effort: &Effort) -> [u32; 3] {
    let (sums, axis) = (survey.sums, rising_axis(&survey.spread, NO_CHANNEL));
    let clusters = regroup(block, sums, beyond_mean(block, sums, axis));
    let mut splits = [clusters, beyond_mean(block, sums, stray_direction(survey, axis)), 0];
    if effort.clusterings > 2 {
        splits[2] = beyond_mean(block, sums, stray_direction(survey, ray(sums, 6)));
    }
    splits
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

/// For each of four partitions: its distance from its line, and a share of its length for the
/// weights' rounding. This is [`residuals`] with a partition in each lane, since the
/// search spends more time here than anywhere else. An empty partition costs nothing.
#[inline(always)]
fn line_costs(rows: &RowMoments, masks: [u32; 4]) -> Vec4 {
    let counts = Vec4::from_fn(|i| masks[i].count_ones() as f32);
    let mut moments = [Moments::ZERO; 4];
    for (moments, mask) in moments.iter_mut().zip(masks) {
        *moments = centred_moments(subset_moments(rows, mask), mask.count_ones() as f32);
    }
    let mut spreads = [Vec4::ZERO; 10];
    for (entry, spread) in spreads.iter_mut().enumerate() {
        *spread = Vec4::from_fn(|i| moments[i][entry]);
    }
    let traces = (spreads[0] + spreads[1]) + (spreads[2] + spreads[3]);
    let scales = Vec4::from_fn(|i| fitting_scale(traces[i], 10));
    for spread in &mut spreads {
        *spread = (*spread * scales).round();
    }
    let [rr, gg, bb, aa, rg, gb, ba, ra, rb, ga] = spreads;
    let minors = (rr * gg + bb * aa + (rr + gg) * (bb + aa))
        - (rg * rg + gb * gb + ba * ba + ra * ra + rb * rb + ga * ga);
    let off_line =
        lesser_part(minors, rr + gg + bb + aa) * Vec4::from_fn(|i| inverse_scale(scales[i]));
    let amounts = off_line.floor() + (traces * (1.0 / 128.0)).floor();
    Vec4::from_fn(|i| to_cost(amounts[i], greater(counts[i], 1.0)))
}

/// The keys of two patterns with two partitions.
#[inline(always)]
fn pair_keys(rows: &RowMoments, [first, second]: [u32; 2]) -> [u32; 2] {
    let (a, b) = (SEARCH.patterns[first as usize].masks, SEARCH.patterns[second as usize].masks);
    let costs = line_costs(rows, [a, a ^ 0xffff, b, b ^ 0xffff]);
    [make_key(costs[0] + costs[1], first), make_key(costs[2] + costs[3], second)]
}

#[inline(always)]
fn triple_key(rows: &RowMoments, pattern: u32) -> u32 {
    let masks = SEARCH.patterns[pattern as usize].masks;
    let costs = line_costs(rows, [partition_mask(masks, 0), masks & 0xffff, masks >> 16, 0]);
    make_key(costs.sum(), pattern)
}

/// Patterns with two partitions, by their forecast.
#[inline(always)]
fn rank_pairs(moments: &RowMoments, clusters: [u32; 3], effort: &Effort) -> Shortlist {
    let mut list = EMPTY_SHORTLIST;
    for index in (0..effort.clusterings).step_by(2) {
        let first = SEARCH.nearest_patterns[clustering(clusters, index) as usize];
        let second = SEARCH.nearest_patterns[clustering(clusters, index + 1) as usize];
        for shift in (0..10 * effort.neighbours).step_by(10) {
            for key in pair_keys(moments, [first >> shift & 1023, second >> shift & 1023]) {
                insert(&mut list, key);
            }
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
            insert(&mut list, triple_key(moments, key & 1023));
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
    let clusters = cluster(block, survey, effort);
    let mut list = rank_pairs(moments, clusters, effort);
    if effort.triple_tries > 0 {
        let (first, count) = (effort.pair_tries as usize, effort.triple_tries as usize);
        list.0[first..][..count].copy_from_slice(&rank_triples(moments, clusters).0[..count]);
    }
    list
}
