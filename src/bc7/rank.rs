//! Ranking partitions without fitting them.
//!
//! A subset's error is what its best line leaves, plus what too few levels cost along that line.
//! Its covariance gives the first, and the last subset's moments are the block's less the others'.
//! The second is either a share of the variance, or measured between the ends of the subset's
//! bounding box along its line. Nearly all of a block's variance lies in one plane, so all this is
//! done in two dimensions: five moments in place of fourteen.

use super::tables::{PARTITIONS, TABLES, first_row};
use crate::common::*;

/// A block on its two principal axes, centred and scaled to whole numbers up to 256.
pub(super) type Flat<S> = Block<S, 2>;

/// One value for eight levels, and one for four.
type ByLevels<S> = Vector<S, 2>;

/// An [`estimate`] over the number of its partition.
pub(super) type Leader<S> = Key<S, { PARTITIONS.ilog2() as usize }>;

/// Mode 0, which has three subsets and eight levels, can name only the first of the partitions.
const MODE_0_PARTITIONS: u32 = 16;

/// The share of a subset's variance that eight levels, and four, are taken to lose.
const LEVEL_LOSSES: [f32; 2] = [1.0 / 128.0, 1.0 / 16.0];

/// What a measured miss counts for. An estimate is four times the error, and least squares wins
/// back about half, so these are near 2 / steps².
const MISS_WEIGHTS: [f32; 2] = [3.0 / 64.0, 1.0 / 4.0];

/// Less half a float's bits, this gives those of its inverse square root: 1.5 times the bits of 1,
/// lowered a little to centre the error.
const INVERSE_ROOT_BITS: u32 = 0x5f37_6400;

#[simd]
pub(super) fn flatten<S: Simd>(block: &Block<S>, spread: &Matrix<S, 4>, sums: Vec4<S>) -> Flat<S> {
    let first = principal_axis(spread);
    let matrix = narrow_matrix(spread, 9);
    // One step of power iteration at right angles to the first axis, from the channel that it
    // explains least.
    let unexplained = diagonal(&matrix) * first.dot(first) - first * matrix.transform(first);
    let seed = narrow(reject(only_channel(lowest_channel(-unexplained)), first), 7);
    let second = narrow(reject(narrow(narrow_matrix(spread, 11).transform(seed), 9), first), 6);

    let (u, v) = (centred(block, sums, first), centred(block, sums, second));
    let scale = fitting_scale(u.abs().max(v.abs()).highest(), 8);
    Matrix([(u * scale).round(), (v * scale).round()])
}

/// The texels' distances from their mean along `axis`, in 256ths.
#[simd]
fn centred<S: Simd>(block: &Block<S>, sums: Vec4<S>, axis: Vec4<S>) -> Plane<S> {
    let unit = (axis * (256.0 * inverse_length(axis.dot(axis)))).round();
    project(block, unit) - (sums.dot(unit) * 0.0625).round()
}

/// The best four of the first `count` partitions: for eight levels, and for four.
#[simd]
pub(super) fn rank<S: Simd>(
    flat: &Flat<S>,
    subsets: usize,
    count: usize,
    measures_levels: bool,
) -> [[Leader<S>; 4]; 2] {
    let whole = block_moments(flat);
    let [mut fine, mut coarse] = [[Leader::nothing(flat.token()); 4]; 2];
    for (partition, &masks) in (0_u32..).zip(&TABLES.masks[first_row(subsets)..][..count]) {
        let (mut rest, mut errors) = (whole, flat.splat([0.0; 2]));
        let masks = subset_masks(masks);
        for &mask in &masks[1..subsets] {
            let own = masked_moments(flat, mask);
            rest = rest.without(&own);
            errors = errors + estimate(flat, mask, &own, measures_levels);
        }
        errors = errors + estimate(flat, masks[0], &rest, measures_levels);
        let costs = errors.to_words();
        if subsets == 2 || partition < MODE_0_PARTITIONS {
            enter(&mut fine, Leader::new(costs[0], partition));
        }
        enter(&mut coarse, Leader::new(costs[1], partition));
    }
    [fine, coarse]
}

/// Four times a subset's squared error.
#[simd]
fn estimate<S: Simd>(
    flat: &Flat<S>,
    mask: u32,
    own: &Moments<S, 2>,
    measures_levels: bool,
) -> ByLevels<S> {
    let wide = own.spread();
    let scale = fitting_scale(diagonal(&wide).highest(), 9);
    let spread = wide.map(|column| (column * scale).round());
    let (uu, uv, vv) = (spread[0][0], spread[0][1], spread[1][1]);
    let (trace, determinant) = ((uu + vv).max(1.0), (uu * vv - uv * uv).max(0.0));
    let off_line = small_quotient(2.0 * determinant, trace) * 0.5;
    let unit = small_quotient(flat.splat(256.0), own.count) * inverse_scale(scale) * (1.0 / 64.0);
    if !measures_levels {
        return ((Vector([trace; 2]) * LEVEL_LOSSES + off_line) * unit).floor();
    }
    level_errors(flat, mask, uu.lt(vv).select(spread[1], spread[0])) + (off_line * unit).floor()
}

/// What rounding to levels costs, when they span the subset along `axis`.
#[simd]
fn level_errors<S: Simd>(flat: &Flat<S>, mask: u32, axis: Vector<S, 2>) -> ByLevels<S> {
    let unit = (axis * (inverse_length(axis.dot(axis)) * 32.0)).round();
    let (mut low, mut high) = (flat.splat(f32::MAX), flat.splat(f32::MIN));
    for texel in texels_in(mask) {
        let along = flat.row(texel).dot(unit);
        (low, high) = (low.min(along), high.max(along));
    }
    let range = (high - low).max(1.0);
    let scale = small_quotient(flat.splat(SMALL_LIMIT), range) * (256.0 / SMALL_LIMIT);
    let mut squares = flat.splat([0.0; 2]);
    for texel in texels_in(mask) {
        // From 0 to 256.
        let place = ((flat.row(texel).dot(unit) - low) * scale).round();
        let levels = Vector([place; 2]) * [7.0 / 256.0, 3.0 / 256.0];
        let misses = levels - levels.round();
        squares = squares + misses * misses;
    }
    // `unit` is 32 long.
    let length_squared = shorten(shorten(range) * shorten(range)) * (1.0 / (32.0 * 32.0));
    (squares.map(shorten) * length_squared * MISS_WEIGHTS).floor()
}

/// Keeps the ten leading bits, so that products of two stay exact.
#[simd]
fn shorten<S: Simd>(value: Float<S>) -> Float<S> {
    cut_to_bits(value, 10)
}

/// `1 / sqrt(square)` within 4%, from the bit pattern alone.
#[simd]
fn inverse_length<S: Simd>(square: Float<S>) -> Float<S> {
    shorten(Float::from_bits(INVERSE_ROOT_BITS - (square.max(1.0).to_bits() >> 1)))
}
