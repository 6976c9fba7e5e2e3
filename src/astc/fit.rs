//! Fitting one partition in a given mode, and measuring it as a decoder will show it.

use super::endpoints::*;
use super::ladder::weight_level;
use super::mode::*;
use super::spread::*;
use super::store::store_endpoints;
use super::subset::*;
use super::weights::*;
use crate::common::*;

/// What a block's encodings are held to.
#[derive(Clone, Copy)]
pub(super) struct Judge<S: Simd> {
    pub srgb: bool,
    /// Whether a linear error is the mean of both ways to decode, or that of eight bits alone.
    pub both_decoders: bool,
    /// Whether alpha is only 0 and 255, and so has to be exact.
    pub exact_alpha: Flag<S>,
    /// Whether the block is grey, and so has to stay grey.
    pub grey: Flag<S>,
}

/// More than the error of any block. It marks a fit that must not be used.
pub(super) const UNUSABLE: f32 = 4_194_304.0;

/// How many levels of weight to leave unused at each end. With one step less, the texels fall
/// between the levels quite differently, and often so much better that the coarser step is worth it.
const SPARE_LEVELS: [[f32; 2]; 3] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];

/// One partition, encoded.
#[derive(Clone, Copy)]
pub(super) struct Fit<S: Simd> {
    pub stored: Stored<S>,
    /// The grids of both planes, as places among the range's sorted values.
    pub levels: [Plane<S>; 2],
    pub error: Float<S>,
}

varying!(Fit { stored, levels, error });

/// A line as a decoder interpolates it: the texel for a weight is `floor(middle + slope * weight)`.
struct Ramp<S: Simd, const C: usize> {
    middle: Vector<S, C>,
    slope: Vector<S, C>,
}

/// A decoder widens the endpoints to 16 bits and interpolates those. If it widens by repeating the
/// byte and then keeps the top byte, it `truncates`: dark values round down and bright ones up. The
/// sRGB profile widens with a half, and so rounds to nearest, as decoding to floats does.
#[simd]
fn decoder_ramp<S: Simd, const C: usize>(line: Line<S, C>, truncates: bool) -> Ramp<S, C> {
    // Repeating a byte multiplies it by 257, weights are in 64ths, and the top byte counts 256s.
    let (gain, bias) =
        if truncates { (257.0 / (64.0 * 256.0), 0.5 / 256.0) } else { (1.0 / 64.0, 0.5) };
    Ramp {
        middle: (line.start + line.end) * (32.0 * gain) + bias,
        slope: (line.end - line.start) * gain,
    }
}

/// Each channel's squared error over the `members`.
#[simd]
fn channel_errors<S: Simd, const C: usize>(
    block: &Block<S, C>,
    members: Plane<S>,
    weights: Plane<S>,
    ramp: Ramp<S, C>,
) -> Vector<S, C> {
    Vector::from_fn(block.token(), |channel| {
        let misses =
            (weights * ramp.slope[channel] + ramp.middle[channel]).floor() - block[channel];
        (misses * misses).dot(members)
    })
}

/// One plane's grid for a line, and each channel's error with it. The grid follows `guide`.
#[simd]
fn weigh_plane<S: Simd, const C: usize>(
    block: &Block<S, C>,
    members: Plane<S>,
    guide: Line<S, C>,
    line: Line<S, C>,
    mode: &Mode<S>,
    judge: Judge<S>,
) -> (Plane<S>, Vector<S, C>) {
    let positions = grid_positions(block, guide, mode);
    let weights = nearest_weights(positions, mode);
    let mut errors = channel_errors(block, members, weights, decoder_ramp(line, !judge.srgb));
    if judge.both_decoders && !judge.srgb {
        errors =
            (errors + channel_errors(block, members, weights, decoder_ramp(line, false))) * 0.5;
    }
    (positions.map(|position| weight_level(position, &mode.weights)) * members, errors)
}

/// The weights for stored endpoints, and their error.
#[simd]
pub(super) fn weigh<S: Simd>(
    block: &Block<S>,
    members: Plane<S>,
    stored: Stored<S>,
    mode: &Mode<S>,
    judge: Judge<S>,
) -> Fit<S> {
    let line = decode_endpoints(&stored);
    let in_first = 1.0 - only_channel(mode.channel);
    let guide = line.map(|end| end * in_first);
    let (first, mut errors) = weigh_plane(block, members, guide, line, mode, judge);
    let mut levels = [first; 2];
    if mode.channel.ne(NO_CHANNEL).any() {
        let (lone, apart) = (lone_channel(block, mode.channel), lone_line(line, mode.channel));
        let (second, error) = weigh_plane(&lone, members, apart, apart, mode, judge);
        (levels[1], errors) = (second, with_channel(errors, error[0], mode.channel));
    }
    // With any other ends, alpha could be right for one decoder's rounding and not another's.
    let has_extreme_ends = (Vector([line.start[A], line.end[A]]) - 127.5).abs().lowest().eq(127.5);
    let loses_alpha = judge.exact_alpha & !(errors[A].eq(0.0) & has_extreme_ends);
    Fit { stored, levels, error: loses_alpha.select(UNUSABLE, errors.sum()) }
}

/// Weights that span the texels along `axis`, and then the least-squares line for those.
#[simd]
fn ideal_endpoints<S: Simd>(
    block: &Block<S>,
    subset: &Subset<S>,
    axis: Vec4<S>,
    mode: &Mode<S>,
    spare: [f32; 2],
) -> Line<S> {
    let weights = spanning_weights(project(block, axis), subset.members, mode, spare);
    let line = ideal_line(block, subset, weights);
    if mode.channel.eq(NO_CHANNEL).all() {
        return line;
    }
    let lone = lone_channel(block, mode.channel);
    let own = whole_block(Vector([subset.sums.pick(mode.channel)]));
    let weights = spanning_weights(lone[0] * AXIS_LENGTH, own.members, mode, spare);
    with_lone_line(line, ideal_line(&lone, &own, weights), mode.channel)
}

/// The best fit for the first `spans` of [`SPARE_LEVELS`].
#[simd]
pub(super) fn fit_subset<S: Simd>(
    block: &Block<S>,
    subset: &Subset<S>,
    axis: Vec4<S>,
    endpoint_class: Word<S>,
    mode: &Mode<S>,
    judge: Judge<S>,
    spans: usize,
) -> Fit<S> {
    let endpoint_mode = plain_endpoint_mode(endpoint_class, is_opaque(subset));
    let mut best: Option<Fit<S>> = None;
    for &spare in &SPARE_LEVELS[..spans] {
        let line = ideal_endpoints(block, subset, axis, mode, spare);
        let stored = store_endpoints(line, endpoint_mode, mode.matched, &mode.colors);
        let fit = weigh(block, subset.members, stored, mode, judge);
        best = Some(match best {
            Some(best) => fit.error.lt(best.error).select(fit, best),
            None => fit,
        });
    }
    best.expect("an effort has at least one span")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ramp<S: Simd>(simd: S, start: u32, end: u32, truncates: bool) -> (f32, f32) {
        let line = Line { start: simd.splat([start as f32]), end: simd.splat([end as f32]) };
        let Ramp { middle, slope } = decoder_ramp(line, truncates);
        (middle[0].lane(0), slope[0].lane(0))
    }

    #[test]
    fn a_ramp_is_the_specification_s_interpolation() {
        for (start, end) in (0..65536).step_by(7).map(|pair| (pair / 256, pair % 256)) {
            for truncates in [false, true] {
                let widen = |value: u32| value << 8 | if truncates { value } else { 0x80 };
                let (middle, slope) =
                    with_instruction_set!(Level::new(), simd => ramp(simd, start, end, truncates));
                for weight in 0..=64 {
                    let wide = (widen(start) * (64 - weight) + widen(end) * weight + 32) / 64;
                    let texel = (middle + slope * (weight as f32 - 32.0)).floor();
                    assert_eq!(texel as u32, wide >> 8, "{start} to {end} at {weight}");
                }
            }
        }
    }
}
