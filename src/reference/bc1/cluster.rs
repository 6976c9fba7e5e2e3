//! Cluster fit: trying every way to cut the texels, in their order along the axis, into levels.
//!
//! A split is three counts: how many texels reach level 1, level 2 and level 3. Least squares
//! leaves the smallest error for the split with the largest `moment² / spread`, where the moment is
//! the sum of level times distance from the mean. Each count adds the sum of that many leading
//! texels to the moment, so a split costs two additions and not a pass over the block.

use crate::reference::common::*;

const ORDINALS: Plane =
    Lanes([0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.]);

/// The texels in descending order along their axis.
pub(super) struct Order {
    /// For each texel, how many come before it.
    ranks: Plane,
    /// For each count, the sum of that many leading texels' distances from the mean, about 2^10 at
    /// most.
    leading: Plane,
}

impl Order {
    pub const NONE: Self = Self { ranks: Plane::ZERO, leading: Plane::ZERO };
}

/// Texels that are not `kept` come last.
#[inline(always)]
pub(super) fn sort_texels(along: Plane, kept: Plane, count: f32) -> Order {
    let offsets = (along * count - along.dot(kept)) * kept;
    let distances = (offsets * fitting_scale(offsets.abs().sum(), 11)).round();
    // The ordinal breaks ties.
    let keys = (distances + kept * 4096.0) * 16.0 + ORDINALS;
    let mut order = Order::NONE;
    for texel in 0..16 {
        let after = keys.below(keys[texel]);
        let counts_with_it = Plane::splat(15.0 - after.sum()).below(ORDINALS);
        order.ranks = order.ranks + after;
        order.leading = order.leading + counts_with_it * distances[texel];
    }
    order
}

/// The four most promising splits, best first, each as its score above three counts of four bits.
#[inline(always)]
pub(super) fn best_splits(order: &Order, count: f32, steps: f32) -> [u32; 4] {
    let mut leaders = [0; 4];
    let possible = ORDINALS.below(count);
    let thirds = if steps == 3.0 { count as u32 } else { 1 };
    for third in 0..thirds {
        for second in third..count as u32 {
            // One lane for each count that reaches level 1.
            let total = ORDINALS + (second + third) as f32;
            let squares = ORDINALS + (3 * second + 5 * third) as f32;
            let spread = (squares * count - total * total).max(1.0);
            let moment =
                order.leading + (order.leading[second as usize] + order.leading[third as usize]);
            let energy = moment * possible * moment;
            let scores = Plane::from_fn(|i| quotient(energy[i], spread[i])).min(1_048_575.0);
            let first = (scores * 16.0 + ORDINALS).highest() as u32;
            let mut split = first << 8 | second << 4 | third;
            for leader in &mut leaders {
                (*leader, split) = (split.max(*leader), split.min(*leader));
            }
        }
    }
    leaders
}

#[inline(always)]
pub(super) fn split_levels(order: &Order, split: u32) -> Plane {
    let counts = vec4((split >> 8 & 15) as f32, (split >> 4 & 15) as f32, (split & 15) as f32, 0.0);
    order.ranks.below(counts[0]) + order.ranks.below(counts[1]) + order.ranks.below(counts[2])
}
