//! The texels of one partition.

use crate::common::*;

/// How far [`lifted`] raises the members' values.
const LIFT: f32 = (1 << 20) as f32;

#[derive(Clone, Copy)]
pub(super) struct Subset<S: Simd, const C: usize = 4> {
    /// 1 for its texels and 0 for the others.
    pub members: Plane<S>,
    pub count: Float<S>,
    pub sums: Vector<S, C>,
}

varying!(Subset<C> { members, count, sums });

#[simd]
pub(super) fn is_opaque<S: Simd>(subset: &Subset<S>) -> Flag<S> {
    subset.sums[A].eq(255.0 * subset.count)
}

#[simd]
pub(super) fn whole_block<S: Simd, const C: usize>(sums: Vector<S, C>) -> Subset<S, C> {
    Subset { members: sums.splat(ALL_TEXELS), count: sums.splat(16.0), sums }
}

/// The texels of one partition, from a pattern's masks of the second and the third.
#[simd]
pub(super) fn partition_members<S: Simd>(masks: Word<S>, partition: usize) -> Plane<S> {
    mask_plane(subset_mask(masks, masks.splat(partition as u32)))
}

/// Values below 2^17 in size, with the members' raised far above the others.
#[simd]
pub(super) fn lifted<S: Simd>(values: Plane<S>, members: Plane<S>) -> Plane<S> {
    values + members * LIFT
}

/// The lowest and the highest of the members' [`lifted`] values.
#[simd]
pub(super) fn extent<S: Simd>(values: Plane<S>) -> (Float<S>, Float<S>) {
    // The lowest member is the nearest to a height between the members and the others.
    let gap = 0.75 * LIFT;
    (gap + (values - gap).abs().lowest(), values.highest())
}
