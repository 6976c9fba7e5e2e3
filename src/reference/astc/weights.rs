//! From a line to weights, and from weights back to a line.
//!
//! Weights count from the middle of the line here, so they run from -32 to 32.

use super::ladder::*;
use super::mode::*;
use super::subset::{Subset, extent, lifted};
use crate::reference::common::*;

/// One plane of weights.
#[derive(Clone, Copy)]
pub(super) struct Weights {
    /// The grid, as positions in the range's sorted values. A smaller grid is at the top left.
    pub levels: Plane,
    /// The weight that the decoder gives each texel.
    pub texels: Plane,
}

/// One row of a plane for three rows of weights, and one column for three columns.
#[inline(always)]
fn grid_row(plane: Plane, grid: u32, row: usize) -> Vec4 {
    if grid == THREE_ROWS {
        Vec4::from_fn(|i| plane[4 * row + i])
    } else {
        Vec4::from_fn(|i| plane[4 * i + row])
    }
}

#[inline(always)]
fn from_grid_rows(rows: [Vec4; 4], grid: u32) -> Plane {
    if grid == THREE_ROWS {
        Plane::from_fn(|i| rows[i / 4][i % 4])
    } else {
        Plane::from_fn(|i| rows[i % 4][i / 4])
    }
}

#[inline(always)]
fn grid_rows(plane: Plane, grid: u32) -> [Vec4; 4] {
    [
        grid_row(plane, grid, 0),
        grid_row(plane, grid, 1),
        grid_row(plane, grid, 2),
        grid_row(plane, grid, 3),
    ]
}

/// The part of a plane that a smaller grid cannot hold, for each of its four lines. The squares add
/// up to 562 times the error.
#[inline(always)]
pub(super) fn grid_misfit(plane: Plane, grid: u32) -> Vec4 {
    let [a, b, c, d] = grid_rows(plane, grid);
    (b - c) * 16.0 + (d - a) * 5.0
}

/// The grid whose infill is nearest to a plane of whole numbers. Its last line is there twice.
#[inline(always)]
fn shrink(plane: Plane, grid: u32) -> Plane {
    let [a, b, c, d] = grid_rows(plane, grid);
    let shift = (grid_misfit(plane, grid) * (9.0 / 1024.0)).round();
    let middle = (((b + c) * 47.0 - (a + d) * 15.0) * (1.0 / 64.0)).round();
    from_grid_rows([a + shift, middle, d - shift, d - shift], grid)
}

/// The decoder's interpolation of a smaller grid.
#[inline(always)]
fn infill(weights: Plane, grid: u32) -> Plane {
    let [a, b, c, _] = grid_rows(weights, grid);
    let inner = b * (11.0 / 16.0) + 0.5;
    let rows = [a, (a * (5.0 / 16.0) + inner).floor(), (c * (5.0 / 16.0) + inner).floor(), c];
    from_grid_rows(rows, grid)
}

/// The weights nearest to `positions`, which are on the mode's grid.
#[inline(always)]
pub(super) fn nearest_weights(positions: Plane, mode: &Mode) -> Weights {
    let ranks = weight_ranks(positions, &mode.weights);
    let lower = (ranks * mode.weights.step).floor() - 32.0;
    let (last, is_upper) = (mode.weights.levels - 1.0, |i| positions[i] > 0.0);
    let levels = Plane::from_fn(|i| if is_upper(i) { last - ranks[i] } else { ranks[i] });
    let grid = Plane::from_fn(|i| if is_upper(i) { -lower[i] } else { lower[i] });
    Weights { levels, texels: if mode.grid == FULL_GRID { grid } else { infill(grid, mode.grid) } }
}

/// Weights that span a subset's values `along` an axis, which are whole numbers.
#[inline(always)]
pub(super) fn spanning_weights(along: Plane, members: Plane, mode: &Mode) -> Plane {
    let along = if mode.grid == FULL_GRID { along } else { shrink(along, mode.grid) };
    let along = lifted(along, members);
    let (low, high) = extent(along);
    let reach = reach(&mode.weights);
    let scale = quotient(reach * 262_144.0, greater(high - low, 16.0)) / 131_072.0;
    nearest_weights((along - low).clamp(0.0, high - low) * scale - reach, mode).texels
}

/// Where the mode's grid falls on a line with whole endpoints.
#[inline(always)]
pub(super) fn grid_positions(block: &Block, line: Line, mode: &Mode) -> Plane {
    let along = positions(block, line, &mode.weights);
    if mode.grid == FULL_GRID {
        return along;
    }
    shrink((along.clamp(-32.0, 32.0) * 64.0).floor(), mode.grid) * (1.0 / 64.0)
}

/// The least-squares line for fixed weights, in sixteenths and not clamped. If the weights are all
/// equal, both ends are the mean.
#[inline(always)]
pub(super) fn ideal_line(block: &Block, subset: &Subset, weights: Plane) -> Line {
    let (weights, count) = (weights * subset.members, subset.count);
    let total = weights.sum();
    let moment = weighted_sums(block, weights) * count - subset.sums * total;
    let slope = line_slope(moment * 2.0, count * weights.dot(weights) - total * total);
    let half_span = slope.clamp(-4080.0, 4080.0);
    let centred = subset.sums * 16.0 - (half_span * (total / 32.0)).round();
    let middle = small_quotients(centred + (count * 0.5).floor(), count);
    Line { start: (middle - half_span) * 0.0625, end: (middle + half_span) * 0.0625 }
}
