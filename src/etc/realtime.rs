//! ETC2 colour for every frame: individual, differential and planar blocks.
//!
//! Steps of grey only change a texel's brightness, so that and a few sums decide everything. Two
//! tables are tried for each half, its base is fitted to the steps that its texels take, and the
//! result is compared with the best plane.

use super::colors::*;
use super::halves::HALVES;
use super::pack::{pack_halves, pack_planar};
use super::planar::*;
use super::words::{place_of, swap_bytes};
use crate::common::*;

const WHITE: f32 = 3.0 * 255.0;

/// One half of a block, with the table that suits it.
#[derive(Clone, Copy)]
struct Half<S: Simd> {
    brightness: Vector<S, 8>,
    sums: Vec3<S>,
    table: Word<S>,
    /// The brightness of the base.
    centre: Float<S>,
    /// Three times the squared error of brightness.
    error: Float<S>,
}

varying!(Half { brightness, sums, table, centre, error });

/// For texels so far from a base that has this much `room` to black or white.
#[inline(always)]
fn step_error<S: Simd>(distances: Vector<S, 8>, table: Word<S>, room: Float<S>) -> Float<S> {
    let (small, large) = modifiers(table);
    let (small, large) = ((3.0 * small).min(room), (3.0 * large).min(room));
    let errors = (distances - 0.5 * (large + small)).abs() - 0.5 * (large - small);
    errors.dot(errors)
}

#[simd]
fn choose_steps<S: Simd>(block: &Block<S, 3>, all: &Plane<S>, texels: &[usize; 8]) -> Half<S> {
    let simd = block.token();
    let brightness = Vector::from_fn(simd, |i| all[texels[i]]);
    let sums =
        Vec3::from_fn(simd, |c| Vector::<S, 8>::from_fn(simd, |i| block[c][texels[i]]).sum());
    // The middle of the range, drawn a quarter of the way to the mean.
    let ends = brightness.highest() + brightness.lowest();
    let centre = (0.03125 * sums.sum() + 0.375 * ends).round();
    let distances = (brightness - centre).abs();
    let table = table_within(distances.highest());
    let room = centre.max(WHITE - centre);
    let (lower, higher) =
        (step_error(distances, table, room), step_error(distances, table + 1, room));
    let table = table + higher.lt(lower).to_word();
    Half { brightness, sums, table, centre, error: lower.min(higher) }
}

/// The error of two halves, less what they gain by having a hue each.
#[simd]
fn split_error<S: Simd>(first: &Half<S>, second: &Half<S>) -> Float<S> {
    let apart = first.sums - second.sums;
    let hues = ((apart - Vector([apart[G], apart[B], apart[R]])) * 0.25).round();
    first.error + second.error - hues.dot(hues)
}

/// For a base of this brightness: the step that each texel takes, as far as white and black allow,
/// and its index.
#[inline(always)]
fn nearest_steps<S: Simd>(half: &Half<S>, base: Float<S>) -> (Vector<S, 8>, [Word<S>; 8]) {
    let (small, large) = modifiers(half.table);
    let ups = Vector([3.0 * small, 3.0 * large]).min(WHITE - base);
    let downs = Vector([-3.0 * small, -3.0 * large]).max(-base);
    let (mut steps, mut indices) = (half.brightness - base, [half.table; 8]);
    for (step, index) in steps.0.iter_mut().zip(&mut indices) {
        let is_large = step.gt(0.5 * ups.sum()) | step.lt(0.5 * downs.sum());
        let (is_down, pair) = (step.lt(0.0), step.lt(0.0).select(downs, ups));
        *step = is_large.select(pair[1], pair[0]);
        *index = is_large.to_word() | is_down.to_word() << 16;
    }
    (steps, indices)
}

/// The least-squares base for the steps that the texels take, in eighths.
#[simd]
fn ideal_base<S: Simd>(half: &Half<S>) -> Vec3<S> {
    (half.sums - (nearest_steps(half, half.centre).0.sum() * THIRD).round()) * 0.125
}

/// The indices of half `index`, and three times its error. That leaves out the texels' squares.
#[simd]
fn index_half<S: Simd>(
    half: &Half<S>,
    base: Vec3<S>,
    (flips, index): (Flag<S>, usize),
) -> (Word<S>, Float<S>) {
    let ((steps, indices), mut bits) = (nearest_steps(half, base.sum()), half.splat(0));
    for (i, own) in indices.into_iter().enumerate() {
        let place = flips.select(place_of(HALVES[1][index][i]), place_of(HALVES[0][index][i]));
        bits = bits | own << place;
    }
    let stepped = steps.dot(steps - (half.brightness - base.sum()) * 2.0);
    (bits, stepped + 3.0 * base.dot(base * 8.0 - half.sums * 2.0))
}

/// What planar corners add to the [`variation`], if nothing is rounded or clamped.
#[simd]
fn planar_excess<S: Simd>(slopes: &Slopes<S>, codes: &Matrix<S, 3>) -> Float<S> {
    let [origin, across, down] = planar_rises(codes);
    let off_mean = origin * 16.0 + (across + down) * 6.0 - slopes.sums;
    let tilts = across * (across * 5.0 - slopes.across) + down * (down * 5.0 - slopes.down);
    ((off_mean * off_mean * 0.0625).floor() + (tilts * 0.25).floor()).sum()
}

#[simd]
pub(super) fn encode_color<S: Simd>(block: &Block<S, 3>) -> [Word<S>; 2] {
    let slopes = slopes_of(block);
    let corners = storable(&planar_codes(&slopes, block.splat([0.0; 3])));
    let planar_error = variation(&slopes) + planar_excess(&slopes, &corners) - slopes.squares;

    let brightness = block[R] + block[G] + block[B];
    let [beside, stacked] = HALVES.each_ref().map(|[first, second]| {
        [choose_steps(block, &brightness, first), choose_steps(block, &brightness, second)]
    });
    let flips = split_error(&stacked[0], &stacked[1]).lt(split_error(&beside[0], &beside[1]));
    let [first, second] = flips.select(stacked, beside);
    let bases = [ideal_base(&first), ideal_base(&second)];
    let is_differential = is_within_delta(bases[0], bases[1]);
    let bits = Precision::new(is_differential);
    let codes = [bits.nearest_codes(bases[0]), bits.nearest_codes(bases[1])];
    let (a, a_error) = index_half(&first, bits.widen(codes[0]), (flips, 0));
    let (b, b_error) = index_half(&second, bits.widen(codes[1]), (flips, 1));
    let halves = [pack_halves(is_differential, codes, [first.table, second.table], flips), a | b];
    let is_planar = is_gentle(&slopes) | (3.0 * planar_error).le(a_error + b_error);
    swap_bytes(is_planar.select(pack_planar(&corners), halves))
}
