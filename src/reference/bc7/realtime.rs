//! BC7 for every frame: mode 6, or mode 5 where one channel is independent of the others.
//!
//! Mode 6 is one RGBA line with 16 levels. Mode 5 has a line of 4 levels for three channels and 4
//! more levels for the other. The covariance picks the mode before anything is fitted, and both
//! then take one path, with the number of levels and the channel left out as data.

use super::moments::*;
use crate::kernel::Settings;
use crate::reference::common::*;

/// An endpoint as it is stored, and as it decodes.
#[derive(Clone, Copy)]
struct Endpoint {
    code: Vec4,
    p_bit: f32,
    value: Vec4,
}

#[inline(always)]
pub(crate) fn encode_block(block: &Block, _settings: &Settings) -> [u32; 4] {
    let sums = channel_sums(block);
    let spread = covariance(block, sums);
    let binary_alpha = has_binary_alpha(&spread, sums);
    let apart = channel_apart(&spread, sums, binary_alpha);
    let together = -apart + 1.0;
    let is_mode_5 = apart.sum() != 0.0;
    let steps = if is_mode_5 { 3.0 } else { 15.0 };

    let axis = principal_axis(&keep_channels(&spread, together));
    let line = fit_line(block, sums, levels_along(block, axis, steps), steps);
    // Rounding outward keeps a gradient of one code value from collapsing.
    let outward = (line.end - line.start).clamp(-1.0, 1.0) * 0.25;
    let mut start = quantise(line.start - outward, is_mode_5, binary_alpha);
    let mut end = quantise(line.end + outward, is_mode_5, binary_alpha);
    let decoded = Line { start: start.value * together, end: end.value * together };
    let levels = nearest_levels(block, decoded, steps);

    // The first texel's level is stored without its top bit, so it must be in the lower half.
    let flip = 2.0 * levels[0] > steps;
    if flip {
        (start, end) = (end, start);
    }
    let flip_bits = if flip { !0 } else { 0 };
    if !is_mode_5 {
        return pack_mode_6(start, end, pack_rows(levels, 4), flip_bits);
    }
    let mut codes = Line { start: start.code, end: end.code };
    let mut indices = two_bit_indices(pack_rows(levels, 2)) ^ flip_bits;
    if axis == Vec4::ZERO {
        (codes, indices) = (solid_endpoints(sums * 0.0625), 0x5555_5555);
    }
    pack_mode_5(codes, indices, apart, encode_channel(project(block, apart), sums.dot(apart)))
}

/// 1 for the channel that mode 5 should store apart, or all zeros for mode 6.
#[inline(always)]
fn channel_apart(spread: &Matrix, sums: Vec4, binary_alpha: bool) -> Vec4 {
    let variances = diagonal(spread);
    // Only mode 5 can hit any colour exactly, and 0 and 255 in alpha whatever the colour does.
    if (variances * (-ALPHA + 1.0)).highest() == 0.0 || (binary_alpha && variances[3] > 0.0) {
        return ALPHA;
    }
    let matrix = narrow_matrix(spread, 9);
    let Independence { channel, gain } = independence(&matrix);
    // Opaque mode 6 has odd endpoints only, which costs a black channel 1 in every texel.
    let black_cost =
        (sums.below(12.0).sum() * 256.0 * fitting_scale(variances.highest(), 9)).floor();
    // Four levels in place of 16 lose about an eighteenth of the variance.
    if gain + black_cost > diagonal(&matrix).sum() * (7.0 / 128.0) { channel } else { Vec4::ZERO }
}

/// Mode 5 repeats the top of its 7 bits below them. Mode 6 puts one p-bit there for all channels.
#[inline(always)]
fn quantise(wanted: Vec4, is_mode_5: bool, binary_alpha: bool) -> Endpoint {
    let wanted = wanted.clamp(0.0, 255.0);
    let halves = wanted * 0.5;
    let is_nearer_odd = (halves - halves.floor() - 0.5).abs().sum() < 1.0;
    let p_bit = f32::from(if binary_alpha { wanted[3] > 128.0 } else { is_nearer_odd });
    let shifted = if is_mode_5 { wanted * (255.0 / 512.0) } else { halves - 0.5 * p_bit };
    let code = (shifted + 0.5).floor().min(127.0);
    let low_bits = if is_mode_5 { (code * (1.0 / 64.0)).floor() } else { Vec4::splat(p_bit) };
    Endpoint { code, p_bit, value: code * 2.0 + low_bits }
}

/// Mode 5's separate channel: its two endpoints in 16 bits, and its indices.
#[inline(always)]
fn encode_channel(values: Plane, total: f32) -> [u32; 2] {
    let low = values.lowest();
    let scale = small_quotient(3.0 * 32768.0, greater(values.highest() - low, 1.0)) / 32768.0;
    let levels = ((values - low).abs() * scale + 0.5).floor();
    let channel = Block { r: values, g: Plane::ZERO, b: Plane::ZERO, a: Plane::ZERO };
    let line = fit_line(&channel, vec4(total, 0.0, 0.0, 0.0), levels, 3.0);
    let [start, end] = Lanes([line.start[0], line.end[0]]).round().clamp(0.0, 255.0).to_u32();
    let indices = two_bit_indices(pack_rows(levels, 2));
    if indices & 2 == 0 { [start | end << 8, indices] } else { [end | start << 8, !indices] }
}

#[inline(always)]
fn two_bit_indices(rows: [u32; 4]) -> u32 {
    rows[0] | rows[1] << 8 | rows[2] << 16 | rows[3] << 24
}

#[inline(always)]
fn pack_mode_5(
    codes: Line,
    indices: u32,
    apart: Vec4,
    [ends, channel_indices]: [u32; 2],
) -> [u32; 4] {
    // Alpha takes the place of the channel that is stored apart.
    let pairs = codes.start + codes.end * 128.0;
    let [r, g, b, _] = (pairs + apart * (-pairs + pairs[3])).to_u32();
    let rotation = apart.dot(vec4(1.0, 2.0, 3.0, 0.0)) as u32;
    [
        32 | rotation << 6 | r << 8 | g << 22,
        g >> 10 | b << 4 | ends << 18,
        ends >> 14 | (indices & 1) << 2 | (indices & !3) << 1,
        indices >> 31 | (channel_indices & 1) << 1 | channel_indices & !3,
    ]
}

#[inline(always)]
fn pack_mode_6(start: Endpoint, end: Endpoint, rows: [u32; 4], flip_bits: u32) -> [u32; 4] {
    let [r, g, b, a] = (start.code + end.code * 128.0).to_u32();
    let indices = (rows[0] | rows[1] << 16) ^ flip_bits;
    [
        64 | r << 7 | g << 21,
        g >> 11 | b << 3 | a << 17 | (start.p_bit as u32) << 31,
        end.p_bit as u32 | (indices & 7) << 1 | indices & !15,
        (rows[2] | rows[3] << 16) ^ flip_bits,
    ]
}
