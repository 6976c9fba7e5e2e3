//! ASTC for every frame: one partition, and no search.
//!
//! The covariance picks one of twelve modes. All of them then take the same path: levels along the
//! principal axis, least-squares endpoints, and the weights nearest to the stored line.

use super::direct::{pack_direct, store_line};
use super::ladder::*;
use super::spread::*;
use super::tables::{REALTIME, TWO_PLANES, VARIANTS};
use super::void_extent::void_extent;
use crate::common::*;

/// The endpoint class with colour and alpha.
const RGBA: u32 = 3;

/// Two planes have only four levels each, which lose about this share of the variance.
const FOUR_LEVEL_LOSS: f32 = 3.0 / 64.0;

/// What a second plane must gain beyond that, as a sum of squares. With four channels it leaves
/// coarse endpoints.
const PLANE_PRICE: f32 = 4.0;
const RGBA_PLANE_PRICE: f32 = 64.0;

/// The sum of squares above which fine weights are worth coarser endpoints. With four channels
/// those are much coarser.
const CONTRAST: f32 = 256.0;
const RGBA_CONTRAST: f32 = 8192.0;

/// What the covariance decides.
struct Choice<S: Simd> {
    /// The number of endpoint values, halved, less one.
    endpoint_class: Word<S>,
    /// 0 for fine endpoints, 1 for fine weights, or [`TWO_PLANES`].
    variant: Word<S>,
    /// The channel that has the second plane, or [`NO_CHANNEL`].
    channel: Word<S>,
}

#[simd]
fn choose_mode<S: Simd>(sums: Vec4<S>, spread: &Matrix<S, 4>) -> Choice<S> {
    let grey = is_grey(sums, spread);
    let endpoint_class = full_class(sums, grey);
    // Errors are sums of squares over the block, and the covariance is 16 times that.
    let trace = (diagonal(spread).sum() * 0.0625).floor();
    let left = residuals(spread);
    // Only alpha may leave a grey block's plane, and a cutout's must.
    let cutout = is_cutout(sums, spread);
    let channel = (grey | cutout).select(A as u32, lowest_channel(left.without_channel));
    let gain = (left.all_channels - left.without_channel.pick(channel)) * 0.0625;
    let is_rgba = endpoint_class.eq(RGBA);
    let price = (trace * FOUR_LEVEL_LOSS).floor() + is_rgba.select(RGBA_PLANE_PRICE, PLANE_PRICE);
    let is_dual = cutout | gain.gt(price);
    let has_contrast = trace.gt(is_rgba.select(RGBA_CONTRAST, CONTRAST));
    Choice {
        endpoint_class,
        variant: is_dual.select(TWO_PLANES, has_contrast.to_word()),
        channel: is_dual.select(channel, NO_CHANNEL),
    }
}

/// Sixteen fields of three to five bits, as the last three words of the block. They run down from
/// its top.
#[simd]
fn pack_weights<S: Simd>(levels: Plane<S>, bits: Word<S>) -> [Word<S>; 3] {
    let [a, b, c, d] = pack_rows(levels, bits);
    let zero = bits.splat(0);
    let of_three = [a | b << 12 | c << 24, c >> 8 | d << 4, zero];
    let of_four = [a | b << 16, c | d << 16, zero];
    let of_five = [a | b << 20, b >> 12 | c << 8 | d << 28, d >> 4];
    let words = bits.eq(3).select(of_three, bits.eq(4).select(of_four, of_five));
    [words[2].reverse_bits(), words[1].reverse_bits(), words[0].reverse_bits()]
}

#[simd]
pub(crate) fn encode_block<S: Simd>(block: &Block<S>, _settings: &Settings) -> [Word<S>; 4] {
    let moments = block_moments(block);
    let (sums, spread) = (moments.sums, moments.spread());
    let Choice { endpoint_class, variant, channel } = choose_mode(sums, &spread);
    let (row, modes, is_dual) =
        (VARIANTS as u32 * endpoint_class + variant, &REALTIME.modes, variant.eq(TWO_PLANES));
    let colors = load_ladder(row, |row| modes[row].colors);
    let weights = load_ladder(row, |row| [modes[row].weights, 0]);
    let (steps, in_first) = (weights.levels - 1.0, 1.0 - only_channel(channel));

    let axis = principal_axis(&keep_channels(&spread, in_first));
    let mut line = fit_line(block, sums, levels_along(block, axis, steps), steps);
    let second = is_dual.any().then(|| lone_channel(block, channel));
    if let Some(second) = &second {
        let levels = levels_along(second, block.splat([LEAST_RANGE]), block.splat(3.0));
        let apart = fit_line(second, Vector([sums.pick(channel)]), levels, block.splat(3.0));
        line = with_lone_line(line, apart, channel);
    }
    let line = store_line(line, &colors);

    let along = positions(block, line.map(|end| end * in_first), &weights);
    let mut levels = along.map(|position| weight_level(position, &weights));
    if let Some(second) = &second {
        let own = nearest_levels(second, lone_line(line, channel), block.splat(3.0));
        levels = levels + own * is_dual.select(4.0, 0.0);
    }

    let head = pack_direct(row.look_up(|row| modes[row].header), line, endpoint_class, &colors);
    let weights = pack_weights(levels, is_dual.select(4, weights.bits));
    // The shift drops `NO_CHANNEL`.
    let bits = [head[0], head[1] | channel << 30 | weights[0], head[2] | weights[1], weights[2]];
    is_solid(&spread).select(void_extent(sums * 0.0625), bits)
}
