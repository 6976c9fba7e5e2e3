//! Ranking partitions without fitting them.
//!
//! A subset's error is what its best line leaves, plus what too few levels cost along that line.
//! Its covariance gives the first, and the last subset's moments are the block's less the others'.
//! For ranking, the second is a share of the variance. For the leaders it is then measured, between
//! the ends of the subset's bounding box along its line. Nearly all of a block's variance lies in
//! one plane, so all this is done in two dimensions: five moments in place of fourteen.

use super::tables::{PARTITIONS, TABLES, first_row};
use crate::common::*;

pub(super) struct Flat<S: Simd> {
    /// A block on its two principal axes, centred and scaled to whole numbers up to 256.
    texels: Block<S, 2>,
    /// What turns an estimate into four times a squared error in code values: a power of two.
    pub to_cost: Float<S>,
}

impl<S: Simd> ExtractToken for Flat<S> {
    type S = S;

    #[inline(always)]
    fn token(&self) -> S {
        self.to_cost.token()
    }
}

/// One value for eight levels, and one for four.
type ByLevels<S> = Vector<S, 2>;

/// A [`rough_estimate`] over a row of the tables.
pub(super) type Leader<S> = Key<S, { PARTITIONS.ilog2() as usize + 1 }>;

/// The share of a subset's variance that its levels are taken to lose.
const LEVEL_LOSS: f32 = 1.0 / 128.0;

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
    let unit = inverse_scale(scale) * (1.0 / 256.0);
    Flat { texels: Matrix([(u * scale).round(), (v * scale).round()]), to_cost: unit * unit }
}

/// The texels' distances from their mean along `axis`, in 256ths.
#[simd]
fn centred<S: Simd>(block: &Block<S>, sums: Vec4<S>, axis: Vec4<S>) -> Plane<S> {
    let unit = (axis * (256.0 * inverse_length(axis.dot(axis)))).round();
    project(block, unit) - (sums.dot(unit) * 0.0625).round()
}

/// Whether less than a 16,384th of the variance is off the best line.
#[simd]
pub(super) fn is_on_a_line<S: Simd>(flat: &Flat<S>) -> Flag<S> {
    let products = block_moments(&flat.texels).products;
    // In 12 bits each. The products below are then 256 times too small, and the square 65,536.
    let wide = Vector([products[0][0], products[0][1], products[1][1]]);
    let Vector([uu, uv, vv]) =
        (wide * [1.0 / 256.0, 1.0 / 16.0, 1.0]).round().clamp(-4095.0, 4095.0);
    (uu * vv - uv * uv).lt(uu * uu * (256.0 / 16384.0))
}

/// The best four of the first `count` partitions.
#[simd]
pub(super) fn rank<S: Simd>(flat: &Flat<S>, subsets: usize, count: usize) -> [Leader<S>; 4] {
    let whole = block_moments(&flat.texels);
    let mut leaders = [Leader::nothing(flat.token()); 4];
    for row in (first_row(subsets)..).take(count) {
        let (mut rest, mut error) = (whole, flat.splat(0.0));
        for &mask in &subset_masks(TABLES.masks[row])[1..subsets] {
            let own = masked_moments(&flat.texels, mask);
            rest = rest.without(&own);
            error = error + rough_estimate(flat.token(), &own);
        }
        enter(
            &mut leaders,
            Leader::new((error + rough_estimate(flat.token(), &rest)).to_word(), row as u32),
        );
    }
    leaders
}

/// How a subset lies about its best line. Times `unit`, a value is four times a sum of squares.
struct Scatter<S: Simd> {
    spread: Matrix<S, 2>,
    off_line: Float<S>,
    unit: Float<S>,
}

#[inline]
#[simd]
fn scatter<S: Simd>(simd: S, own: &Moments<S, 2>) -> Scatter<S> {
    let wide = own.spread();
    let scale = fitting_scale(diagonal(&wide).highest(), 9);
    let spread = wide.map(|column| (column * scale).round());
    let (uu, uv, vv) = (spread[0][0], spread[0][1], spread[1][1]);
    let (trace, determinant) = ((uu + vv).max(1.0), (uu * vv - uv * uv).max(0.0));
    Scatter {
        spread,
        off_line: small_quotient(2.0 * determinant, trace) * 0.5,
        unit: small_quotient(simd.splat(256.0), own.count) * inverse_scale(scale) * (1.0 / 64.0),
    }
}

/// Four times a subset's squared error, if its levels lose a fixed share of its variance.
#[simd]
fn rough_estimate<S: Simd>(simd: S, own: &Moments<S, 2>) -> Float<S> {
    let Scatter { spread, off_line, unit } = scatter(simd, own);
    ((off_line + diagonal(&spread).sum() * LEVEL_LOSS) * unit).floor()
}

/// The same from where its texels fall between the levels.
#[simd]
pub(super) fn close_estimates<S: Simd>(flat: &Flat<S>, mask: Word<S>) -> ByLevels<S> {
    let members = mask_plane(mask);
    let Scatter { spread, off_line, unit } =
        scatter(flat.token(), &subset_moments(&flat.texels, members));
    let axis = spread[0][0].lt(spread[1][1]).select(spread[1], spread[0]);
    level_errors(flat, members, axis) + (off_line * unit).floor()
}

/// What rounding to levels costs, when they span the subset along `axis`.
#[simd]
fn level_errors<S: Simd>(flat: &Flat<S>, members: Plane<S>, axis: Vector<S, 2>) -> ByLevels<S> {
    // Beyond any texel's place along the axis.
    const FAR: f32 = 65536.0;
    let along = project(&flat.texels, (axis * (inverse_length(axis.dot(axis)) * 32.0)).round());
    let low = (along - members * FAR).lowest() + FAR;
    let range = ((along + members * FAR).highest() - FAR - low).max(1.0);
    let scale = small_quotient(range.splat(SMALL_LIMIT), range) * (256.0 / SMALL_LIMIT);
    // From 0 to 256. Texels of other subsets sit at 0, where they cost nothing.
    let places = ((along - low) * members * scale).round();
    let squares = Vector([squared_misses(places, 7.0), squared_misses(places, 3.0)]);
    // The axis is 32 long.
    let length_squared = shorten(shorten(range) * shorten(range)) * (1.0 / (32.0 * 32.0));
    (squares * length_squared * MISS_WEIGHTS).floor()
}

#[simd]
fn squared_misses<S: Simd>(places: Plane<S>, steps: f32) -> Float<S> {
    let levels = places * (steps / 256.0);
    let misses = levels - levels.round();
    shorten(misses.dot(misses))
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
