//! Fitting a grid of weights to the texels' places along their lines.
//!
//! Infill is nearly a product of one matrix for rows and one for columns, so least squares is their
//! two pseudo-inverses in turn.

use super::lines::*;
use super::totals::{Strip, Texels};
use crate::astc::tables::footprint::MOST_COLUMNS;
use crate::astc::tables::infill::{SHARE, SHARE_PARTS, Shares};
use crate::common::*;

/// Places count from the middle of a line, with this many to a weight.
pub(super) const PLACES: f32 = 16.0;

/// A value for each column of weights.
pub(super) type GridRow<S> = Vector<S, MOST_COLUMNS>;

/// For each column of weights, what it should be at each row of texels.
pub(super) type Columns<S> = Matrix<S, MOST_COLUMNS, MOST_SIDE>;

/// Reads places on a line with whole endpoints, in the channels that are `kept`.
#[simd]
pub(super) fn place_ruler<S: Simd>(line: Line<S>, kept: Vec4<S>) -> Ruler<S> {
    let span = (line.end - line.start) * kept;
    let axis = step_axis(span * ratio(span.splat(64.0 * PLACES), span.dot(span).max(1.0)));
    Ruler { axis, bias: -0.5 * (line.start + line.end).dot(axis) }
}

/// Row or column `at` of the pseudo-inverse for so many `weights`, of which `count` shares are read.
#[inline]
#[simd]
fn load_shares<S: Simd>(weights: Word<S>, at: usize, table: &[[u32; 4]], count: usize) -> Strip<S> {
    let entry = (weights - 2) * MOST_SIDE as u32 + at as u32;
    let mut shares = weights.splat([0.0; MOST_SIDE]);
    for (index, three) in shares.0.chunks_exact_mut(3).take(count.div_ceil(3)).enumerate() {
        let word = entry.look_up(|entry| table[entry][index]);
        for (i, share) in (0..).zip(three) {
            let at_top = word << (u32::BITS - SHARE.nth(i).end());
            *share = at_top.signed_shr(u32::BITS - SHARE.end()).inexact_to_float();
        }
    }
    shares * (1.0 / SHARE_PARTS)
}

#[simd]
pub(super) fn fit_columns<S: Simd>(
    texels: &Texels<'_, S>,
    waves: &Waves<S>,
    rulers: &[Ruler<S>],
    width: Word<S>,
    shares: &Shares,
) -> Columns<S> {
    let (side, count) = (texels.side(), texels.footprint.columns());
    let mut columns = [width.splat([0.0; MOST_SIDE]); MOST_COLUMNS];
    for x in 0..side {
        let shares = load_shares(width, x, &shares.of_texels, count);
        for y in 0..side {
            let place = position(texels.at(x, y), rulers, waves.members(x, y));
            let place = place.clamp(-32.0 * PLACES, 32.0 * PLACES);
            // Twelve products of ten bits and ten are exact.
            for (i, column) in columns[..count].iter_mut().enumerate() {
                column[y] = shares[i].inexact_mul_add(place, column[y]);
            }
        }
    }
    Matrix(columns).map(|column| column.round())
}

/// The best places for one `row` of a grid of this `height`, and zeros for a row that it lacks.
#[simd]
pub(super) fn ideal_row<S: Simd>(
    columns: &Columns<S>,
    (row, height): (usize, Word<S>),
    side: usize,
    shares: &Shares,
) -> GridRow<S> {
    let shares = load_shares(height, row, &shares.of_weights, side);
    GridRow::from_fn(height.token(), |i| shares.dot(columns[i]).round())
}
