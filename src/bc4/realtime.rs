//! One channel in one pass: levels between the extremes, then least-squares endpoints for them.

use super::endpoints::*;
use super::pack::*;
use crate::common::*;

#[simd]
pub(super) fn fit_channel<S: Simd>(values: Plane<S>, top: f32) -> ChannelFit<S> {
    let cover = covering_span(values.lowest(), values.highest(), top);
    let levels = span_levels(values, cover, 7.0, top);
    ChannelFit {
        span: refit_span(values, values.splat(ALL_TEXELS), levels, cover, 7.0, top),
        steps: values.splat(7.0),
        levels: pack_halves(levels, 3),
        error: values.splat(0.0),
    }
}
