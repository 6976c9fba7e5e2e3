//! Fitting one line to some texels in some channels. Every mode is one to three such parts.
//!
//! The principal axis gives the first levels. Least squares for the endpoints then alternates with
//! choosing levels for the quantised endpoints until the true error stops falling.

use super::anneal::{accepts, next_random, nudge, stretch};
use super::endpoints::{Tally, expand, fit_endpoints};
use super::moments::keep_channels;
use crate::reference::common::*;

/// What a block must keep exactly.
#[derive(Clone, Copy)]
pub(super) struct Traits {
    pub binary_alpha: bool,
    pub grey: bool,
}

pub(super) struct Part {
    /// A bit for each of its texels.
    pub mask: u32,
    /// The texel whose level is stored without its top bit.
    pub anchor: u32,
    /// 1 for each of its channels.
    pub channels: Vec4,
    /// With the p-bit, if there is one.
    pub endpoint_bits: u32,
    pub p_bits: u32,
    pub index_bits: u32,
}

impl Part {
    /// The highest level.
    #[inline(always)]
    pub fn steps(&self) -> f32 {
        ((1 << self.index_bits) - 1) as f32
    }
}

#[derive(Clone, Copy)]
pub(super) struct Fit {
    /// The codes of each endpoint, a byte for each channel.
    pub endpoints: [u32; 2],
    /// Four bits for each texel, and zeros outside the part.
    pub levels: [u32; 2],
    pub error: f32,
}

/// Added for a texel whose alpha of 0 or 255 is not kept. It outweighs any colour error.
const LOST_ALPHA: f32 = 4_194_304.0;

#[inline(always)]
pub(super) fn fit_part(
    block: &Block,
    traits: Traits,
    part: &Part,
    rounds: u32,
    anneal_steps: u32,
) -> Fit {
    let members = mask_plane(part.mask);
    let count = part.mask.count_ones() as f32;
    let own = Block {
        r: block.r * members,
        g: block.g * members,
        b: block.b * members,
        a: block.a * members,
    };
    let sums = channel_sums(&own);
    let axis = principal_axis(&keep_channels(&subset_covariance(&own, sums, count), part.channels));
    let mut tally = Tally::new(block, first_levels(block, members, axis, part.steps()));

    let mut best = Fit { endpoints: [0; 2], levels: [0; 2], error: 4.0 * LOST_ALPHA };
    let (mut current, mut current_error) =
        (Line { start: Vec4::ZERO, end: Vec4::ZERO }, best.error);
    let mut random = pack_bytes((sums * 0.0625).floor()) ^ part.mask;
    let mut step = 0;
    while step < rounds + anneal_steps && best.error > 0.0 {
        let annealing = step >= rounds;
        if annealing {
            random = next_random(random);
            let probe = stretch(decode(current, part), part, random);
            tally = Tally::new(block, nearest_levels(block, probe, part.steps()) * members);
        }
        let codes = if annealing && (step - rounds) % 4 == 3 {
            nudge(current, traits, part, random)
        } else {
            fit_endpoints(&tally, sums, count, traits, part)
        };
        let line = decode(codes, part);
        let levels = nearest_levels(block, line, part.steps()) * members;
        let error = measure(block, traits, part, members, line, levels);

        let improves = error < best.error;
        if improves {
            best = Fit {
                endpoints: [pack_bytes(codes.start), pack_bytes(codes.end)],
                levels: pack_nibbles(levels),
                error,
            };
        }
        let steps_left = rounds + anneal_steps - step;
        if improves
            || (annealing
                && accepts(error - current_error, best.error, steps_left, anneal_steps, random))
        {
            (current, current_error) = (codes, error);
        }
        step = if improves || annealing { step + 1 } else { rounds };
        if step < rounds {
            tally = Tally::new(block, levels);
        }
    }
    put_anchor_low(best, part, members)
}

/// Levels that span the part along `axis`, reaching an eighth of a step past its ends.
#[inline(always)]
fn first_levels(block: &Block, members: Plane, axis: Vec4, steps: f32) -> Plane {
    const FAR: f32 = 262_144.0;
    let along = project(block, axis);
    let low = (along - members * FAR).lowest() + FAR;
    let high = (along + members * FAR).highest() - FAR;
    let scale = quotient((steps + 0.25) * 524_288.0, greater(high - low, 16.0)) / 524_288.0;
    (((along - low) * members).abs() * scale + 0.375).floor()
}

/// The endpoints' 8-bit values, and zeros in the channels that the part leaves out.
#[inline(always)]
fn decode(codes: Line, part: &Part) -> Line {
    Line {
        start: expand(codes.start, part.endpoint_bits) * part.channels,
        end: expand(codes.end, part.endpoint_bits) * part.channels,
    }
}

/// The squared error of the part, exactly as a decoder will make it.
#[inline(always)]
fn measure(
    block: &Block,
    traits: Traits,
    part: &Part,
    members: Plane,
    line: Line,
    levels: Plane,
) -> f32 {
    // Short fractions near 64 / steps that round to the specification's weights.
    let weight_step = [21.25, 9.125, 4.265_625][part.index_bits as usize - 2];
    let weights = (levels * weight_step + 0.5).floor();
    let (base, slope) = (line.start + 0.5, (line.end - line.start) * (1.0 / 64.0));
    let mut squares = [block.r, block.g, block.b, block.a];
    for (channel, plane) in squares.iter_mut().enumerate() {
        let difference =
            (weights * slope[channel] + base[channel]).floor() - *plane * part.channels[channel];
        *plane = difference * difference;
    }
    let [r, g, b, a] = squares;
    let alpha_error = a.dot(members);
    (r + g + b).dot(members)
        + if traits.binary_alpha && alpha_error > 0.0 { LOST_ALPHA } else { alpha_error }
}

/// Turns the line round if the anchor's level is in its upper half.
#[inline(always)]
fn put_anchor_low(mut fit: Fit, part: &Part, members: Plane) -> Fit {
    let top_bit = 4 * (part.anchor & 7) + part.index_bits - 1;
    if fit.levels[usize::from(part.anchor >= 8)] >> top_bit & 1 != 0 {
        let highest = pack_nibbles(members * part.steps());
        fit.levels = [fit.levels[0] ^ highest[0], fit.levels[1] ^ highest[1]];
        fit.endpoints.reverse();
    }
    fit
}

#[inline(always)]
fn pack_nibbles(levels: Plane) -> [u32; 2] {
    let rows = pack_rows(levels, 4);
    [rows[0] | rows[1] << 16, rows[2] | rows[3] << 16]
}

#[inline(always)]
pub(super) fn pack_bytes(codes: Vec4) -> u32 {
    let [r, g, b, a] = codes.to_u32();
    r | g << 8 | b << 16 | a << 24
}
