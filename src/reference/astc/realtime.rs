//! ASTC for every frame: one partition, and no search.
//!
//! The covariance picks one of twelve modes. All of them then take the same path: levels along the
//! principal axis, least-squares endpoints, and the weights nearest to the stored line.

use super::ladder::*;
use super::spread::*;
use super::void_extent::void_extent;
use crate::kernel::Settings;
use crate::reference::common::*;
use crate::tables::astc::{DigitCodes, FIRST_QUINT_CODE, REALTIME};

/// What the covariance decides.
struct Choice {
    /// The number of endpoint values, halved, less one.
    endpoint_class: u32,
    /// 0 for fine endpoints, 1 for fine weights, 2 for two planes.
    variant: u32,
    /// The channel that has the second plane, or [`NO_CHANNEL`].
    channel: u32,
}

#[inline(always)]
fn choose_mode(sums: Vec4, spread: &Matrix) -> Choice {
    let (grey, opaque) = (is_grey(sums, spread), sums[3] == 4080.0);
    let endpoint_class = 2 * u32::from(!grey) + u32::from(!opaque);
    // Errors are sums of squares over the block, and the covariance is 16 times that.
    let trace = (diagonal(spread).sum() / 16.0).floor();
    let left = residuals(spread);
    // Only alpha may leave a grey block's plane, and a cutout's must.
    let cutout = is_cutout(sums, spread);
    let channel = if grey || cutout { 3 } else { lowest_channel(left.without_channel) };
    let gain = (left.all_channels - left.without_channel[channel as usize]) / 16.0;
    // Two planes have only four levels each, and with four channels they have coarse endpoints.
    let price = (trace * 3.0 / 64.0).floor() + if endpoint_class == 3 { 64.0 } else { 4.0 };
    if cutout || gain > price {
        return Choice { endpoint_class, variant: 2, channel };
    }
    let contrast = if endpoint_class == 3 { 8192.0 } else { 256.0 };
    Choice { endpoint_class, variant: u32::from(trace > contrast), channel: NO_CHANNEL }
}

/// The nearest endpoints that can be stored, in the order that does not mean blue contraction.
#[inline(always)]
fn store_line(line: Line, colors: &Ladder) -> Line {
    // Ties go outward, so that a faint gradient keeps two endpoints.
    let outward = (line.end - line.start).clamp(-0.125, 0.125);
    let start = nearest_colors((line.start - outward).clamp(0.0, 255.0), colors);
    let end = nearest_colors((line.end + outward).clamp(0.0, 255.0), colors);
    if (end - start).dot(RGB) < 0.0 { Line { start: end, end: start } } else { Line { start, end } }
}

/// The integer sequence of the endpoints, which is at most two groups of digits and 64 bits long.
#[inline(always)]
fn pack_endpoints(
    line: Line,
    endpoint_class: u32,
    colors: &Ladder,
    digit_codes: &DigitCodes,
) -> u64 {
    let channels = if endpoint_class == 1 { [0, 3, 0, 0] } else { [0, 1, 2, 3] };
    let values = Lanes::<8>::from_fn(|i| {
        let value = if i % 2 == 0 { line.start } else { line.end }[channels[i / 2]];
        if i as u32 / 2 <= endpoint_class { value } else { 0.0 }
    });
    let codes = color_codes(values, colors);
    let (low_bits, d) = (codes.low_bits.to_u32(), codes.digits.to_u32().map(|d| d as usize));
    // The digits' codes, and where the share of them that follows each value starts.
    let (digits, shares) = match colors.radix {
        3 => {
            let first = digit_codes[d[0] + 3 * d[1] + 9 * d[2] + 27 * d[3] + 81 * d[4]];
            (first | digit_codes[d[5] + 3 * d[6] + 9 * d[7]] << 8, [0, 2, 4, 5, 7, 8, 10, 12, 13])
        }
        5 => {
            let code = |d: &[usize]| digit_codes[FIRST_QUINT_CODE + d[0] + 5 * d[1] + 25 * d[2]];
            (code(&d[..3]) | code(&d[3..]) << 7, [0, 3, 5, 7, 10, 12, 14, 14, 14])
        }
        _ => (0, [0; 9]),
    };
    (0..8).fold(0, |sequence, i| {
        let share = (digits & ((1 << shares[i + 1]) - 1)) >> shares[i];
        let field = low_bits[i] | share << colors.bits;
        sequence | u64::from(field) << (i as u32 * colors.bits + shares[i])
    })
}

/// Sixteen fields of `bits`, running down from the top of the block.
#[inline(always)]
fn pack_weights(levels: Plane, bits: u32) -> u128 {
    let rows = pack_rows(levels, bits);
    let pair = |y: usize| u128::from(u64::from(rows[y]) | u64::from(rows[y + 1]) << (4 * bits));
    (pair(0) | pair(2) << (8 * bits)).reverse_bits()
}

#[inline(always)]
pub(crate) fn encode_block(block: &Block, _settings: &Settings) -> [u32; 4] {
    let sums = channel_sums(block);
    let spread = covariance(block, sums);
    if diagonal(&spread).highest() == 0.0 {
        return void_extent(sums * 0.0625);
    }
    let tables = &*REALTIME;
    let Choice { endpoint_class, variant, channel } = choose_mode(sums, &spread);
    let mode = tables.modes[(3 * endpoint_class + variant) as usize];
    let (colors, weights) = (unpack_ladder(mode.colors), unpack_ladder([mode.weights, 0]));
    let (steps, in_first) = (weights.levels - 1.0, -only_channel(channel) + 1.0);

    let axis = principal_axis(&keep_channels(&spread, in_first));
    let mut line = fit_line(block, sums, levels_along(block, axis, steps), steps);
    let second = lone_channel(channel_plane(block, channel));
    let lane = channel as usize;
    if variant == 2 {
        let levels = levels_along(&second, vec4(16.0, 0.0, 0.0, 0.0), 3.0);
        let apart = fit_line(&second, vec4(sums[lane], 0.0, 0.0, 0.0), levels, 3.0);
        (line.start[lane], line.end[lane]) = (apart.start[0], apart.end[0]);
    }
    let line = store_line(line, &colors);

    let along =
        positions(block, Line { start: line.start * in_first, end: line.end * in_first }, &weights);
    let ranks = weight_ranks(along, &weights);
    let mut levels = Plane::from_fn(|i| if along[i] > 0.0 { steps - ranks[i] } else { ranks[i] });
    let (mut bits, mut selector) = (weights.bits, 0);
    if variant == 2 {
        levels = levels + nearest_levels(&second, lone_line(line, channel), 3.0) * 4.0;
        (bits, selector) = (4, channel);
    }

    let endpoints = pack_endpoints(line, endpoint_class, &colors, &tables.digit_codes);
    let header = u128::from(mode.header) | u128::from(selector) << 62;
    let packed = header | u128::from(endpoints) << 17 | pack_weights(levels, bits);
    [packed as u32, (packed >> 32) as u32, (packed >> 64) as u32, (packed >> 96) as u32]
}
