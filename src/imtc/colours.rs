//! The fine colour of the layouts with simple alpha: RGB888 endpoints and 7 or 15 steps.

use crate::common::*;

/// Levels that spread the texels over the palette. `insets` moves the lowest and the highest texel
/// inwards, in halves of a level.
#[simd]
pub(super) fn spread_levels<S: Simd>(
    along: Plane<S>,
    insets: (f32, f32),
    steps: Float<S>,
) -> Plane<S> {
    // Two bits less keep the terms within what `divided_levels` allows.
    let coarse = (along * 0.25).floor();
    let low = coarse.lowest();
    let range = (coarse.highest() - low).max(1.0);
    let gain = 2.0 * steps - insets.0 - insets.1;
    divided_levels(coarse, gain, (insets.0 + 1.0) * range - gain * low, 2.0 * range, steps)
}

/// The least-squares endpoints for `levels`, and the nearest levels for those endpoints.
#[simd]
pub(super) fn refit_fine<S: Simd>(
    colours: &Block<S, 3>,
    levels: Plane<S>,
    steps: Float<S>,
) -> (Line<S, 3>, Plane<S>) {
    let line = fit_line(colours, channel_sums(colours), levels, steps);
    let ends = line.map(|end| end.round().clamp(0.0, 255.0));
    (ends, nearest_levels(colours, ends, steps))
}
