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

/// The lowest and the highest of the members' values, which are below 2^19 in size.
#[inline(always)]
pub(super) fn extent(values: Plane, members: Plane) -> (f32, f32) {
    let apart = (-members + 1.0) * 1_048_576.0;
    ((values + apart).lowest(), (values - apart).highest())
}

/// The products of each texel's channels, four at a time: each channel with itself, with the next,
/// and with the one after that; and last the channels themselves. A sum of these over any texels
/// holds all their moments, which a processor forms faster than it adds across a plane.
pub(super) struct TexelMoments([Lanes<16>; 16]);

#[inline(always)]
pub(super) fn texel_moments(block: &Block) -> TexelMoments {
    let mut moments = [Lanes::ZERO; 16];
    for (i, moments) in moments.iter_mut().enumerate() {
        let [r, g, b, a] = [block.r[i], block.g[i], block.b[i], block.a[i]];
        *moments = Lanes([r, g, b, a, r, g, b, a, r, g, b, a, r, g, b, a])
            * Lanes([r, g, b, a, g, b, a, r, b, a, r, g, 1.0, 1.0, 1.0, 1.0]);
    }
    TexelMoments(moments)
}

/// The covariance of the texels in `mask`, times their number squared.
#[inline(always)]
pub(super) fn subset_spread(texels: &TexelMoments, mask: u32) -> Matrix {
    let members = mask_plane(mask);
    let term = |i: usize| texels.0[i] * members[i];
    let mut moments = Lanes::ZERO;
    for i in (0..16).step_by(4) {
        moments = moments + ((term(i) + term(i + 1)) + (term(i + 2) + term(i + 3)));
    }
    let [rr, gg, bb, aa, rg, gb, ba, ra, rb, ga, _, _, r, g, b, a] = moments.0;
    let (sums, count) = (vec4(r, g, b, a), mask.count_ones() as f32);
    [
        vec4(rr, rg, rb, ra) * count - sums * r,
        vec4(rg, gg, gb, ga) * count - sums * g,
        vec4(rb, gb, bb, ba) * count - sums * b,
        vec4(ra, ga, ba, aa) * count - sums * a,
    ]
}

/// The principal axis of the channels in the first plane, pointing toward white.
#[inline(always)]
pub(super) fn rising_axis(spread: &Matrix, channel: u32) -> Vec4 {
    let axis = principal_axis(&keep_channels(spread, -only_channel(channel) + 1.0));
    if axis.dot(RGB) < 0.0 { -axis } else { axis }
}
