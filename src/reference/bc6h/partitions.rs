//! Ranking the 32 partitions without fitting them.
//!
//! What a region's best line misses is the sum of the two smaller eigenvalues of its scatter
//! matrix. The sum of the matrix's 2x2 minors over its trace is close to that, and needs no axis.
//! The second region's sums are taken, and the first region's are what is left of the block's.

use super::endpoints::channel_products;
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

/// 16 times the squared error that a region is likely to keep: what its line misses, and a 64th of
/// its variation for the gaps between eight levels.
#[inline(always)]
fn likely_error(scatter: &Scatter) -> f32 {
    let (diagonal, crosses) = scatter_entries(scatter);
    let scale = fitting_scale(diagonal.sum(), 11);
    let (d, x) = ((diagonal * scale).trunc(), (crosses * scale).trunc());
    let trace = greater(d.sum(), 1.0);
    let minors = greater(d.dot(rotated(d)) - x.dot(x), 0.0);
    let eighths = quotient(8.0 * minors, trace) + (trace * 0.125).floor();
    let per_texel = mul(eighths, small_quotient(2048.0, scatter.count));
    (per_texel * inverse_scale(scale) * (1.0 / 1024.0)).floor()
}

/// The four likeliest partitions, best first, each in the low five bits under its score.
#[inline(always)]
pub(super) fn rank_partitions(coarse: &Block, whole: &Scatter) -> [u32; 4] {
    let mut leaders = [u32::MAX; 4];
    for partition in 0..PARTITIONS {
        let second = measure_scatter(coarse, mask_plane(TABLES.partitions[partition]));
        let score = add(likely_error(&scatter_without(whole, &second)), likely_error(&second));
        let mut key = (score as u32) << 5 | partition as u32;
        for leader in &mut leaders {
            (*leader, key) = (key.min(*leader), key.max(*leader));
        }
    }
    leaders
}
