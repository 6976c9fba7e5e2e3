//! Fitting one line to a part.
//!
//! The principal axis gives the first levels. Least squares for the endpoints then alternates with
//! choosing levels for the quantised endpoints until the true error stops falling.

use super::anneal::{accepts, next_random, nudge, stretch};
use super::endpoints::{expand, fit_endpoints};
use super::part::{Part, Traits};
use crate::common::*;

#[derive(Clone, Copy)]
pub(super) struct Fit<S: Simd> {
    pub error: Float<S>,
    /// The codes of each endpoint, a byte for each channel.
    pub endpoints: [Word<S>; 2],
    /// Four bits for each texel, and zeros outside the part.
    pub levels: [Word<S>; 2],
}

varying!(Fit { error, endpoints, levels });

/// Endpoints and their error.
#[derive(Clone, Copy)]
struct Trial<S: Simd> {
    codes: Line<S>,
    error: Float<S>,
}

varying!(Trial { codes, error });

/// Added for a texel whose alpha of 0 or 255 is not kept. It outweighs any colour error.
const LOST_ALPHA: f32 = 4_194_304.0;

/// How far the first levels reach past each end of a part, in steps.
const OVERHANG: f32 = 1.0 / 8.0;

/// For two, three and four bits of index: short fractions near 64 / steps that round to the
/// specification's weights.
const WEIGHT_STEPS: [f32; 3] = [21.25, 9.125, 4.265_625];

#[simd]
pub(super) fn fit_part<S: Simd>(
    block: &Block<S>,
    traits: Traits<S>,
    part: &Part<S>,
    rounds: u32,
    anneal_steps: u32,
) -> Fit<S> {
    let (members, steps) = (mask_plane(part.mask), part.steps());
    let own = subset_moments(block, members);
    let axis = principal_axis(&keep_channels(&own.spread(), part.channels));

    let codes =
        fit_endpoints(block, first_levels(block, members, axis, steps), own.sums, traits, part);
    let (mut best, mut levels) = measure(block, traits, part, members, codes);
    let (mut current, mut improves) = (Trial { codes, error: best.error }, block.splat(true));
    for _ in 1..rounds {
        let codes = fit_endpoints(block, levels, own.sums, traits, part);
        let fit;
        (fit, levels) = measure(block, traits, part, members, codes);
        improves = improves & fit.error.lt(best.error);
        best = improves.select(fit, best);
        current = improves.select(Trial { codes, error: fit.error }, current);
    }

    let mut random = pack_bytes((own.sums * 0.0625).floor()) ^ part.mask;
    for step in 0..anneal_steps {
        random = next_random(random);
        let codes = if step % 4 == 3 {
            nudge(current.codes, traits, part, random)
        } else {
            let probe = stretch(decode(current.codes, part), part, random);
            let levels = nearest_levels(block, probe, steps) * members;
            fit_endpoints(block, levels, own.sums, traits, part)
        };
        let (fit, _) = measure(block, traits, part, members, codes);
        best = fit.error.lt(best.error).select(fit, best);
        let rise = fit.error - current.error;
        let moves = accepts(rise, best.error, anneal_steps - step, anneal_steps, random);
        current = moves.select(Trial { codes, error: fit.error }, current);
    }
    put_anchor_low(best, part, members)
}

/// Levels that span the part along `axis`, and the [`OVERHANG`].
#[simd]
fn first_levels<S: Simd>(
    block: &Block<S>,
    members: Plane<S>,
    axis: Vec4<S>,
    steps: Float<S>,
) -> Plane<S> {
    // Beyond any texel's place along an axis.
    const FAR: f32 = 262_144.0;
    let along = project(block, axis);
    let low = (along - members * FAR).lowest() + FAR;
    let high = (along + members * FAR).highest() - FAR;
    let scale = levels_per_unit(steps + 2.0 * OVERHANG, high - low);
    ((along - low) * members * scale + (0.5 - OVERHANG)).floor()
}

/// The endpoints' 8-bit values, and zeros in the channels that the part leaves out.
#[simd]
fn decode<S: Simd>(codes: Line<S>, part: &Part<S>) -> Line<S> {
    codes.map(|code| expand(code, part.endpoint_bits) * part.channels)
}

/// The nearest levels for `codes`, and their squared error exactly as a decoder will make it.
#[simd]
fn measure<S: Simd>(
    block: &Block<S>,
    traits: Traits<S>,
    part: &Part<S>,
    members: Plane<S>,
    codes: Line<S>,
) -> (Fit<S>, Plane<S>) {
    let line = decode(codes, part);
    let levels = nearest_levels(block, line, part.steps()) * members;
    let weight_step = block.splat(WEIGHT_STEPS).pick(part.index_bits - 2);
    let weights = (levels * weight_step + 0.5).floor();
    let (base, slope) = (line.start + 0.5, (line.end - line.start) * (1.0 / 64.0));
    let errors = Vec4::from_fn(block.token(), |channel| {
        let misses = (weights * slope[channel] + base[channel]).floor() - block[channel];
        (misses * misses).dot(members) * part.channels[channel]
    });
    let alpha_error = (traits.binary_alpha & errors[A].gt(0.0)).select(LOST_ALPHA, errors[A]);
    let fit = Fit {
        error: errors[R] + errors[G] + errors[B] + alpha_error,
        endpoints: [pack_bytes(codes.start), pack_bytes(codes.end)],
        levels: pack_halves(levels, 4),
    };
    (fit, levels)
}

/// Turns the line round if the anchor's level is in its upper half.
#[simd]
fn put_anchor_low<S: Simd>(fit: Fit<S>, part: &Part<S>, members: Plane<S>) -> Fit<S> {
    let top_bit = 4 * (part.anchor & 7) + part.index_bits - 1;
    let is_high = part.anchor.lt(8).select(fit.levels[0], fit.levels[1]).has(1 << top_bit);
    let highest = pack_halves(members * part.steps(), 4);
    let levels = [fit.levels[0] ^ highest[0], fit.levels[1] ^ highest[1]];
    is_high.select(Fit { endpoints: [fit.endpoints[1], fit.endpoints[0]], levels, ..fit }, fit)
}
