//! The texels of one partition, and their moments.

use super::spread::*;
use crate::reference::common::*;

#[derive(Clone, Copy)]
pub(super) struct Subset {
    /// 1 for its texels and 0 for the others.
    pub members: Plane,
    pub count: f32,
    pub sums: Vec4,
}

#[inline(always)]
pub(super) fn is_opaque(subset: &Subset) -> bool {
    subset.sums[3] == 255.0 * subset.count
}

#[inline(always)]
pub(super) fn whole_block(sums: Vec4) -> Subset {
    Subset { members: Plane::splat(1.0), count: 16.0, sums }
}

#[inline(always)]
pub(super) fn select_subset(block: &Block, mask: u32) -> Subset {
    let members = mask_plane(mask);
    Subset { members, count: mask.count_ones() as f32, sums: weighted_sums(block, members) }
}

/// The mask of one partition, from a pattern's masks of the second and the third.
#[inline(always)]
pub(super) fn partition_mask(masks: u32, partition: u32) -> u32 {
    let mask = match partition {
        0 => !(masks | masks >> 16),
        1 => masks,
        _ => masks >> 16,
    };
    mask & 0xffff
}

/// Values below 2^17 in size, with the members' raised far above the others.
#[inline(always)]
pub(super) fn lifted(values: Plane, members: Plane) -> Plane {
    values + members * 1_048_576.0
}

/// The lowest and the highest of the members' [`lifted`] values.
#[inline(always)]
pub(super) fn extent(values: Plane) -> (f32, f32) {
    // The lowest member is the nearest to a height between the members and the others.
    let gap = 786_432.0;
    (gap + (values - gap).abs().lowest(), values.highest())
}

/// The sums over some texels of: each channel times itself, times the next, and times the one after
/// that; and last the channels themselves.
pub(super) type Moments = Lanes<16>;

/// The moments of one texel.
#[inline(always)]
fn channel_products(Lanes([r, g, b, a]): Vec4) -> Moments {
    Lanes([r, g, b, a, r, g, b, a, r, g, b, a, r, g, b, a])
        * Lanes([r, g, b, a, g, b, a, r, b, a, r, g, 1.0, 1.0, 1.0, 1.0])
}

/// The moments of each set of texels within each row. The shader adds across masked planes, but a
/// processor is faster at adding four of these.
pub(super) struct RowMoments([[Moments; 16]; 4]);

#[inline(always)]
pub(super) fn row_moments(block: &Block) -> RowMoments {
    let mut rows = [[Lanes::ZERO; 16]; 4];
    for i in 0..16 {
        let own = channel_products(vec4(block.r[i], block.g[i], block.b[i], block.a[i]));
        let (sets, bit) = (&mut rows[i / 4], 1 << (i % 4));
        for set in 0..bit {
            sets[set + bit] = sets[set] + own;
        }
    }
    RowMoments(rows)
}

#[inline(always)]
pub(super) fn subset_moments(rows: &RowMoments, mask: u32) -> Moments {
    let [a, b, c, d] = &rows.0;
    let set = |row: u32| (mask >> (4 * row) & 15) as usize;
    (a[set(0)] + b[set(1)]) + (c[set(2)] + d[set(3)])
}

#[inline(always)]
pub(super) fn moment_sums(moments: Moments) -> Vec4 {
    Vec4::from_fn(|i| moments[12 + i])
}

/// The products as covariances, times the number of texels squared.
#[inline(always)]
pub(super) fn centred_moments(moments: Moments, count: f32) -> Moments {
    moments * count - channel_products(moment_sums(moments))
}

/// The covariance of some texels, times their number squared.
#[inline(always)]
pub(super) fn subset_spread(moments: Moments, count: f32) -> Matrix {
    let [rr, gg, bb, aa, rg, gb, ba, ra, rb, ga, ..] = centred_moments(moments, count).0;
    [vec4(rr, rg, rb, ra), vec4(rg, gg, gb, ga), vec4(rb, gb, bb, ba), vec4(ra, ga, ba, aa)]
}

/// The principal axis of the channels in the first plane, pointing toward white.
#[inline(always)]
pub(super) fn rising_axis(spread: &Matrix, channel: u32) -> Vec4 {
    let axis = principal_axis(&keep_channels(spread, -only_channel(channel) + 1.0));
    if axis.dot(RGB) < 0.0 { -axis } else { axis }
}
