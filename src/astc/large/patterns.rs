//! Finding partition patterns that suit a block.
//!
//! Up to 32 of its texels are clustered, and the patterns that divide those most nearly so are
//! ranked by how closely a line fits each partition.

use super::context::Search;
use super::effort::by_need;
use super::scatter::*;
use super::shape::*;
use crate::astc::shortlist::*;
use crate::astc::spread::*;
use crate::astc::strays::{stray_direction, strays};
use crate::astc::tables::footprint::Footprint;
use crate::astc::tables::large_patterns::SEEDS;
use crate::common::*;

/// Counts of misplaced samples, each over the index of its pattern.
type Nearest<S> = [Key<S, { WHOLE.ilog2() as usize }>; SHORTLIST_LENGTH];

/// The share of a partition's variance that its weights are taken to lose.
pub(super) fn weight_loss(footprint: Footprint) -> f32 {
    (footprint.side - 4) as f32 / 128.0
}

/// Three ways to split the samples: into two clusters, to either side of the principal axis, and to
/// either side of the line through black, which suits base plus scale.
#[simd]
fn cluster<S: Simd>(search: &Search<'_, S>, left: &Residuals<S>) -> [Word<S>; 3] {
    let (texels, spread, simd) = (search.texels, &search.whole.scatter, search.token());
    let (Moments { count, sums, .. }, footprint) = (texels.totals, texels.footprint);
    let axis = rising_axis(spread, simd.splat(NO_CHANNEL));
    let mut directions =
        [axis, stray_direction(spread, left, axis), stray_direction(spread, left, ray(sums, 6))];
    let mean = mean_of(sums, count);
    let mut borders = Vec3::from_fn(simd, |i| mean.dot(directions[i]));
    // Each further round is one of 2-means.
    for _ in 1..search.effort.cluster_rounds {
        let beyond = texels.totals_where(
            #[inline(always)]
            |x, y| texels.at(x, y).dot(directions[0]).gt(borders[0]),
        );
        let inside = nearest_quotients(beyond.sums, beyond.count.max(1.0));
        let outside = nearest_quotients(sums - beyond.sums, (count - beyond.count).max(1.0));
        directions[0] = inside - outside;
        borders[0] = 0.5 * (inside - outside).dot(inside + outside);
    }
    let mut masks = [simd.splat(0); 3];
    for x in 0..footprint.side {
        for sample in 0..footprint.column_samples() {
            let texel = texels.at(x, footprint.sample_row(x, sample));
            for (i, mask) in masks.iter_mut().enumerate() {
                let is_beyond = texel.dot(directions[i]).gt(borders[i]);
                *mask = *mask | is_beyond.select(footprint.sample_bit(x, sample), 0);
            }
        }
    }
    masks
}

/// Of the first `scanned` patterns with two partitions, the nearest to a clustering. Of each
/// four, only the nearest competes, which is quicker.
#[simd]
fn nearest_pairs<S: Simd>(
    search: &Search<'_, S>,
    cluster: Word<S>,
    scanned: Word<S>,
) -> Nearest<S> {
    let (tables, footprint) = (search.tables, search.texels.footprint);
    let samples = (footprint.side * footprint.column_samples()) as u32;
    let mut nearest = [Key::nothing(search.token()); _];
    let firsts = (0..tables.pattern_counts[0]).step_by(4);
    for first in firsts.take_while(|&first| scanned.gt(first).any()) {
        let mut of_four = [Key::nothing(search.token())];
        for index in first..first + 4 {
            let wrong = (cluster ^ tables.pair_masks[index as usize]).count_ones();
            enter(&mut of_four, Key::new(wrong.min(samples - wrong), index));
        }
        enter(&mut nearest, of_four[0].only_if(scanned.gt(first)));
    }
    nearest
}

/// The same with three partitions, each of which should lie within one cluster of two clusterings.
#[simd]
fn purest_triples<S: Simd>(
    search: &Search<'_, S>,
    clusters: [Word<S>; 2],
    scanned: Word<S>,
) -> Nearest<S> {
    let (tables, footprint) = (search.tables, search.texels.footprint);
    let all = u32::MAX >> (32 - footprint.side * footprint.column_samples());
    let mut purest = [Key::nothing(search.token()); _];
    for index in (0..tables.pattern_counts[1]).take_while(|&index| scanned.gt(index).any()) {
        let ([second, third], mut count) = (tables.triple_masks[index as usize], search.splat(0));
        for mask in [all ^ second ^ third, second, third] {
            count = count + strays(clusters[0], mask) + strays(clusters[1], mask);
        }
        enter(&mut purest, Key::new(count, SEEDS as u32 + index).only_if(scanned.gt(index)));
    }
    purest
}

#[simd]
fn pattern_key<S: Simd>(search: &Search<'_, S>, pattern: Word<S>) -> Forecast<S> {
    let (shape, zoom) = (unpack_shape(pattern, search.tables), search.whole.zoom);
    let (mut rest, mut cost) = (search.texels.totals, search.splat(0.0));
    for index in 0..shape.most_partitions() {
        let totals = next_partition(search.texels, &shape, index, &mut rest);
        let spread = scatter(search.token(), &totals);
        let off_line = zoomed(residuals(&spread).all_channels, zoom);
        let loss = zoomed(diagonal(&spread).sum(), zoom) * weight_loss(search.texels.footprint);
        cost = cost + off_line + loss.floor();
    }
    make_key(cost, pattern)
}

/// The first `count` of some lists, which take turns, by their forecast.
#[simd]
fn rank<S: Simd>(search: &Search<'_, S>, lists: &[Nearest<S>], count: Word<S>) -> Shortlist<S> {
    let mut ranked = empty_shortlist(search.token());
    for turn in (0..).take_while(|&turn| count.gt(turn as u32).any()) {
        let key = pattern_key(search, lists[turn % lists.len()][turn / lists.len()].subject());
        insert(key.only_if(count.gt(turn as u32)), &mut ranked);
    }
    ranked
}

/// The leading patterns with two partitions, and those with three.
#[simd]
pub(super) fn rank_patterns<S: Simd>(
    search: &Search<'_, S>,
    left: &Residuals<S>,
    is_hard: Flag<S>,
) -> [Shortlist<S>; 2] {
    let (effort, clusters) = (search.effort, cluster(search, left));
    let mut pairs = [[Key::nothing(search.token()); _]; 3];
    for (nearest, &cluster) in pairs.iter_mut().zip(&clusters[..effort.clusterings]) {
        *nearest = nearest_pairs(search, cluster, by_need(effort.scanned_pairs, is_hard));
    }
    let scanned = by_need(effort.scanned_triples, is_hard);
    let triples = purest_triples(search, [clusters[0], clusters[1]], scanned);
    [
        rank(search, &pairs[..effort.clusterings], by_need(effort.ranked_pairs, is_hard)),
        rank(search, &[triples], by_need(effort.ranked_triples, is_hard)),
    ]
}
