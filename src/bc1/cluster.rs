//! Cluster fit: trying every way to cut the texels, in their order along the axis, into levels.
//!
//! A split is three counts: how many texels reach level 1, level 2 and level 3. Least squares
//! leaves the smallest error for the split with the largest `moment² / spread`, where the moment is
//! the sum of level times distance from the mean. Each count adds the sum of that many leading
//! texels to the moment, so a split costs two additions and not a pass over the block.

use crate::common::*;

const ORDINALS: [f32; 16] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];

/// A split's counts: how many texels reach level 3, level 2 and level 1.
const THIRD: BitField = BitField::lowest(4);
const SECOND: BitField = THIRD.next(4);
const FIRST: BitField = SECOND.next(4);

/// A score over the counts.
type Split<S> = Key<S, { FIRST.end() as usize }>;

/// While the best first count is sought, it stands below its score in a float, which has 24 bits.
const TRIED_FIRST: BitField = BitField::lowest(4);
const TRIED_SCORE: BitField = TRIED_FIRST.next(20);
const HIGHEST_SCORE: f32 = TRIED_SCORE.largest() as f32;

/// It is more than any two distances differ by, so that a kept texel sorts before any other.
const KEPT_LEAD: f32 = 4096.0;

/// The texels in descending order along their axis.
struct Order<S: Simd> {
    /// For each texel, how many come before it.
    ranks: Plane<S>,
    /// For each count, the sum of that many leading texels' distances from the mean, about 2^10 at
    /// most.
    leading: Plane<S>,
}

/// The levels of the four most promising splits.
#[simd]
pub(super) fn cluster_fit<S: Simd>(
    along: Plane<S>,
    kept: Plane<S>,
    count: Float<S>,
    steps: f32,
) -> [Plane<S>; 4] {
    let Order { ranks, leading } = sort_texels(along, kept, count);
    best_splits(leading, count, steps).map(|split| split_levels(ranks, split))
}

/// Texels that are not `kept` come last.
#[simd]
fn sort_texels<S: Simd>(along: Plane<S>, kept: Plane<S>, count: Float<S>) -> Order<S> {
    let offsets = (along * count - along.dot(kept)) * kept;
    let distances = (offsets * fitting_scale(offsets.abs().sum(), 11)).round();
    // The ordinal breaks ties.
    let keys = (distances + kept * KEPT_LEAD) * 16.0 + ORDINALS;
    let ranks = keys.map(|key| keys.above(key).sum());
    let leading = along.splat(ORDINALS).map(|count| ranks.below(count).dot(distances));
    Order { ranks, leading }
}

/// The four most promising splits, best first.
#[simd]
fn best_splits<S: Simd>(leading: Plane<S>, count: Float<S>, steps: f32) -> [Split<S>; 4] {
    // The highest scores lead, so the keys are inverted.
    let mut leaders = [Split::nothing(count.token()); 4];
    let possible = count.splat(ORDINALS).below(count);
    for third in 0..if steps == 3.0 { 16 } else { 1 } {
        for second in third..16 {
            let later_moment = leading[second] + leading[third];
            // A key for each count that reaches level 1.
            let keys = Plane::from_fn(count.token(), |first| {
                let total = (first + second + third) as f32;
                let squares = (first + 3 * second + 5 * third) as f32;
                let spread = (squares * count - total * total).max(1.0);
                let moment = (leading[first] + later_moment) * possible[first.max(second)];
                quotient(moment * moment, spread).min(HIGHEST_SCORE) * 16.0 + ORDINALS[first]
            });
            let best = keys.highest().to_word();
            let (score, first) = (TRIED_SCORE.read(best), TRIED_FIRST.read(best));
            let later = SECOND.pack_plain(second as u32) | THIRD.pack_plain(third as u32);
            let split = Split::new(score, FIRST.pack(first) | later);
            enter(&mut leaders, split.inverted().only_if(count.gt(ORDINALS[second])));
        }
    }
    [leaders[0].inverted(), leaders[1].inverted(), leaders[2].inverted(), leaders[3].inverted()]
}

#[simd]
fn split_levels<S: Simd>(ranks: Plane<S>, split: Split<S>) -> Plane<S> {
    let reaching = |count: BitField| ranks.below(count.read(split.subject()).to_float());
    reaching(FIRST) + reaching(SECOND) + reaching(THIRD)
}
