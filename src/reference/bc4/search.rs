//! The single-channel search, in both of BC4's modes.
//!
//! The error of a span is jagged: it dips wherever the levels happen to meet the texels' values,
//! and least squares alone stays in the first dip. So spans on a small grid around the extremes are
//! each tried, refitted and tried again, by the error that a decoder gives after rounding.

use super::endpoints::*;
use super::pack::*;
use crate::Quality;
use crate::reference::common::*;

/// The side of the grid of spans. `best`'s grid holds `balanced`'s.
#[inline(always)]
fn grid_side(steps: f32, quality: Quality) -> u32 {
    match quality {
        Quality::Best => 6,
        _ if steps == 7.0 => 3,
        _ => 1,
    }
}

/// 0, -1, 1, -2, 2 and so on. The span between the extremes comes first, and so wins ties.
#[inline(always)]
fn zigzag(position: u32) -> f32 {
    ((position >> 1) as i32 ^ -((position & 1) as i32)) as f32
}

/// Each texel's squared error at its level of a span.
#[inline(always)]
fn span_errors(values: Plane, span: Span, levels: Plane, steps: f32, top: f32) -> Plane {
    let (gain, divisor) = (255.0 * (span.high - span.low), steps * top);
    let offset = 255.0 * steps * span.low + (0.5 * divisor).floor();
    let errors = divided_levels(levels, gain, offset, divisor, 255.0) - values;
    errors * errors
}

/// The levels as [`ChannelFit`] holds them. Texels that are 1 in `extreme` take 0 or 255.
#[inline(always)]
fn stored_levels(values: Plane, levels: Plane, extreme: Plane, steps: f32) -> [u32; 2] {
    let on_span = levels + Plane::splat(steps - 1.0).below(levels) * (7.0 - steps);
    let off_span = -values.below(128.0) + 6.0;
    pack_triples(on_span + (off_span - on_span) * extreme)
}

/// How far each texel is from 0 or 255. With 7 steps those are out of reach.
#[inline(always)]
fn extreme_margins(values: Plane, steps: f32) -> Plane {
    values.min(-values + 255.0) + if steps == 7.0 { 256.0 } else { 0.0 }
}

/// A span's levels and error, where a texel may take 0 or 255 if that is nearer.
struct SpanTrial {
    levels: Plane,
    extreme: Plane,
    error: f32,
}

#[inline(always)]
fn try_span(values: Plane, span: Span, steps: f32, top: f32) -> SpanTrial {
    let levels = span_levels(values, span, steps, top);
    let errors = span_errors(values, span, levels, steps, top);
    let margins = extreme_margins(values, steps);
    let extreme_errors = margins * margins;
    SpanTrial {
        levels,
        extreme: extreme_errors.below(errors),
        error: errors.min(extreme_errors).sum(),
    }
}

#[inline(never)]
pub(super) fn fit_channel(
    values: Plane,
    top: f32,
    both_modes: bool,
    quality: Quality,
) -> ChannelFit {
    vectorised(
        #[inline(always)]
        || search_spans(values, top, both_modes, quality),
    )
}

#[inline(always)]
fn search_spans(values: Plane, top: f32, both_modes: bool, quality: Quality) -> ChannelFit {
    let mut best =
        ChannelFit { span: Span { low: 0.0, high: 0.0 }, steps: 7.0, levels: [0; 2], error: 1e9 };
    let range = values.highest() - values.lowest();
    for mode in 0..1 + u32::from(both_modes) {
        let steps = if mode == 0 { 7.0 } else { 5.0 };
        let near_extreme = (extreme_margins(values, steps) * 24.0).below(range + 1.0) * 255.0;
        let most = greater((values - near_extreme).highest(), 0.0);
        let least = lesser((values + near_extreme).lowest(), most);
        let cover = covering_span(least, most, top);
        let stride = small_quotient(most - least, 24.0) + 1.0;

        let side = grid_side(steps, quality);
        for point in 0..side * side {
            if best.error == 0.0 {
                break;
            }
            let low = lesser(greater(cover.low + zigzag(point % side) * stride, 0.0), top);
            let high = lesser(greater(cover.high - zigzag(point / side) * stride, low), top);
            let span = Span { low, high };
            let trial = try_span(values, span, steps, top);
            if trial.error < best.error {
                best = ChannelFit { span, steps, error: trial.error, ..best };
            }
            let kept = -trial.extreme + 1.0;
            let refitted = refit_span(values, kept, trial.levels * kept, span, steps, top);
            let error = try_span(values, refitted, steps, top).error;
            if error < best.error {
                best = ChannelFit { span: refitted, steps, error, ..best };
            }
        }
    }
    let winner = try_span(values, best.span, best.steps, top);
    ChannelFit { levels: stored_levels(values, winner.levels, winner.extreme, best.steps), ..best }
}
