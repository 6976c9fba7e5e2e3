//! The weights of one plane, for the lines as they stand.

use super::columns::*;
use super::context::Search;
use super::grid::Grid;
use crate::astc::ladder::Ladder;
use crate::astc::tables::footprint::MOST_COLUMNS;
use crate::common::*;

/// Neighbouring weights share texels, so each makes up for this much of the rounding of the one to
/// its left and the one above.
const CARRIED_SHARE: f32 = 0.1875;

const LEVEL: BitField = BitField::lowest(5);

/// The places of the weights among their range's sorted values. A word has three columns of a row,
/// in both planes.
#[derive(Clone, Copy)]
pub(super) struct Levels<S: Simd>([[Word<S>; MOST_COLUMNS.div_ceil(3)]; MOST_SIDE]);

impl<S: Simd> Levels<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self([[simd.splat(0); _]; _])
    }

    #[inline(always)]
    fn field(x: usize, plane: usize) -> BitField {
        LEVEL.nth((x % 3 * 2 + plane) as u32)
    }

    pub fn of_lane(&self, lane: usize, (x, y): (usize, usize), plane: usize) -> u32 {
        Self::field(x, plane).read(self.0[y][x / 3].lane(lane))
    }
}

impl<S: Simd> Varying for Levels<S> {
    type S = S;

    #[inline(always)]
    fn blend(flag: Flag<S>, if_true: &Self, if_false: &Self) -> Self {
        Self(Varying::blend(flag, &if_true.0, &if_false.0))
    }
}

/// Rounds a grid of this size to the `ladder`, and adds it to `levels` as their `plane`.
#[simd]
pub(super) fn round_weights<S: Simd>(
    columns: &Columns<S>,
    search: &Search<'_, S>,
    [width, height]: [Word<S>; 2],
    ladder: &Ladder<S>,
    (levels, plane): (&mut Levels<S>, usize),
) -> Grid<S> {
    let (footprint, side) = (search.texels.footprint, search.texels.side());
    let from_left = width.eq(side as u32).select(0.0, CARRIED_SHARE);
    let from_above = height.eq(side as u32).select(0.0, CARRIED_SHARE);
    let mut grid = Grid::new(footprint, width, height);
    let mut above = width.splat([0.0; MOST_COLUMNS]);
    for y in (0..side).take_while(|&y| height.gt(y as u32).any()) {
        let ideal = ideal_row(columns, (y, height), side, &search.tables.shares);
        let mut left = width.splat(0.0);
        for x in 0..footprint.columns() {
            let place = ideal[x] + (from_left * left).round();
            let wanted = place + (from_above * above[x]).round();
            let (rank, lower) =
                ladder.nearest_weight((32.0 - wanted.abs() * (1.0 / PLACES)).max(0.0));
            let weight = wanted.gt(0.0).select(64.0 - lower, lower);
            let reached = (weight - 32.0) * PLACES;
            (left, above[x]) = (ideal[x] - reached, place - reached);

            let level = wanted.gt(0.0).select(ladder.levels - 1.0 - rank, rank);
            let word = &mut levels.0[y][x / 3];
            *word = *word | Levels::<S>::field(x, plane).pack(level.to_word());
            grid.set(x, y, weight.to_word());
        }
    }
    grid
}
