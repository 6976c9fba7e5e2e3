//! Four colours in one pass: levels from the principal axis, least-squares endpoints for those
//! levels, and the nearest levels for those endpoints.

use super::endpoints::*;
use crate::common::*;

/// The largest spread of two adjacent levels, which is with eight texels on each.
const ADJACENT_SPREAD: f32 = 8.0 * 8.0;

#[simd]
pub(super) fn fit_four_colours<S: Simd>(block: &Block<S, 3>) -> ColourFit<S> {
    let levels = first_levels(positions_on_axis(block), 3.0);
    let m = level_moments(block, channel_sums(block), block.splat(16.0), levels);
    let start = fit_start(&m, 4.0).clamp(0.0, TOP_565);
    // With two adjacent levels, making up for the rounding of `start` can stretch the palette until
    // a gentle gradient falls on one colour of it. Adding to `squares` damps that.
    let spread = 16.0 * m.squares - m.total * m.total;
    let squares = m.squares + (spread.gt(0.0) & spread.le(ADJACENT_SPREAD)).to_float();
    let ends = Line { start, end: fit_end(&LevelMoments { squares, ..m }, start, 3.0) };
    ColourFit { ends, levels: pack_pairs(palette_levels(block, ends, 3.0)), error: m.splat(0.0) }
}
