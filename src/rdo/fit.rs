//! Endpoints for given levels, levels for given endpoints, and the error of both.
//!
//! For fixed levels the error is a quadratic in the endpoints. So once a tail's few sums are known,
//! endpoints are fitted to it and measured without going over the texels again.

use super::scheme::*;
use crate::common::*;

/// Errors are in 64ths of a squared code value.
const ERROR_SHIFT: u32 = 6;

/// The error of what may not be chosen. A few of them still add up within a word.
pub(super) const FORBIDDEN: u32 = 1 << 29;

/// The steepest line that is fitted, in 256ths of a code value for each unit of weight.
const STEEPEST: f32 = 1040.0;

/// A block to be coded.
pub(super) struct Target<S: Simd, const C: usize> {
    pub texels: Block<S, C>,
    /// Whether the last channel is alpha or a mask of only 0 and 255, which must stay exact.
    pub is_cut_out: Flag<S>,
    pub is_signed: bool,
}

impl<S: Simd, const C: usize> ExtractToken for Target<S, C> {
    type S = S;

    #[inline(always)]
    fn token(&self) -> S {
        self.texels.token()
    }
}

/// Sums over the texels of a part.
pub(super) struct TexelSums<S: Simd, const C: usize> {
    count: Float<S>,
    values: Vector<S, C>,
    squares: Vector<S, C>,
}

/// Sums over the weights that their levels stand for.
pub(super) struct WeightSums<S: Simd, const C: usize> {
    total: Float<S>,
    squares: Float<S>,
    /// Of the weights and the texels.
    products: Vector<S, C>,
}

#[inline]
#[simd]
pub(super) fn level_plane<S: Simd>(simd: S, levels: [Word<S>; 2]) -> Plane<S> {
    Plane::from_fn(simd, |texel| level_of(levels, texel as u32).to_float())
}

#[inline]
#[simd]
pub(super) fn texel_sums<S: Simd, const C: usize>(
    target: &Target<S, C>,
    part: &Part<S, C>,
) -> TexelSums<S, C> {
    let members = mask_plane(part.mask);
    let own = target.texels.map(|plane| plane * members);
    TexelSums {
        count: part.mask.count_ones().to_float(),
        values: channel_sums(&own),
        squares: Vector::from_fn(target.token(), |channel| own[channel].dot(own[channel])),
    }
}

/// The levels of other parts' texels must be 0.
#[inline]
#[simd]
pub(super) fn weight_sums<S: Simd, const C: usize, K: Scheme<C>>(
    target: &Target<S, C>,
    part: &Part<S, C>,
    levels: Plane<S>,
) -> WeightSums<S, C> {
    let step = small_quotient(target.splat(64.0 * K::FULL_WEIGHT as f32), part.steps) * 0.015625;
    let weights = levels.map(|level| (level * step + 0.5).floor());
    WeightSums {
        total: weights.sum(),
        squares: weights.dot(weights),
        products: weighted_sums(&target.texels, weights),
    }
}

/// What an endpoint of a signed format stands for beyond its number, in units of weight: 254 is
/// worth a source value of 255.
#[inline(always)]
fn signed_lift<S: Simd>(start: Word<S>, end: Word<S>, is_signed: bool) -> Word<S> {
    if is_signed { (start + end) >> 3 } else { start.splat(0) }
}

/// The squared error of a part before the decoder rounds, and more for a shift of its mean. The
/// terms wrap around, but their sum fits a word.
#[inline]
#[simd]
pub(super) fn error_of<S: Simd, const C: usize, K: Scheme<C>>(
    target: &Target<S, C>,
    part: &Part<S, C>,
    texels: &TexelSums<S, C>,
    weights: &WeightSums<S, C>,
    ends: [Word<S>; 2],
) -> Word<S> {
    let (count, total) = (texels.count.to_word(), weights.total.to_word());
    let (full, mut error) = (K::FULL_WEIGHT, target.splat(0));
    for channel in 0..C {
        let shift = 8 * channel as u32;
        let (start, end) = (ends[0] >> shift & 255, ends[1] >> shift & 255);
        let (base, span) = (start * full + signed_lift(start, end, target.is_signed), end - start);
        let values = texels.values[channel].to_word() * full;
        let rest = values - base * count;
        let along = weights.products[channel].to_word() * full - base * total;
        let squares = texels.squares[channel].to_word() * (full * full) - base * (values + rest)
            + span * (span * weights.squares.to_word() - (along << 1));
        // Its square is the share of the error that the shift of a whole block's mean makes.
        let drift = (rest - span * total).signed_shr(5);
        let mut own = (squares >> ERROR_SHIFT) + drift * drift * K::TUNING.drift_weight;
        if channel == C - 1 {
            own = (target.is_cut_out & squares.ne(0)).select(FORBIDDEN, own);
        }
        error = error + part.channels[channel].gt(0.0).select(own, 0);
    }
    error.min(FORBIDDEN)
}

/// The nearest endpoint to `quarters` of a code value, with the parity of `like`, as it decodes.
#[inline]
#[simd]
fn quantise<S: Simd, const C: usize>(
    quarters: Vector<S, C>,
    part: &Part<S, C>,
    like: Word<S>,
    is_signed: bool,
) -> Vector<S, C> {
    let stride = part.has_parity.select(2.0, 1.0);
    Vector::from_fn(like.token(), |channel| {
        let bits = part.bits[channel].to_word();
        let count = (1 << bits).to_float();
        let top = count - if is_signed { 2.0 } else { 1.0 };
        let parity =
            (like >> (8 * channel as u32 + 8 - bits) & part.has_parity.to_word()).to_float();
        // 257 / 65536 stands for 1 / 255.
        let place = (quarters[channel].clamp(0.0, 1020.0) * top * 0.25).floor() * (257.0 / 65536.0);
        let index =
            (((place * 16.0).floor() * 0.0625 - parity) * inverse_scale(stride) + 0.5).floor();
        let code = (index * stride).clamp(0.0, count - stride) + parity;
        let unit = inverse_scale(count);
        (code * (256.0 * unit * (1.0 + unit))).floor() * part.channels[channel]
    })
}

/// The least-squares endpoints, with the parities of `like`. The start is rounded first, and the
/// end makes up for that.
#[simd]
pub(super) fn refit<S: Simd, const C: usize, K: Scheme<C>>(
    target: &Target<S, C>,
    part: &Part<S, C>,
    texels: &TexelSums<S, C>,
    weights: &WeightSums<S, C>,
    like: [Word<S>; 2],
) -> [Word<S>; 2] {
    let spread = texels.count * weights.squares - weights.total * weights.total;
    let moment = weights.products * texels.count - texels.values * weights.total;
    let slope = line_slope(moment, spread).clamp(-STEEPEST, STEEPEST);
    let total = texels.values * 4.0 - (slope * (weights.total * 0.015625)).round();
    let quarters = small_quotients(total, texels.count.max(1.0));
    let start = quantise(quarters, part, like[0], target.is_signed);

    let first = if target.is_signed { start + (start * 0.015625).round() * 0.25 } else { start };
    let rest = (weights.products - first * weights.total).round();
    let span = line_slope(rest, weights.squares).clamp(-STEEPEST, STEEPEST);
    let quarters = first * 4.0 + (span * (K::FULL_WEIGHT as f32 / 64.0)).round();
    let end = quantise(quarters, part, like[1], target.is_signed);
    let alpha = part.is_opaque.select(OPAQUE, 0);
    [pack_bytes(start) | alpha, pack_bytes(end) | alpha]
}

/// The nearest levels between `ends` that the part can store.
#[simd]
pub(super) fn levels_between<S: Simd, const C: usize>(
    target: &Target<S, C>,
    part: &Part<S, C>,
    ends: [Word<S>; 2],
) -> Plane<S> {
    let line = Line { start: split_bytes(ends[0]), end: split_bytes(ends[1]) };
    let is_flat = ends[0].eq(ends[1]);
    let levels = nearest_levels(&target.texels, line, part.steps);
    let most = mask_plane(part.anchor) * (-0.5 * (part.steps + 1.0)) + part.steps;
    levels.min(most) * mask_plane(is_flat.select(0, part.mask))
}
