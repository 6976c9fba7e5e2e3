//! Ranking partitions without fitting them.
//!
//! A subset's error is what its best line leaves, plus what too few levels cost along that line.
//! Its covariance gives the first, and the last subset's moments are the block's less the others'.
//! The second is either a share of the variance, or measured between the ends of the subset's
//! bounding box along its line. Nearly all of a block's variance lies in one plane, so all this is
//! done in two dimensions: five moments in place of fourteen.
//!
//! The shader takes one partition at a time. Here each lane holds one.

use std::sync::LazyLock;

use super::moments::ALPHA;
use crate::reference::common::*;
use crate::tables::bc7::TABLES;

const LANES: usize = 8;

/// One value for each of several partitions.
type Each = Lanes<LANES>;

/// For each texel, 1 in the partitions where it belongs to a subset.
type Members = [Each; 16];

static SUBSETS: LazyLock<Vec<[Members; 3]>> = LazyLock::new(|| {
    let subsets = |masks: &[u32]| {
        [0, 1, 2].map(|subset| {
            let mask = |lane: usize| {
                [!(masks[lane] | masks[lane] >> 16), masks[lane], masks[lane] >> 16][subset]
            };
            std::array::from_fn(|texel| Each::from_fn(|lane| (mask(lane) >> texel & 1) as f32))
        })
    };
    TABLES.masks.chunks(LANES).map(subsets).collect()
});

/// A block on its two principal axes, centred and scaled to whole numbers up to 256.
pub(super) struct Flat {
    u: Plane,
    v: Plane,
}

#[derive(Clone, Copy)]
struct Moments {
    count: Each,
    u: Each,
    v: Each,
    uu: Each,
    uv: Each,
    vv: Each,
}

#[inline(always)]
pub(super) fn flatten(block: &Block, spread: &Matrix, sums: Vec4) -> Flat {
    let first = principal_axis(spread);
    let matrix = narrow_matrix(spread, 9);
    let length_squared = first.dot(first);
    // One step of power iteration at right angles to the first axis, from the channel that it
    // explains least.
    let unexplained = diagonal(&matrix) * length_squared - first * transform(&matrix, first);
    let units =
        [vec4(1.0, 0.0, 0.0, 0.0), vec4(0.0, 1.0, 0.0, 0.0), vec4(0.0, 0.0, 1.0, 0.0), ALPHA];
    let seed = narrow(reject(column_of_largest(&units, unexplained), first), 7);
    let second = narrow(reject(narrow(transform(&narrow_matrix(spread, 11), seed), 9), first), 6);

    let (u, v) = (centred(block, sums, first), centred(block, sums, second));
    let scale = fitting_scale(u.abs().max(v.abs()).highest(), 8);
    Flat { u: (u * scale).round(), v: (v * scale).round() }
}

/// The part of `v` at right angles to `axis`, times the square of that axis's length.
#[inline(always)]
fn reject(v: Vec4, axis: Vec4) -> Vec4 {
    v * axis.dot(axis) - axis * v.dot(axis)
}

/// The texels' distances from their mean along `axis`, in 256ths.
#[inline(always)]
fn centred(block: &Block, sums: Vec4, axis: Vec4) -> Plane {
    let unit = (axis * (256.0 * inverse_length(Lanes([axis.dot(axis)]))[0])).round();
    project(block, unit) - (sums.dot(unit) * 0.0625).round_ties_even()
}

/// The best four of the first `count` partitions, a byte each: for eight levels, and for four.
/// With three subsets, the eight-level mode has only 16 partitions.
#[inline(always)]
pub(super) fn rank(flat: &Flat, subsets: usize, count: usize, measures_levels: bool) -> [u32; 2] {
    let Flat { u, v } = *flat;
    let whole = Moments {
        count: 16.0.into(),
        u: u.sum().into(),
        v: v.sum().into(),
        uu: u.dot(u).into(),
        uv: u.dot(v).into(),
        vv: v.dot(v).into(),
    };
    let mut leaders = [[u32::MAX; 4]; 2];
    for first in (0..count).step_by(LANES) {
        let members = &SUBSETS[((subsets - 2) * 64 + first) / LANES];
        let (mut rest, mut fine, mut coarse) = (whole, Each::ZERO, Each::ZERO);
        for subset in (0..subsets).rev() {
            let own = if subset == 0 { rest } else { moments(flat, &members[subset]) };
            rest = subtract(rest, own);
            let errors = estimate(flat, &members[subset], own, measures_levels);
            (fine, coarse) = (fine + errors[0], coarse + errors[1]);
        }
        let (fine, coarse) = (fine.to_u32(), coarse.to_u32());
        for lane in 0..LANES {
            let partition = (first + lane) as u32;
            if subsets == 2 || partition < 16 {
                leaders[0] = insert(leaders[0], fine[lane] << 6 | partition);
            }
            leaders[1] = insert(leaders[1], coarse[lane] << 6 | partition);
        }
    }
    leaders.map(|keys| u32::from_le_bytes(keys.map(|key| key as u8 & 63)))
}

#[inline(always)]
fn moments(flat: &Flat, members: &Members) -> Moments {
    let zero = Each::ZERO;
    let mut total = Moments { count: zero, u: zero, v: zero, uu: zero, uv: zero, vv: zero };
    for (texel, &member) in members.iter().enumerate() {
        let (u, v) = (member * flat.u[texel], member * flat.v[texel]);
        total = Moments {
            count: total.count + member,
            u: total.u + u,
            v: total.v + v,
            uu: total.uu + u * u,
            uv: total.uv + u * v,
            vv: total.vv + v * v,
        };
    }
    total
}

#[inline(always)]
fn subtract(a: Moments, b: Moments) -> Moments {
    Moments {
        count: a.count - b.count,
        u: a.u - b.u,
        v: a.v - b.v,
        uu: a.uu - b.uu,
        uv: a.uv - b.uv,
        vv: a.vv - b.vv,
    }
}

/// Four times a subset's squared error with eight levels, and with four.
#[inline(always)]
fn estimate(flat: &Flat, members: &Members, own: Moments, measures_levels: bool) -> [Each; 2] {
    let uu = own.count * own.uu - own.u * own.u;
    let uv = own.count * own.uv - own.u * own.v;
    let vv = own.count * own.vv - own.v * own.v;
    let larger = uu.max(vv);
    let scale = Each::from_fn(|i| fitting_scale(larger[i], 9));
    let (uu, uv, vv) = ((uu * scale).round(), (uv * scale).round(), (vv * scale).round());
    let (trace, determinant) = ((uu + vv).max(1.0), (uu * vv - uv * uv).max(0.0));
    let off_line = Each::from_fn(|i| small_quotient(2.0 * determinant[i], trace[i])) * 0.5;
    let unit = Each::from_fn(|i| small_quotient(256.0, own.count[i]) * inverse_scale(scale[i]))
        * (1.0 / 64.0);
    if !measures_levels {
        return [
            ((off_line + trace * (1.0 / 128.0)) * unit).floor(),
            ((off_line + trace * 0.0625) * unit).floor(),
        ];
    }
    let along_v = uu.below(vv);
    let axis = [uu + (uv - uu) * along_v, uv + (vv - uv) * along_v];
    let [fine, coarse] = level_errors(flat, members, axis);
    let off_line = (off_line * unit).floor();
    [off_line + fine, off_line + coarse]
}

/// What rounding to eight and to four levels costs, when they span the subset along `axis`.
#[inline(always)]
fn level_errors(flat: &Flat, members: &Members, [x, y]: [Each; 2]) -> [Each; 2] {
    const FAR: f32 = 65_536.0;
    let to_unit = inverse_length(x * x + y * y) * 32.0;
    let (x, y) = ((x * to_unit).round(), (y * to_unit).round());
    let mut along = [Each::ZERO; 16];
    let (mut low, mut high) = (Each::splat(FAR), Each::splat(-FAR));
    for texel in 0..16 {
        along[texel] = x * flat.u[texel] + y * flat.v[texel];
        low = low.min(along[texel] - members[texel] * FAR);
        high = high.max(along[texel] + members[texel] * FAR);
    }
    let range = (high - low - 2.0 * FAR).max(1.0);
    let scale = Each::from_fn(|i| small_quotient(524_288.0, range[i])) * (1.0 / 2048.0);
    let (mut fine, mut coarse) = (Each::ZERO, Each::ZERO);
    for texel in 0..16 {
        // From 0 to 256. Texels of other subsets sit at 0, where they cost nothing.
        let place = (((along[texel] - (low + FAR)) * members[texel]).abs() * scale).round();
        let (of_7, of_3) = (place * (7.0 / 256.0), place * (3.0 / 256.0));
        let (miss_7, miss_3) = (of_7 - of_7.round(), of_3 - of_3.round());
        (fine, coarse) = (fine + miss_7 * miss_7, coarse + miss_3 * miss_3);
    }
    // The weights are near 2 / steps²: least squares wins back about half of this error.
    let length_squared = shorten(shorten(range) * shorten(range)) * (1.0 / 1024.0);
    [
        (shorten(fine) * length_squared * (3.0 / 64.0)).floor(),
        (shorten(coarse) * length_squared * 0.25).floor(),
    ]
}

/// Keeps the ten leading bits of each lane, so that products of two stay exact.
#[inline(always)]
fn shorten<const N: usize>(values: Lanes<N>) -> Lanes<N> {
    Lanes::from_fn(|i| f32::from_bits(values[i].to_bits() & 0xffff_c000))
}

/// `1 / sqrt(squares)` within 4%, from the bit pattern alone.
#[inline(always)]
fn inverse_length<const N: usize>(squares: Lanes<N>) -> Lanes<N> {
    shorten(Lanes::from_fn(|i| {
        f32::from_bits(0x5f37_6400 - (greater(squares[i], 1.0).to_bits() >> 1))
    }))
}

/// Puts `key` in its place among the four lowest so far.
#[inline(always)]
fn insert([a, b, c, d]: [u32; 4], key: u32) -> [u32; 4] {
    if key >= d {
        return [a, b, c, d];
    }
    [a.min(key), b.min(a.max(key)), c.min(b.max(key)), d.min(c.max(key))]
}
