//! The single-channel search, in both of BC4's modes.
//!
//! The error of a span is jagged: it dips wherever the levels happen to meet the texels' values,
//! and least squares alone stays in the first dip. So spans on a small grid around the extremes are
//! each tried, refitted and tried again, by the error that a decoder gives after rounding.

use super::endpoints::*;
use super::pack::*;
use crate::Quality;
use crate::common::*;

/// The grid's stride grows by one for each so many code values of the span.
const RANGE_PER_STRIDE: f32 = 24.0;

/// With 5 steps, a texel is left out of the first span if the block's range is this many times its
/// distance from 0 or 255, which have indices of their own.
const RANGE_PER_MARGIN: f32 = 24.0;

/// The side of the grid of spans. `best`'s grid holds `balanced`'s.
fn grid_side(steps: f32, quality: Quality) -> u32 {
    match quality {
        Quality::Best => 6,
        _ if steps == 7.0 => 3,
        _ => 1,
    }
}

/// 0, -1, 1, -2, 2 and so on. The span between the extremes comes first, and so wins ties.
fn zigzag(position: u32) -> f32 {
    ((position >> 1) as i32 ^ -((position & 1) as i32)) as f32
}

/// Each texel's squared error at its level of a span.
#[inline(always)]
fn span_errors<S: Simd>(
    values: Plane<S>,
    span: Span<S>,
    levels: Plane<S>,
    steps: f32,
    top: f32,
) -> Plane<S> {
    let (gain, divisor) = (255.0 * (span.high - span.low), steps * top);
    let offset = 255.0 * steps * span.low + (0.5 * divisor).floor();
    let errors = divided_levels(levels, gain, offset, divisor, 255.0) - values;
    errors * errors
}

/// A span's levels and error, where a texel may take 0 or 255 if that is nearer.
struct SpanTrial<S: Simd> {
    levels: Plane<S>,
    /// 1 for the texels that do.
    extreme: Plane<S>,
    error: Float<S>,
}

/// The levels as [`ChannelFit`] holds them.
#[simd]
fn stored_levels<S: Simd>(values: Plane<S>, trial: &SpanTrial<S>, steps: f32) -> [Word<S>; 2] {
    let on_span = trial.levels + trial.levels.above(steps - 1.0) * (7.0 - steps);
    let off_span = 6.0 - values.below(128.0);
    pack_halves(on_span + (off_span - on_span) * trial.extreme, 3)
}

/// How far each texel is from 0 or 255. With 7 steps those are out of reach.
#[inline(always)]
fn extreme_margins<S: Simd>(values: Plane<S>, steps: f32) -> Plane<S> {
    values.min(255.0 - values) + if steps == 7.0 { 256.0 } else { 0.0 }
}

/// It and its steps are inlined, because calls would copy planes for a quarter of the time.
#[inline(always)]
fn try_span<S: Simd>(values: Plane<S>, span: Span<S>, steps: f32, top: f32) -> SpanTrial<S> {
    let levels = span_levels(values, span, steps, top);
    let errors = span_errors(values, span, levels, steps, top);
    if steps == 7.0 {
        return SpanTrial { levels, extreme: values.splat([0.0; 16]), error: errors.sum() };
    }
    let extreme_errors = extreme_margins(values, steps).map(|margin| margin * margin);
    let error = errors.min(extreme_errors).sum();
    SpanTrial { levels, extreme: extreme_errors.below(errors), error }
}

/// The best span with this many steps.
#[simd]
fn search_mode<S: Simd>(values: Plane<S>, steps: f32, top: f32, side: u32) -> ChannelFit<S> {
    let range = values.highest() - values.lowest();
    let near_extreme =
        (extreme_margins(values, steps) * RANGE_PER_MARGIN).below(range + 1.0) * 255.0;
    let most = (values - near_extreme).highest().max(0.0);
    let least = (values + near_extreme).lowest().min(most);
    let cover = covering_span(least, most, top);
    let stride = small_quotient(most - least, values.splat(RANGE_PER_STRIDE)) + 1.0;

    let (mut best, mut error) = (cover, values.splat(ABOVE_ANY_ERROR));
    for point in 0..side * side {
        let low = (cover.low + zigzag(point % side) * stride).clamp(0.0, top);
        let span = Span { low, high: (cover.high - zigzag(point / side) * stride).clamp(low, top) };
        let trial = try_span(values, span, steps, top);
        (best, error) = (trial.error.lt(error).select(span, best), error.min(trial.error));

        let kept = 1.0 - trial.extreme;
        let span = refit_span(values, kept, trial.levels * kept, span, steps, top);
        let trial = try_span(values, span, steps, top);
        (best, error) = (trial.error.lt(error).select(span, best), error.min(trial.error));
        if error.eq(0.0).all() {
            break;
        }
    }
    let levels = stored_levels(values, &try_span(values, best, steps, top), steps);
    ChannelFit { span: best, steps: values.splat(steps), levels, error }
}

#[simd]
pub(super) fn fit_channel<S: Simd>(
    values: Plane<S>,
    top: f32,
    both_modes: bool,
    quality: Quality,
) -> ChannelFit<S> {
    let seven = search_mode(values, 7.0, top, grid_side(7.0, quality));
    if !both_modes || seven.error.eq(0.0).all() {
        return seven;
    }
    let five = search_mode(values, 5.0, top, grid_side(5.0, quality));
    five.error.lt(seven.error).select(five, seven)
}
