//! One channel in one pass: levels between the extremes, then least-squares endpoints for them.

use super::endpoints::*;
use super::pack::*;
use crate::reference::common::*;

#[inline(always)]
pub(super) fn fit_channel(values: Plane, top: f32) -> ChannelFit {
    let cover = covering_span(values.lowest(), values.highest(), top);
    let levels = span_levels(values, cover, 7.0, top);
    let span = refit_span(values, Plane::splat(1.0), levels, cover, 7.0, top);
    ChannelFit { span, steps: 7.0, levels: pack_triples(levels), error: 0.0 }
}
