//! Cluster fit: trying every way to cut the texels, in their order along the axis, into levels.
//!
//! A split is three counts: how many texels reach level 1, level 2 and level 3. Least squares
//! leaves the smallest error for the split with the largest `moment² / spread`, where the moment is
//! the sum of level times distance from the mean. Each count adds the sum of that many leading
//! texels to the moment, so a split costs two additions and not a pass over the block.

use crate::common::*;

const ORDINALS: [f32; 16] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];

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
    let keys = (distances + kept * 4096.0) * 16.0 + ORDINALS;
    let ranks = keys.map(|key| keys.above(key).sum());
    let leading = along.splat(ORDINALS).map(|count| ranks.below(count).dot(distances));
    Order { ranks, leading }
}

/// The four most promising splits, best first, each as its score above three counts of four bits.
#[simd]
fn best_splits<S: Simd>(leading: Plane<S>, count: Float<S>, steps: f32) -> [Word<S>; 4] {
    // The highest scores lead, so the keys are inverted.
    let mut leaders = [count.splat(NOTHING); 4];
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
                quotient(moment * moment, spread).min(1_048_575.0) * 16.0 + ORDINALS[first]
            });
            let split = keys.highest().to_word() << 8 | (second << 4 | third) as u32;
            enter(&mut leaders, count.gt(ORDINALS[second]).select(!split, NOTHING));
        }
    }
    [!leaders[0], !leaders[1], !leaders[2], !leaders[3]]
}

#[simd]
fn split_levels<S: Simd>(ranks: Plane<S>, split: Word<S>) -> Plane<S> {
    let reaching = |shift: u32| ranks.below((split >> shift & 15).to_float());
    reaching(8) + reaching(4) + reaching(0)
}
