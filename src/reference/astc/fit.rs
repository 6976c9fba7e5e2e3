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

/// A line as a decoder interpolates it: the texel for a weight is `floor(middle + slope * weight)`.
struct Ramp {
    middle: Vec4,
    slope: Vec4,
}

/// A decoder widens the endpoints to 16 bits and interpolates those. If it widens by repeating the
/// byte and then keeps the top byte, it `truncates`: dark values round down and bright ones up. The
/// sRGB profile widens with a half, and so rounds to nearest, as decoding to floats does.
#[inline(always)]
fn decoder_ramp(line: Line, truncates: bool) -> Ramp {
    let (gain, bias) = if truncates { (257.0 / 16384.0, 1.0 / 512.0) } else { (1.0 / 64.0, 0.5) };
    Ramp {
        middle: (line.start + line.end) * (32.0 * gain) + bias,
        slope: (line.end - line.start) * gain,
    }
}

/// One channel's squared error at each texel.
#[inline(always)]
fn texel_errors(values: &Plane, weights: &Plane, ramp: &Ramp, channel: usize) -> Plane {
    let difference = (*weights * ramp.slope[channel] + ramp.middle[channel]).floor() - *values;
    difference * difference
}

/// The squared errors of the members' colours and of their alpha. Opaque texels have none in alpha.
#[inline(always)]
fn channel_errors(
    block: &Block,
    members: Plane,
    weights: [&Plane; 4],
    ramp: &Ramp,
    has_alpha: bool,
) -> [f32; 2] {
    let colors = texel_errors(&block.r, weights[0], ramp, 0)
        + texel_errors(&block.g, weights[1], ramp, 1)
        + texel_errors(&block.b, weights[2], ramp, 2);
    let alpha =
        if has_alpha { texel_errors(&block.a, weights[3], ramp, 3).dot(members) } else { 0.0 };
    [colors.dot(members), alpha]
}

/// The weights for stored endpoints, and their error.
#[inline(always)]
pub(super) fn weigh(
    block: &Block,
    members: Plane,
    stored: Stored,
    mode: &Mode,
    judge: Judge,
) -> Fit {
    let line = decode_endpoints(&stored);
    let first_line =
        with_lone_line(line, Line { start: Vec4::ZERO, end: Vec4::ZERO }, mode.channel);
    let first = nearest_weights(grid_positions(block, first_line, mode), mode);
    let mut second = Weights { levels: Plane::ZERO, texels: Plane::ZERO };
    let mut weights = [&first.texels; 4];
    if mode.channel != NO_CHANNEL {
        let lone = lone_channel(channel_plane(block, mode.channel));
        second = nearest_weights(grid_positions(&lone, lone_line(line, mode.channel), mode), mode);
        weights[mode.channel as usize] = &second.texels;
    }

    let has_alpha = has_alpha(stored.endpoint_mode);
    let [mut colors, mut alpha] =
        channel_errors(block, members, weights, &decoder_ramp(line, !judge.srgb), has_alpha);
    if judge.both_decoders && !judge.srgb {
        let other = channel_errors(block, members, weights, &decoder_ramp(line, false), has_alpha);
        (colors, alpha) = (0.5 * (colors + other[0]), 0.5 * (alpha + other[1]));
    }
    // With any other ends, alpha could be right for one decoder's rounding and not another's.
    let is_extreme = |alpha: f32| alpha == 0.0 || alpha == 255.0;
    let keeps_alpha = alpha == 0.0 && is_extreme(line.start[3]) && is_extreme(line.end[3]);
    let error = if judge.exact_alpha && !keeps_alpha { UNUSABLE } else { add(colors, alpha) };
    Fit { stored, levels: [first.levels * members, second.levels], error }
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
        line = with_lone_line(line, apart, mode.channel);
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
            weigh(block, subset.members, stored, mode, judge)
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ramp_is_the_specification_s_interpolation() {
        for (start, end) in (0..65536).step_by(7).map(|pair| (pair / 256, pair % 256)) {
            let line = Line { start: Vec4::splat(start as f32), end: Vec4::splat(end as f32) };
            for truncates in [false, true] {
                let widen = |value: u32| value << 8 | if truncates { value } else { 0x80 };
                let ramp = decoder_ramp(line, truncates);
                for weight in 0..=64 {
                    let wide = (widen(start) * (64 - weight) + widen(end) * weight + 32) / 64;
                    let texel = (ramp.middle[0] + ramp.slope[0] * (weight as f32 - 32.0)).floor();
                    assert_eq!(texel as u32, wide >> 8, "{start} to {end} at {weight}");
                }
            }
        }
    }
}
