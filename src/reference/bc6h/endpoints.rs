//! Fitting one region's line, and storing its endpoints at a mode's precision.
//!
//! An endpoint has three forms: working units, the 16-bit wide value that a decoder interpolates,
//! and the top bits of that, which a block stores. As in BC1, the first endpoint is rounded and the
//! second is fitted again to make up for it.

use super::texels::*;
use crate::reference::common::*;

/// How far outside the block's range a fitted endpoint may lie, in working units.
const ENDPOINT_LIMIT: f32 = 1152.0;

/// A set of texels and the sums that least squares needs of them.
#[derive(Clone, Copy)]
pub(super) struct Region {
    pub steps: f32,
    /// Whether it holds a black texel. Its first endpoint is then black.
    pub has_black: bool,
    count: f32,
    /// The sum of the levels, and of their squares.
    total: f32,
    squares: f32,
    /// The sum of the colours, and of the colours times the levels.
    colours: Vec4,
    weighted: Vec4,
}

#[inline(always)]
pub(super) fn channel_products(block: &Block, weights: Plane) -> Vec4 {
    vec4(block.r.dot(weights), block.g.dot(weights), block.b.dot(weights), 0.0)
}

/// The region of the texels that are 1 in `members`.
#[inline(always)]
pub(super) fn measure_region(
    block: &Block,
    members: Plane,
    levels: Plane,
    steps: f32,
    has_black: bool,
) -> Region {
    let own = levels * members;
    Region {
        steps,
        has_black,
        count: members.sum(),
        total: own.sum(),
        squares: own.dot(own),
        colours: channel_products(block, members),
        weighted: channel_products(block, own),
    }
}

/// `has_black` stays that of `whole`.
#[inline(always)]
pub(super) fn region_without(whole: &Region, part: &Region) -> Region {
    Region {
        count: whole.count - part.count,
        total: whole.total - part.total,
        squares: whole.squares - part.squares,
        colours: whole.colours - part.colours,
        weighted: whole.weighted - part.weighted,
        ..*whole
    }
}

/// Levels along `axis` that span the `members`. `insets` moves the lowest and the highest texel
/// inwards, in halves of a level. Beside black, the axis is turned to run from dark to bright.
#[inline(always)]
pub(super) fn starting_levels(
    block: &Block,
    members: Plane,
    axis: Vec4,
    steps: f32,
    has_black: bool,
    insets: (f32, f32),
) -> Plane {
    let turned = if has_black { axis.abs() } else { axis } * (1.0 / 16.0);
    let along = (block.r * turned[0] + block.g * turned[1] + block.b * turned[2]).floor();
    let outside = (-members + 1.0) * 65536.0;
    let low = (along + outside).lowest();
    let range = greater((along - outside).highest() - low, 1.0);
    let gain = 2.0 * steps - insets.0 - insets.1;
    divided_levels(along, gain, (insets.0 + 1.0) * range - gain * low, 2.0 * range, steps)
}

/// The least-squares first endpoint, in working units.
#[inline(always)]
pub(super) fn fit_first(region: &Region, frame: &Frame) -> Vec4 {
    if region.has_black {
        return to_working_units(frame, Vec4::ZERO);
    }
    let Region { count, total, .. } = *region;
    let spread = greater(count * region.squares - total * total, 1.0);
    let moment = (region.weighted * count - region.colours * total) * 4.0 + (0.5 * spread).floor();
    // In quarters of a working unit for each level.
    let slope = Vec4::from_fn(|i| quotient(moment[i], spread)).clamp(-1400.0, 1400.0);
    let first = small_quotients(region.colours * 4.0 - slope * total + 2.0 * count, 4.0 * count);
    first.clamp(-ENDPOINT_LIMIT, ENDPOINT_LIMIT)
}

/// The best second endpoint to go with `first`, in working units.
#[inline(always)]
pub(super) fn fit_second(region: &Region, first: Vec4) -> Vec4 {
    let squares = greater(region.squares, 1.0);
    let rest = (region.weighted - first * region.total) * region.steps + (0.5 * squares).floor();
    (first + Vec4::from_fn(|i| quotient(rest[i], squares))).clamp(-ENDPOINT_LIMIT, ENDPOINT_LIMIT)
}

/// A decoder multiplies a wide value by 31/64, or 31/32 if signed, and rounds towards 0. This is
/// the wide value nearest to 0 that gives the code of `endpoint`.
#[inline(always)]
pub(super) fn widen(frame: &Frame, endpoint: Vec4) -> Vec4 {
    let lowest = if frame.is_signed { -LARGEST_CODE } else { 0.0 };
    let codes = (endpoint * inverse_scale(frame.scale) + frame.centre).clamp(lowest, LARGEST_CODE);
    let size = codes.abs() * if frame.is_signed { 1.0 } else { 2.0 };
    with_signs(size + small_quotients(size + 30.0, 31.0), codes)
}

/// The first endpoint as a wide value. Working units are too coarse to tell black from nearly black.
#[inline(always)]
pub(super) fn widen_first(region: &Region, frame: &Frame, first: Vec4) -> Vec4 {
    if region.has_black { Vec4::ZERO } else { widen(frame, first) }
}

#[inline(always)]
fn with_signs(sizes: Vec4, signs: Vec4) -> Vec4 {
    Vec4::from_fn(|i| if signs[i] < 0.0 { -sizes[i] } else { sizes[i] })
}

/// Wide values in one step of a stored endpoint with this many bits.
#[inline(always)]
pub(super) fn stored_step(bits: u32) -> f32 {
    (1 << (16 - bits)) as f32
}

#[inline(always)]
pub(super) fn store(wide: Vec4, bits: u32) -> Vec4 {
    (wide * inverse_scale(stored_step(bits))).trunc()
}

/// What a stored endpoint decodes to, in working units: the middle of its step, but for the ends of
/// the range.
#[inline(always)]
pub(super) fn restore(frame: &Frame, stored: Vec4, bits: u32) -> Vec4 {
    let step = stored_step(bits);
    let (top, to_code) =
        if frame.is_signed { (32767.0, 31.0 / 32.0) } else { (65535.0, 31.0 / 64.0) };
    let bottom = stored.abs() * step;
    let middle = (bottom + (0.5 * step).floor()) * Vec4::ZERO.below(bottom);
    let wide = middle.max(Vec4::splat(top - step).below(bottom) * top);
    to_working_units(frame, with_signs((wide * to_code).floor(), stored))
}

/// For each texel, the nearest level on a line in working units.
#[inline(always)]
pub(super) fn line_levels(block: &Block, line: Line, steps: f32) -> Plane {
    let span = line.end - line.start;
    let axis = narrow(span, 7) * (1.0 / 32.0);
    let reach = greater((span.dot(axis) + 0.5).floor(), 1.0);
    let along = block.r * axis[0] + block.g * axis[1] + block.b * axis[2];
    let along = (along + (0.5 - line.start.dot(axis))).floor();
    divided_levels(along, steps, (0.5 * reach).floor(), reach, steps)
}

/// How a fit differs from the texels, in working units.
#[derive(Clone, Copy)]
pub(super) struct Flaws {
    /// The squared error. Each texel's is capped, so that the sum is exact.
    pub error: f32,
    /// The largest shift towards green or magenta: twice green's error less red's and blue's.
    pub tint: f32,
}

/// The second line holds the texels that are 1 in `second`, and the first line the others.
#[inline(always)]
pub(super) fn line_flaws(
    block: &Block,
    levels: Plane,
    steps: f32,
    second: Plane,
    lines: &[Line; 2],
) -> Flaws {
    // A decoder takes each level's share of the second endpoint in 64ths.
    let sixty_fourths = if steps == 7.0 { 9362.0 / 1024.0 } else { 4369.0 / 1024.0 };
    let weights = (levels * sixty_fourths + 0.5).floor() * (1.0 / 64.0);
    let r = decode_channel(weights, second, lines, 0) - block.r;
    let g = decode_channel(weights, second, lines, 1) - block.g;
    let b = decode_channel(weights, second, lines, 2) - block.b;
    Flaws {
        error: (r * r + g * g + b * b).min(1_048_576.0).sum(),
        tint: (g * 2.0 - r - b).abs().highest(),
    }
}

#[inline(always)]
fn decode_channel(weights: Plane, second: Plane, [a, b]: &[Line; 2], channel: usize) -> Plane {
    let start = mix_regions(a.start[channel].into(), b.start[channel].into(), second);
    let end = mix_regions(a.end[channel].into(), b.end[channel].into(), second);
    (weights * (end - start) + start + 0.5).floor()
}

#[inline(always)]
pub(super) fn mix_regions(in_first: Plane, in_second: Plane, second: Plane) -> Plane {
    in_first + (in_second - in_first) * second
}
