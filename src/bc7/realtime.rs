//! BC7 for every frame: mode 6, or mode 5 where one channel is independent of the others.
//!
//! Mode 6 is one RGBA line with 16 levels. Mode 5 has a line of 4 levels for three channels and 4
//! more levels for the other. The covariance picks the mode before anything is fitted, and both
//! then take one path, with the number of levels and the channel left out as data.

use super::moments::*;
use crate::common::*;

/// How far the endpoints move apart before rounding, in code values. It keeps a gradient of one
/// code value from collapsing.
const OUTWARD: f32 = 0.25;

/// A channel whose sum is below this is 0 in most of its texels, or nearly so.
const BLACK_SUM: f32 = 12.0;

/// Opaque mode 6 has odd endpoints only, which costs a black channel 1 in every texel. A covariance
/// is 16 times the sum.
const BLACK_COST: f32 = 16.0 * 16.0;

/// Four levels in place of 16 lose about an eighteenth of the variance.
const FOUR_LEVEL_LOSS: f32 = 7.0 / 128.0;

const ALPHA: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

/// Among channels that leave equal errors, the lowest here is stored apart. That keeps grey grey.
const TIE_ORDER: [f32; 4] = [3.0, 1.0, 2.0, 0.0];

/// Sixteen texels at level 1, in two bits each.
const ALL_LEVEL_1: u32 = 0x5555_5555;

/// An endpoint as it is stored, and as it decodes.
#[derive(Clone, Copy)]
struct Endpoint<S: Simd> {
    code: Vec4<S>,
    p_bit: Word<S>,
    value: Vec4<S>,
}

#[simd]
pub(crate) fn encode_block<S: Simd>(block: &Block<S>, _settings: &Settings) -> [Word<S>; 4] {
    let moments = block_moments(block);
    let (sums, spread) = (moments.sums, moments.spread());
    let binary_alpha = has_binary_alpha(&spread, sums);
    let apart = channel_apart(&spread, sums, binary_alpha);
    let (together, is_mode_5) = (1.0 - apart, apart.sum().ne(0.0));
    let steps = is_mode_5.select(3.0, 15.0);

    let axis = principal_axis(&keep_channels(&spread, together));
    let line = fit_line(block, sums, levels_along(block, axis, steps), steps);
    let outward = (line.end - line.start).clamp(-1.0, 1.0) * OUTWARD;
    let start = quantise(line.start - outward, is_mode_5, binary_alpha);
    let end = quantise(line.end + outward, is_mode_5, binary_alpha);
    let decoded = Line { start: start.value * together, end: end.value * together };
    let levels = nearest_levels(block, decoded, steps);

    // The first texel's level is stored without its top bit, so it must be in the lower half.
    let flips = (2.0 * levels[0]).gt(steps);
    let codes = Line { start: start.code, end: end.code }.swapped_if(flips);
    let p_bits = flips.select([end.p_bit, start.p_bit], [start.p_bit, end.p_bit]);
    let levels = (levels - flips.select(steps, 0.0)).abs();
    let mode_6 = pack_mode_6(codes, p_bits, pack_halves(levels, 4));
    if !is_mode_5.any() {
        return mode_6;
    }
    let is_solid = axis.abs().highest().eq(0.0);
    let codes = is_solid.select(solid_endpoints(sums * 0.0625), codes);
    let indices = is_solid.select(ALL_LEVEL_1, pack_pairs(levels));
    let channel = encode_channel(project(block, apart), sums.dot(apart));
    is_mode_5.select(pack_mode_5(codes, indices, apart, channel), mode_6)
}

/// 1 for the channel that mode 5 should store apart, or all zeros for mode 6.
#[simd]
fn channel_apart<S: Simd>(spread: &Matrix<S, 4>, sums: Vec4<S>, binary_alpha: Flag<S>) -> Vec4<S> {
    let variances = diagonal(spread);
    // Only mode 5 can hit any colour exactly, and 0 and 255 in alpha whatever the colour does.
    let has_one_colour = (variances[R] + variances[G] + variances[B]).eq(0.0);
    let needs_exactness = has_one_colour | (binary_alpha & variances[A].gt(0.0));
    let matrix = narrow_matrix(spread, 9);
    let left = off_line(&matrix);
    let keys = left.without_channel * 4.0 + TIE_ORDER;
    let channel = keys.below(keys.lowest() + 0.5);
    let gain = left.all_channels - left.without_channel.lowest();
    let black_cost =
        (sums.below(BLACK_SUM).sum() * BLACK_COST * fitting_scale(variances.highest(), 9)).floor();
    let pays = (gain + black_cost).gt(diagonal(&matrix).sum() * FOUR_LEVEL_LOSS);
    needs_exactness.select(ALPHA, pays.select(channel, [0.0; 4]))
}

/// Mode 5 repeats the top of its 7 bits below them. Mode 6 puts one p-bit there for all channels.
#[simd]
fn quantise<S: Simd>(wanted: Vec4<S>, is_mode_5: Flag<S>, binary_alpha: Flag<S>) -> Endpoint<S> {
    let wanted = wanted.clamp(0.0, 255.0);
    let halves = wanted * 0.5;
    let is_nearer_odd = (halves - halves.floor() - 0.5).abs().sum().lt(1.0);
    let p_bit = binary_alpha.select(wanted[A].gt(128.0), is_nearer_odd).to_float();
    // 255 / 512 is near 127 / 255.
    let shifted = is_mode_5.select(wanted * (255.0 / 512.0), halves - 0.5 * p_bit);
    let code = (shifted + 0.5).floor().min(127.0);
    let low_bits = code.map(|code| is_mode_5.select((code * (1.0 / 64.0)).floor(), p_bit));
    Endpoint { code, p_bit: p_bit.to_word(), value: code * 2.0 + low_bits }
}

/// Mode 5's separate channel: its two endpoints in 16 bits, and its indices.
#[simd]
fn encode_channel<S: Simd>(values: Plane<S>, total: Float<S>) -> [Word<S>; 2] {
    let (low, steps) = (values.lowest(), values.splat(3.0));
    let range = (values.highest() - low).max(1.0);
    // The scale has 15 binary places.
    const ONE: f32 = (1 << 15) as f32;
    let scale = small_quotient(steps * ONE, range) * (1.0 / ONE);
    let levels = ((values - low) * scale + 0.5).floor();
    let line = fit_line(&Matrix([values]), Vector([total]), levels, steps);
    let [start, end] = Vector([line.start[0], line.end[0]]).round().clamp(0.0, 255.0).to_words();
    let indices = pack_pairs(levels);
    indices.has(2).select([end | start << 8, !indices], [start | end << 8, indices])
}

#[simd]
fn pack_mode_5<S: Simd>(
    codes: Line<S>,
    indices: Word<S>,
    apart: Vec4<S>,
    channel: [Word<S>; 2],
) -> [Word<S>; 4] {
    let rotation = apart.dot([1.0, 2.0, 3.0, 0.0]).to_word();
    // Alpha takes the place of the channel that is stored apart.
    let pairs = codes.start + codes.end * 128.0;
    let [r, g, b, _] = (pairs + apart * (-pairs + pairs[A])).to_words();
    let [ends, channel_indices] = channel;
    [
        1 << 5 | rotation << 6 | r << 8 | g << 22,
        g >> 10 | b << 4 | ends << 18,
        ends >> 14 | (indices & 1) << 2 | (indices & !3) << 1,
        indices >> 31 | (channel_indices & 1) << 1 | channel_indices & !3,
    ]
}

#[simd]
fn pack_mode_6<S: Simd>(
    codes: Line<S>,
    p_bits: [Word<S>; 2],
    indices: [Word<S>; 2],
) -> [Word<S>; 4] {
    let [r, g, b, a] = (codes.start + codes.end * 128.0).to_words();
    [
        1 << 6 | r << 7 | g << 21,
        g >> 11 | b << 3 | a << 17 | p_bits[0] << 31,
        p_bits[1] | (indices[0] & 7) << 1 | indices[0] & !15,
        indices[1],
    ]
}
