//! The fine colour of the layouts with simple alpha: RGB888 endpoints and 7 or 15 steps.

use crate::reference::bc1::endpoints::colour_sums;
use crate::reference::common::*;

/// Levels that spread the texels over the palette. `insets` moves the lowest and the highest texel
/// inwards, in halves of a level.
#[inline(always)]
pub(super) fn spread_levels(along: Plane, insets: (f32, f32), steps: f32) -> Plane {
    let coarse = (along * 0.25).floor();
    let low = coarse.lowest();
    let range = greater(coarse.highest() - low, 1.0);
    let gain = 2.0 * steps - insets.0 - insets.1;
    divided_levels(coarse, gain, (insets.0 + 1.0) * range - gain * low, 2.0 * range, steps)
}

/// The least-squares endpoints for `levels`, and the nearest levels for those endpoints.
#[inline(always)]
pub(super) fn refit_fine(block: &Block, levels: Plane, steps: f32) -> (Line, Plane) {
    let colours = Block { a: Plane::ZERO, ..*block };
    let line = fit_line(&colours, colour_sums(block), levels, steps);
    let (start, end) = (line.start.round().clamp(0.0, 255.0), line.end.round().clamp(0.0, 255.0));
    let ends = Line { start, end };
    (ends, nearest_levels(&colours, ends, steps))
}
