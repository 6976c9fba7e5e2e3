//! Fitting one partition in a given mode, and measuring it as a decoder will show it.

use super::endpoints::*;
use super::mode::*;
use super::spread::*;
use super::subset::*;
use super::weights::*;
use crate::reference::common::*;

/// What a block's encodings are held to.
#[derive(Clone, Copy)]
pub(super) struct Judge {
    pub srgb: bool,
    /// Whether a linear error is the mean of both ways to decode, or that of eight bits alone.
    pub both_decoders: bool,
    /// Whether alpha is only 0 and 255, and so has to be exact.
    pub exact_alpha: bool,
    /// Whether the block is grey, and so has to stay grey.
    pub grey: bool,
}

/// More than the error of any block. It marks a fit that must not be used.
pub(super) const UNUSABLE: f32 = 4_194_304.0;

/// One partition, encoded.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub stored: Stored,
    /// The grids of both planes. The second is zero where there is none.
    pub levels: [Plane; 2],
    pub error: f32,
}

/// One channel's squared error. A decoder widens the endpoints to 16 bits and interpolates those.
/// If it widens by repeating the byte and then keeps the top byte, it `truncates`: dark values
/// round down and bright ones up. The sRGB profile widens with a half, and so rounds to nearest,
/// as decoding to floats does.
#[inline(always)]
fn channel_error(
    values: Plane,
    members: Plane,
    ends: [f32; 2],
    weights: Plane,
    truncates: bool,
) -> f32 {
    let (gain, bias) = if truncates { (257.0 / 16384.0, 1.0 / 512.0) } else { (1.0 / 64.0, 0.5) };
    let middle = (ends[0] + ends[1]) * (32.0 * gain) + bias;
    let difference = (weights * ((ends[1] - ends[0]) * gain) + middle).floor() - values;
    (difference * members).dot(difference)
}

#[inline(always)]
fn judged_error(
    values: Plane,
    members: Plane,
    ends: [f32; 2],
    weights: Plane,
    judge: Judge,
) -> f32 {
    let error = channel_error(values, members, ends, weights, !judge.srgb);
    if judge.srgb || !judge.both_decoders {
        return error;
    }
    0.5 * (error + channel_error(values, members, ends, weights, false))
}

#[inline(always)]
fn lone_line(line: Line, channel: u32) -> Line {
    let lone = |values: Vec4| vec4(values[channel as usize], 0.0, 0.0, 0.0);
    Line { start: lone(line.start), end: lone(line.end) }
}

/// The weights for stored endpoints, and their error.
#[inline(always)]
pub(super) fn weigh(
    block: &Block,
    subset: &Subset,
    stored: Stored,
    mode: &Mode,
    judge: Judge,
) -> Fit {
    let line = decode_endpoints(&stored);
    let in_first = -only_channel(mode.channel) + 1.0;
    let first_line = Line { start: line.start * in_first, end: line.end * in_first };
    let first = nearest_weights(grid_positions(block, first_line, mode), mode);
    let mut second = Weights { levels: Plane::ZERO, texels: Plane::ZERO };
    if mode.channel != NO_CHANNEL {
        let lone = lone_channel(channel_plane(block, mode.channel));
        second = nearest_weights(grid_positions(&lone, lone_line(line, mode.channel), mode), mode);
    }

    // An opaque subset's alpha has no error, since it is not stored.
    let channels = if has_alpha(stored.endpoint_mode) { 4 } else { 3 };
    let mut errors = Vec4::ZERO;
    for channel in 0..channels {
        let weights = if channel == mode.channel { second.texels } else { first.texels };
        let (values, lane) = (channel_plane(block, channel), channel as usize);
        let ends = [line.start[lane], line.end[lane]];
        errors[lane] = judged_error(values, subset.members, ends, weights, judge);
    }
    // With any other ends, alpha could be right for one decoder's rounding and not another's.
    let is_extreme = |alpha: f32| alpha == 0.0 || alpha == 255.0;
    let keeps_alpha = errors[3] == 0.0 && is_extreme(line.start[3]) && is_extreme(line.end[3]);
    let error = if judge.exact_alpha && !keeps_alpha { UNUSABLE } else { errors.sum() };
    Fit { stored, levels: [first.levels * subset.members, second.levels], error }
}

/// Weights that span the texels along `axis`, and then the least-squares line for those.
#[inline(always)]
fn ideal_endpoints(block: &Block, subset: &Subset, axis: Vec4, mode: &Mode) -> Line {
    let mut line =
        ideal_line(block, subset, spanning_weights(project(block, axis), subset.members, mode));
    if mode.channel != NO_CHANNEL {
        let (values, lane) = (channel_plane(block, mode.channel), mode.channel as usize);
        let own = Subset { sums: vec4(subset.sums[lane], 0.0, 0.0, 0.0), ..*subset };
        let weights = spanning_weights(values * 64.0, subset.members, mode);
        let apart = ideal_line(&lone_channel(values), &own, weights);
        (line.start[lane], line.end[lane]) = (apart.start[0], apart.end[0]);
    }
    line
}

#[inline(never)]
pub(super) fn fit_subset(
    block: &Block,
    subset: &Subset,
    axis: Vec4,
    endpoint_class: u32,
    mode: &Mode,
    judge: Judge,
) -> Fit {
    vectorised(
        #[inline(always)]
        || {
            let line = ideal_endpoints(block, subset, axis, mode);
            let endpoint_mode = plain_endpoint_mode(endpoint_class, is_opaque(subset));
            let stored = store_endpoints(line, endpoint_mode, mode.matched, &mode.colors);
            weigh(block, subset, stored, mode, judge)
        },
    )
}
