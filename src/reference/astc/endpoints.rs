//! Storing a line in each of the LDR endpoint modes.
//!
//! Blue contraction stores red and green as twice their distance from blue, and an offset borrows
//! bits from the base, so each halves the step where the line fits it. The decoder tells blue
//! contraction from the order of the endpoints. Rounding can change that order, so every encoding
//! is read back as the specification says, and dropped if it is not what was meant.

use super::ladder::*;
use super::spread::{RGB, leading_bits};
use crate::reference::common::*;

/// One partition's endpoint values, a channel in each lane.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stored {
    /// The first endpoint, or the base. Luminance is in all three colour lanes.
    pub first: Vec4,
    /// The second endpoint, or the offset. A scale is in all three colour lanes.
    pub second: Vec4,
    /// Four times the class, plus 1 for an offset or 2 for a scale.
    pub endpoint_mode: u32,
}

/// The direct or scale mode of a class. With alpha, a class holds one pair less of colour.
#[inline(always)]
pub(super) fn plain_endpoint_mode(endpoint_class: u32, opaque: bool) -> u32 {
    4 * endpoint_class + if endpoint_class + u32::from(opaque) == 2 { 2 } else { 0 }
}

#[inline(always)]
pub(super) fn is_luminance(endpoint_mode: u32) -> bool {
    endpoint_mode < 6
}

#[inline(always)]
pub(super) fn has_scale(endpoint_mode: u32) -> bool {
    endpoint_mode & 2 != 0
}

#[inline(always)]
fn has_offset(endpoint_mode: u32) -> bool {
    endpoint_mode & 1 != 0
}

#[inline(always)]
pub(super) fn has_alpha(endpoint_mode: u32) -> bool {
    matches!(endpoint_mode, 4 | 5 | 10 | 12 | 13)
}

#[inline(always)]
fn with_alpha(color: Vec4, alpha: f32) -> Vec4 {
    vec4(color[0], color[1], color[2], alpha)
}

#[inline(always)]
fn modulo(values: Vec4, period: f32) -> Vec4 {
    values - (values * inverse_scale(period)).floor() * period
}

/// The two ends before any blue contraction, and not clamped.
#[inline(always)]
fn raw_endpoints(stored: &Stored) -> Line {
    let Stored { first, second, endpoint_mode } = *stored;
    if has_scale(endpoint_mode) {
        let start = (first * second * (1.0 / 256.0)).floor();
        Line { start: with_alpha(start, first[3]), end: with_alpha(first, second[3]) }
    } else if endpoint_mode == 1 {
        let start = (first * 0.25).floor() + second - modulo(second, 64.0);
        Line { start, end: start + modulo(second, 64.0) }
    } else if has_offset(endpoint_mode) {
        let start = (first * 0.5).floor() + second - modulo(second, 128.0);
        Line { start, end: start + modulo((second * 0.5).floor() + 32.0, 64.0) - 32.0 }
    } else {
        Line { start: first, end: second }
    }
}

#[inline(always)]
fn is_descending(line: Line) -> bool {
    (line.end - line.start).dot(RGB) < 0.0
}

#[inline(always)]
fn is_contracted(raw: Line, endpoint_mode: u32) -> bool {
    !is_luminance(endpoint_mode) && !has_scale(endpoint_mode) && is_descending(raw)
}

#[inline(always)]
fn blue_contract(color: Vec4) -> Vec4 {
    with_alpha(((color + color[2]) * 0.5).floor(), color[3])
}

/// The inverse of [`blue_contract`], aimed at the middle of the two values that round alike.
#[inline(always)]
fn blue_expand(color: Vec4) -> Vec4 {
    color + (color - color[2] + 0.5) * vec4(1.0, 1.0, 0.0, 0.0)
}

#[inline(always)]
pub(super) fn decode_endpoints(stored: &Stored) -> Line {
    let mut line = raw_endpoints(stored);
    if is_contracted(line, stored.endpoint_mode) {
        line = Line { start: blue_contract(line.end), end: blue_contract(line.start) };
    }
    if !has_alpha(stored.endpoint_mode) {
        line = Line { start: with_alpha(line.start, 255.0), end: with_alpha(line.end, 255.0) };
    }
    Line { start: line.start.clamp(0.0, 255.0), end: line.end.clamp(0.0, 255.0) }
}

#[inline(always)]
fn sixteenths(values: Vec4) -> Vec4 {
    (values * 16.0).round() * 0.0625
}

#[inline(always)]
fn to_grey(color: Vec4) -> Vec4 {
    with_alpha(Vec4::splat(small_quotient(16.0 * color.dot(RGB) + 1.0, 3.0) * 0.0625), color[3])
}

/// The multiple of the whole numbers `bright` that is nearest to `dark`, in 256ths up to 255.
#[inline(always)]
fn scale_between(dark: Vec4, bright: Vec4) -> f32 {
    // The decoder rounds the dark end down, so the aim is half a code value higher.
    let along = ((dark.clamp(0.0, 255.0) * 2.0).round() + 1.0).dot(bright);
    let scale = mul(leading_bits(along), ratio(128.0, greater(bright.dot(bright), 1.0)));
    lesser(scale.round_ties_even(), 255.0)
}

/// How many code values a base spans before its top bits, which the offset's value holds, change.
#[inline(always)]
fn base_period(endpoint_mode: u32) -> f32 {
    if endpoint_mode == 1 { 64.0 } else { 128.0 }
}

/// What the first values should be, before they are rounded to the range.
#[inline(always)]
fn aim_first(line: Line, endpoint_mode: u32) -> Vec4 {
    let (start, end) = (line.start.clamp(0.0, 255.0), line.end.clamp(0.0, 255.0));
    if has_scale(endpoint_mode) {
        // The line has to go through black, so the bright end turns half way toward the dark one.
        let scale = scale_between(start, end.round() * RGB) / 256.0;
        with_alpha(end + sixteenths((start + 0.5 - end * scale) * 0.5), start[3])
    } else if has_offset(endpoint_mode) {
        let period = base_period(endpoint_mode);
        modulo(start + 0.5, period) * (256.0 * inverse_scale(period)) - 0.5
    } else {
        start
    }
}

/// What the second values should be. An end makes up for some of what rounding did to the start.
#[inline(always)]
fn aim_second(line: Line, first: Vec4, endpoint_mode: u32, colors: &Ladder) -> Vec4 {
    let end_for = |start: Vec4| line.end + sixteenths((line.start - start) * 0.25);
    if has_scale(endpoint_mode) {
        return with_alpha(Vec4::splat(scale_between(line.start, first * RGB)), end_for(first)[3]);
    }
    if !has_offset(endpoint_mode) {
        return end_for(first);
    }
    let period = base_period(endpoint_mode);
    let top = ((line.start.clamp(0.0, 255.0) + 0.5) * inverse_scale(period)).floor() * period;
    let base = top + (first * (period / 256.0)).floor();
    let offset = end_for(base) - base;
    if endpoint_mode == 1 {
        return top + offset.clamp(0.0, 63.0);
    }
    // Negative offsets wrap round to the far end, so those that are nearer to zero must not.
    let field = offset.clamp(-31.0, 30.0) * 2.0 + 0.5;
    let wraps = field.below(-0.5 * colors.step);
    top + field.max(0.0) + (field + 128.0).min(127.0) * wraps
}

/// Bits of an encoding's number. A higher number is more precise, where it fits.
const CONTRACT: u32 = 1;
const OFFSET: u32 = 2;

/// A bit for each encoding that can hold `line`.
#[inline(always)]
fn fitting_encodings(line: Line, endpoint_mode: u32, matched: bool, colors: &Ladder) -> u32 {
    if has_scale(endpoint_mode) || colors.levels == 256.0 {
        return 1;
    }
    let (start, end) = (blue_expand(line.start), blue_expand(line.end));
    // To clamp a little loses less than the finer step gains.
    let reach = (start - 127.5).abs().max((end - 127.5).abs());
    let contracts = !is_luminance(endpoint_mode) && greater(reach[0], reach[1]) < 134.0;
    let longest = if endpoint_mode == 0 { 63.0 } else { 32.0 };
    let offsets = !matched && (line.end - line.start).abs().highest() < longest;
    let both = contracts && offsets && (end - start).abs().highest() < longest;
    1 | u32::from(contracts) << CONTRACT
        | u32::from(offsets) << OFFSET
        | u32::from(both) << (CONTRACT | OFFSET)
}

/// `line` in the most precise encoding that holds it. `endpoint_mode` is a plain one, which has to
/// stay if it is `matched` with the other partitions'.
#[inline(always)]
pub(super) fn store_endpoints(
    mut line: Line,
    endpoint_mode: u32,
    matched: bool,
    colors: &Ladder,
) -> Stored {
    if is_luminance(endpoint_mode) {
        line = Line { start: to_grey(line.start), end: to_grey(line.end) };
    }
    let mut encodings = fitting_encodings(line, endpoint_mode, matched, colors);
    loop {
        let encoding = encodings.ilog2();
        encodings ^= 1 << encoding;
        let (contract, offset) = (encoding & CONTRACT != 0, encoding & OFFSET != 0);
        let endpoint_mode = endpoint_mode + u32::from(offset);
        let mut aim = line;
        if contract {
            aim = Line { start: blue_expand(line.start), end: blue_expand(line.end) };
        }
        if is_descending(aim) != contract {
            aim = Line { start: aim.end, end: aim.start };
        }
        let first = nearest_colors(aim_first(aim, endpoint_mode).clamp(0.0, 255.0), colors);
        let second = aim_second(aim, first, endpoint_mode, colors).clamp(0.0, 255.0);
        let stored = Stored { first, second: nearest_colors(second, colors), endpoint_mode };
        if is_contracted(raw_endpoints(&stored), endpoint_mode) == contract {
            return stored;
        }
        if encoding == 0 {
            // Direct endpoints mean the same line in either order.
            return Stored { first: stored.second, second: first, endpoint_mode };
        }
    }
}
