//! Four colours in one pass: levels from the principal axis, least-squares endpoints for those
//! levels, and the nearest levels for those endpoints.

use super::endpoints::*;
use super::pack::pack_pairs;
use crate::reference::common::*;

#[inline(always)]
pub(super) fn fit_four_colours(block: &Block) -> ColourFit {
    let levels = first_levels(positions_on_axis(block), 3.0);
    let m = level_moments(block, colour_sums(block), 16.0, levels, 3.0);
    let start = fit_start(&m, 4.0).clamp(0.0, TOP_565);
    // With two adjacent levels, making up for the rounding of `start` can stretch the palette until
    // a gentle gradient falls on one colour of it. Adding to `squares` damps that.
    let spread = 16.0 * m.squares - m.total * m.total;
    let squares = m.squares + f32::from(spread > 0.0 && spread <= 64.0);
    let ends = Line { start, end: fit_end(&LevelMoments { squares, ..m }, start) };
    ColourFit { ends, levels: pack_pairs(palette_levels(block, ends, 3.0)), error: 0.0 }
}
