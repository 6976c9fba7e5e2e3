//! Ranking the 32 partitions without fitting them.
//!
//! What a region's best line misses is the sum of the two smaller eigenvalues of its scatter
//! matrix. The sum of the matrix's 2x2 minors over its trace is close to that, and needs no axis.
//! The second region's sums are taken, and the first region's are what is left of the block's.

use std::sync::LazyLock;

use super::endpoints::channel_products;
use super::texels::Frame;
use crate::reference::common::*;
use crate::tables::bc6h::{PARTITIONS, TABLES};

/// The sums that give a set of texels' scatter matrix.
#[derive(Clone, Copy)]
pub(super) struct Scatter {
    count: f32,
    sums: Vec4,
    /// Of rr, gg and bb, and of rg, gb and br.
    squares: Vec4,
    crosses: Vec4,
}

#[inline(always)]
pub(super) fn measure_scatter(coarse: &Block, members: Plane) -> Scatter {
    let (r, g, b) = (coarse.r * members, coarse.g * members, coarse.b * members);
    Scatter {
        count: members.sum(),
        sums: channel_products(coarse, members),
        squares: vec4(r.dot(r), g.dot(g), b.dot(b), 0.0),
        crosses: vec4(r.dot(g), g.dot(b), b.dot(r), 0.0),
    }
}

#[inline(always)]
pub(super) fn scatter_without(whole: &Scatter, part: &Scatter) -> Scatter {
    Scatter {
        count: whole.count - part.count,
        sums: whole.sums - part.sums,
        squares: whole.squares - part.squares,
        crosses: whole.crosses - part.crosses,
    }
}

#[inline(always)]
fn rotated(v: Vec4) -> Vec4 {
    vec4(v[1], v[2], v[0], 0.0)
}

/// `count` times the scatter matrix: its diagonal, and its entries rg, gb and br.
#[inline(always)]
fn scatter_entries(s: &Scatter) -> (Vec4, Vec4) {
    (s.squares * s.count - s.sums * s.sums, s.crosses * s.count - s.sums * rotated(s.sums))
}

#[inline(always)]
pub(super) fn scatter_axis(scatter: &Scatter) -> Vec4 {
    let (d, x) = scatter_entries(scatter);
    principal_axis(&[
        vec4(d[0], x[0], x[2], 0.0),
        vec4(x[0], d[1], x[1], 0.0),
        vec4(x[2], x[1], d[2], 0.0),
        Vec4::ZERO,
    ])
}

/// A value for each partition. The shader loops over the partitions, and this vectorises.
type Each = Lanes<PARTITIONS>;

/// For each texel, 1 in the partitions that put it in the second region.
static IN_SECOND: LazyLock<[Each; 16]> = LazyLock::new(|| {
    std::array::from_fn(|texel| Each::from_fn(|i| (TABLES.partitions[i] >> texel & 1) as f32))
});

/// The sums of `values` over the first regions, and over the second regions.
#[inline(always)]
fn region_sums(in_second: &[Each; 16], values: Plane) -> [Each; 2] {
    let mut second = Each::ZERO;
    for (members, value) in in_second.iter().zip(values.0) {
        second = second + *members * value;
    }
    [-second + values.sum(), second]
}

/// 16 times the squared error that a region is likely to keep: what its line misses, and a 64th of
/// its variation for the gaps between eight levels. The entries are those of [`scatter_entries`].
#[inline(always)]
fn likely_error(count: Each, diagonal: [Each; 3], crosses: [Each; 3]) -> Each {
    let total = diagonal[0] + diagonal[1] + diagonal[2];
    let scale = Each::from_fn(|i| fitting_scale(total[i], 11));
    let (mut d, mut x) = (diagonal, crosses);
    for channel in 0..3 {
        (d[channel], x[channel]) = ((d[channel] * scale).trunc(), (x[channel] * scale).trunc());
    }
    let trace = (d[0] + d[1] + d[2]).max(1.0);
    let minors =
        d[0] * d[1] + d[1] * d[2] + d[2] * d[0] - (x[0] * x[0] + x[1] * x[1] + x[2] * x[2]);
    let minors = minors.max(0.0);
    let eighths = Each::from_fn(|i| quotient(8.0 * minors[i], trace[i])) + (trace * 0.125).floor();
    let per_texel = eighths * Each::from_fn(|i| small_quotient(2048.0, count[i]));
    (per_texel * Each::from_fn(|i| inverse_scale(scale[i])) * (1.0 / 1024.0)).floor()
}

/// The four likeliest partitions, best first, each in the low five bits under its score.
#[inline(always)]
pub(super) fn rank_partitions(coarse: &Block) -> [u32; 4] {
    let in_second = &*IN_SECOND;
    let channels = [coarse.r, coarse.g, coarse.b];
    let counts = region_sums(in_second, Plane::splat(1.0));
    let mut sums = [[Each::ZERO; 2]; 3];
    let (mut squares, mut crosses) = (sums, sums);
    for (c, values) in channels.into_iter().enumerate() {
        sums[c] = region_sums(in_second, values);
        squares[c] = region_sums(in_second, values * values);
        crosses[c] = region_sums(in_second, values * channels[(c + 1) % 3]);
    }

    let mut scores = Each::ZERO;
    for (region, count) in counts.into_iter().enumerate() {
        let (mut d, mut x) = ([Each::ZERO; 3], [Each::ZERO; 3]);
        for c in 0..3 {
            d[c] = squares[c][region] * count - sums[c][region] * sums[c][region];
            x[c] = crosses[c][region] * count - sums[c][region] * sums[(c + 1) % 3][region];
        }
        scores = scores + likely_error(count, d, x);
    }

    let mut leaders = [u32::MAX; 4];
    for (partition, score) in (0..).zip(scores.to_u32()) {
        let mut key = score << 5 | partition;
        for leader in &mut leaders {
            (*leader, key) = (key.min(*leader), key.max(*leader));
        }
    }
    leaders
}

/// Whether a leader's likely error is a quarter above `error`, which is in working units.
#[inline(always)]
pub(super) fn is_hopeless(leader: u32, error: f32, frame: &Frame) -> bool {
    4 * (leader >> 5) > 5 * (error * (16.0 * frame.coarse_scale * frame.coarse_scale)) as u32
}
