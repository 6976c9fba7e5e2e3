//! The best storable endpoints for fixed levels.
//!
//! Least squares gives real-valued endpoints. Rounding the first one moves every inner level, so
//! the second is aimed to make up for that. Each allowed pair of p-bits is tried.

use super::part::{Part, Traits};
use crate::common::*;

/// How much more alpha's miss counts than a colour's where it must stay 0 or 255, so that alpha
/// decides the p-bits.
const BINARY_ALPHA_WEIGHT: f32 = 64.0;

/// The most that a miss counts for, in sixteenths, so that the weighted sum of squares is exact.
const MISS_LIMIT: f32 = 128.0;

/// A quarter of all 256 values, in sixteenths. Shifted by an endpoint's bits, it is a quarter of a
/// step.
const STRADDLE: u32 = 256 * 16 / 4;

/// One endpoint, rounded.
#[derive(Clone, Copy)]
struct Rounded<S: Simd> {
    code: Vec4<S>,
    /// How far the decoded value is from the wanted one, in sixteenths.
    miss: Vec4<S>,
}

/// The codes of both endpoints, for a part whose texels add up to `sums`. Others have level 0.
#[simd]
pub(super) fn fit_endpoints<S: Simd>(
    block: &Block<S>,
    levels: Plane<S>,
    sums: Vec4<S>,
    traits: Traits<S>,
    part: &Part<S>,
) -> Line<S> {
    let (count, steps) = (part.mask.count_ones().to_float(), part.steps());
    let (total, squares) = (levels.sum(), levels.dot(levels));
    let spread = count * squares - total * total;
    let slope = line_slope(weighted_sums(block, levels) * count - sums * total, spread);
    // From here on, values are in sixteenths.
    let shifted =
        (sums * 16.0 - (slope * (total * 0.0625)).round()).clamp(-SMALL_LIMIT, SMALL_LIMIT);
    let start = small_quotients(shifted, count);
    let end = start + (slope * (steps * 0.0625)).round();
    // How far the end should move against the start's miss.
    let coupling = small_quotient(16.0 * (steps * total - squares), squares.max(1.0));
    // One colour is straddled, since a level between the endpoints can come nearer than they.
    let straddle = spread.eq(0.0).select((STRADDLE >> part.endpoint_bits).to_float(), 0.0);
    let coupling = spread.eq(0.0).select(1.0, coupling.min(16.0) * 0.0625);
    let (start, end) = (start - straddle, end + straddle);

    let mut weights = part.channels;
    weights[A] = weights[A] * traits.binary_alpha.select(BINARY_ALPHA_WEIGHT, 1.0);
    let (has_p_bits, has_two) = (part.p_bits.ne(0), part.p_bits.eq(2));
    // By the p-bit of the start, and of the end.
    let allowed = [[block.splat(true), has_two], [has_two, has_p_bits]];
    let (mut best, mut least) = (Line { start, end }, block.splat(f32::MAX));
    for (start_bit, allowed) in allowed.iter().enumerate().take(1 + usize::from(has_p_bits.any())) {
        let first = round_endpoint(start, part, start_bit as f32);
        let aim = end - (first.miss * coupling).round();
        for (end_bit, &is_allowed) in allowed.iter().enumerate().filter(|(_, flag)| flag.any()) {
            let second = round_endpoint(aim, part, end_bit as f32);
            let cost = (first.miss * first.miss + second.miss * second.miss).dot(weights);
            let is_better = is_allowed & cost.lt(least);
            best = is_better.select(Line { start: first.code, end: second.code }, best);
            least = is_better.select(cost, least);
        }
    }
    best
}

#[simd]
fn round_endpoint<S: Simd>(sixteenths: Vec4<S>, part: &Part<S>, p_bit: f32) -> Rounded<S> {
    let (codes, stride) = (part.codes(), part.stride());
    // Close to (codes - 1) / 255 for each whole code value.
    let scale =
        (codes - 1.0 + codes * (1.0 / 256.0)) * (1.0 / (256.0 * 16.0)) * inverse_scale(stride);
    let stored = (sixteenths.clamp(0.0, 255.0 * 16.0) * scale + (0.5 - 0.5 * p_bit)).floor();
    let code = stored.min(codes * inverse_scale(stride) - 1.0) * stride + p_bit;
    let miss = expand(code, part.endpoint_bits) * 16.0 - sixteenths;
    Rounded { code, miss: miss.clamp(-MISS_LIMIT, MISS_LIMIT) }
}

/// Widens codes to 8 bits by repeating their top bits.
#[simd]
pub(super) fn expand<S: Simd>(code: Vec4<S>, bits: Word<S>) -> Vec4<S> {
    let step = (256 >> bits).to_float();
    (code * (step + step * step * (1.0 / 256.0))).floor()
}
