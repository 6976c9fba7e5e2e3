//! From a line to weights, and from weights back to a line.
//!
//! Weights count from the middle of the line here, so they run from -32 to 32.

use super::ladder::*;
use super::mode::*;
use super::subset::{Subset, extent, lifted};
use crate::common::*;

/// On a smaller grid, an inner texel takes this much of the outer weight beside it, and the rest of
/// the middle one.
const OUTER_SHARE: f32 = 5.0 / 16.0;

/// How far least squares moves the outer weights for each unit of [`grid_misfit`]: near 5 / 562.
const MISFIT_SHIFT: f32 = 9.0 / 1024.0;

/// What least squares gives the middle weight of each inner and each outer texel: near 8 / 11 and
/// -5 / 22, and half a whole together.
const MIDDLE_OF_INNER: f32 = 47.0 / 64.0;
const MIDDLE_OF_OUTER: f32 = -15.0 / 64.0;

/// The rows of a plane for three rows of weights, and its columns for three columns.
#[simd]
fn grid_rows<S: Simd>(plane: Plane<S>, grid: Word<S>) -> [Vec4<S>; 4] {
    let rows = transposed_if(plane, grid.ne(THREE_ROWS));
    [texel_row(&rows, 0), texel_row(&rows, 1), texel_row(&rows, 2), texel_row(&rows, 3)]
}

/// The inverse of [`grid_rows`], or `full` for the full grid.
#[simd]
fn from_grid_rows<S: Simd>(full: Plane<S>, rows: [Vec4<S>; 4], grid: Word<S>) -> Plane<S> {
    let plane = Plane::from_fn(grid.token(), |i| rows[i / 4][i % 4]);
    grid.eq(FULL_GRID).select(full, transposed_if(plane, grid.ne(THREE_ROWS)))
}

#[simd]
fn transposed_if<S: Simd>(plane: Plane<S>, transposes: Flag<S>) -> Plane<S> {
    Plane::from_fn(plane.token(), |i| transposes.select(plane[i % 4 * 4 + i / 4], plane[i]))
}

/// The part of a plane that a smaller grid cannot hold, for each of its four lines. The squares add
/// up to 2 (16² + 5²) = 562 times the error.
#[simd]
pub(super) fn grid_misfit<S: Simd>(plane: Plane<S>, grid: Word<S>) -> Vec4<S> {
    let [a, b, c, d] = grid_rows(plane, grid);
    (b - c) * 16.0 + (d - a) * (16.0 * OUTER_SHARE)
}

/// The grid whose infill is nearest to a plane of whole numbers. A smaller grid's last line is
/// there twice.
#[simd]
fn shrink<S: Simd>(plane: Plane<S>, grid: Word<S>) -> Plane<S> {
    let [a, b, c, d] = grid_rows(plane, grid);
    let shift = (grid_misfit(plane, grid) * MISFIT_SHIFT).round();
    let middle = ((b + c) * MIDDLE_OF_INNER + (a + d) * MIDDLE_OF_OUTER).round();
    from_grid_rows(plane, [a + shift, middle, d - shift, d - shift], grid)
}

/// The decoder's interpolation of a grid.
#[simd]
fn infill<S: Simd>(weights: Plane<S>, grid: Word<S>) -> Plane<S> {
    let [a, b, c, _] = grid_rows(weights, grid);
    let inner = b * (1.0 - OUTER_SHARE) + 0.5;
    let rows = [a, (a * OUTER_SHARE + inner).floor(), (c * OUTER_SHARE + inner).floor(), c];
    from_grid_rows(weights, rows, grid)
}

/// The weight that a decoder gives each texel, for the grid nearest to `positions`.
#[simd]
pub(super) fn nearest_weights<S: Simd>(positions: Plane<S>, mode: &Mode<S>) -> Plane<S> {
    let grid = positions.map(|position| {
        let lower = (weight_rank(position, &mode.weights) * mode.weights.step).floor() - 32.0;
        position.gt(0.0).select(-lower, lower)
    });
    if mode.grid.eq(FULL_GRID).all() { grid } else { infill(grid, mode.grid) }
}

/// Weights that span a subset's values `along` an axis, which are whole numbers. They leave `spare`
/// levels unused at the low and the high end.
#[simd]
pub(super) fn spanning_weights<S: Simd>(
    mut along: Plane<S>,
    members: Plane<S>,
    mode: &Mode<S>,
    spare: [f32; 2],
) -> Plane<S> {
    if mode.grid.ne(FULL_GRID).any() {
        along = shrink(along, mode.grid);
    }
    let along = lifted(along, members);
    let ((low, high), reach) = (extent(along), mode.weights.reach);
    // The scale has 17 binary places.
    const ONE: f32 = (1 << 17) as f32;
    let steps = 2.0 * reach - (spare[0] + spare[1]);
    let scale = quotient(steps * ONE, (high - low).max(LEAST_RANGE)) * (1.0 / ONE);
    nearest_weights((along - low).clamp(0.0, high - low) * scale - (reach - spare[0]), mode)
}

/// Where the mode's grid falls on a line with whole endpoints. A smaller grid is at the top left.
#[simd]
pub(super) fn grid_positions<S: Simd, const C: usize>(
    block: &Block<S, C>,
    line: Line<S, C>,
    mode: &Mode<S>,
) -> Plane<S> {
    let along = positions(block, line, &mode.weights);
    if mode.grid.eq(FULL_GRID).all() {
        return along;
    }
    let shrunk = shrink((along.clamp(-32.0, 32.0) * 64.0).floor(), mode.grid) * (1.0 / 64.0);
    mode.grid.eq(FULL_GRID).select(along, shrunk)
}

/// The least-squares line for fixed weights, in sixteenths and not clamped. If the weights are all
/// equal, both ends are the mean.
#[simd]
pub(super) fn ideal_line<S: Simd, const C: usize>(
    block: &Block<S, C>,
    subset: &Subset<S, C>,
    weights: Plane<S>,
) -> Line<S, C> {
    let (weights, count) = (weights * subset.members, subset.count);
    let total = weights.sum();
    let moment = weighted_sums(block, weights) * count - subset.sums * total;
    let slope = line_slope(moment * 2.0, count * weights.dot(weights) - total * total);
    let half_span = slope.clamp(-255.0 * 16.0, 255.0 * 16.0);
    let centred = subset.sums * 16.0 - (half_span * (total * (1.0 / 32.0))).round();
    let middle = small_quotients(centred + (count * 0.5).floor(), count);
    Line { start: (middle - half_span) * 0.0625, end: (middle + half_span) * 0.0625 }
}
