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
pub(super) fn in_range(values: Vec4) -> Vec4 {
    values.clamp(0.0, 255.0)
}

#[inline(always)]
fn modulo(values: Vec4, period: f32) -> Vec4 {
    values - (values * inverse_scale(period)).floor() * period
}

/// How many code values a base spans before its top bits, which the offset's value holds, change.
#[inline(always)]
fn base_period(endpoint_mode: u32) -> f32 {
    if endpoint_mode == 1 { 64.0 } else { 128.0 }
}

/// The two ends of a mode without a scale, before any blue contraction and not clamped.
#[inline(always)]
fn raw_endpoints(stored: &Stored) -> Line {
    let Stored { first, second, endpoint_mode } = *stored;
    if !has_offset(endpoint_mode) {
        return Line { start: first, end: second };
    }
    let period = base_period(endpoint_mode);
    let field = modulo(second, period);
    let start = (first * (period / 256.0)).floor() + second - field;
    let signed_offset = (field * 0.5).floor() - Vec4::splat(63.0).below(field) * 64.0;
    Line { start, end: start + if endpoint_mode == 1 { field } else { signed_offset } }
}

#[inline(always)]
fn is_descending(line: Line) -> bool {
    (line.end - line.start).dot(RGB) < 0.0
}

#[inline(always)]
fn is_contracted(raw: Line, endpoint_mode: u32) -> bool {
    !is_luminance(endpoint_mode) && is_descending(raw)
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
    if has_scale(stored.endpoint_mode) {
        let Stored { first, second, .. } = *stored;
        let dark = (first * (second[0] / 256.0)).floor();
        line = Line { start: with_alpha(dark, first[3]), end: with_alpha(first, second[3]) };
    } else if is_contracted(line, stored.endpoint_mode) {
        line = Line { start: blue_contract(line.end), end: blue_contract(line.start) };
    }
    if !has_alpha(stored.endpoint_mode) {
        line = Line { start: with_alpha(line.start, 255.0), end: with_alpha(line.end, 255.0) };
    }
    Line { start: in_range(line.start), end: in_range(line.end) }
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
    let along = ((dark * 2.0).round() + 1.0).dot(bright);
    let scale = mul(leading_bits(along), ratio(128.0, greater(bright.dot(bright), 1.0)));
    lesser(scale.round_ties_even(), 255.0)
}

/// The end for a line whose start was rounded to `start`. It makes up for some of that.
#[inline(always)]
fn compensated_end(line: Line, start: Vec4) -> Vec4 {
    line.end + sixteenths((line.start - start) * 0.25)
}

/// The dark end is the bright one times a scale.
#[inline(always)]
fn store_scaled(ideal: Line, endpoint_mode: u32, colors: &Ladder) -> Stored {
    let line =
        if is_descending(ideal) { Line { start: ideal.end, end: ideal.start } } else { ideal };
    let (start, end) = (in_range(line.start), in_range(line.end));
    // The line has to go through black, so the bright end turns half way toward the dark one.
    let scale = scale_between(start, end.round() * RGB) / 256.0;
    let bright = end + sixteenths((start + 0.5 - end * scale) * 0.5);
    let first = nearest_colors(in_range(with_alpha(bright, start[3])), colors);
    let scale = Vec4::splat(scale_between(start, first * RGB));
    let second = with_alpha(scale, compensated_end(line, first)[3]);
    Stored { first, second: nearest_colors(in_range(second), colors), endpoint_mode }
}

/// What the first values of a mode without a scale should be, before they are rounded to the range.
#[inline(always)]
fn aim_first(line: Line, endpoint_mode: u32) -> Vec4 {
    if !has_offset(endpoint_mode) {
        return line.start;
    }
    let period = base_period(endpoint_mode);
    modulo(in_range(line.start) + 0.5, period) * (256.0 * inverse_scale(period)) - 0.5
}

#[inline(always)]
fn aim_second(line: Line, first: Vec4, endpoint_mode: u32, colors: &Ladder) -> Vec4 {
    if !has_offset(endpoint_mode) {
        return compensated_end(line, first);
    }
    let period = base_period(endpoint_mode);
    let top = ((in_range(line.start) + 0.5) * inverse_scale(period)).floor() * period;
    let base = top + (first * (period / 256.0)).floor();
    let offset = compensated_end(line, base) - base;
    if endpoint_mode == 1 {
        return top + offset.clamp(0.0, 63.0);
    }
    // The longest offsets of either sign are neighbours, so rounding must not carry one across.
    let longest = 31.0 - (0.25 * colors.step).floor();
    // Negative offsets wrap round to the far end, so those that are nearer to zero must not.
    let field = offset.clamp(-longest, longest - 1.0) * 2.0 + 0.5;
    let wraps = field.below(-0.5 * colors.step);
    top + field.max(0.0) + (field + 128.0).min(127.0) * wraps
}

/// Bits of an encoding's number. A higher number is more precise, where it fits.
const CONTRACT: u32 = 1;
const OFFSET: u32 = 2;

/// A bit for each encoding that can hold `line`.
#[inline(always)]
fn fitting_encodings(line: Line, endpoint_mode: u32, matched: bool, colors: &Ladder) -> u32 {
    if colors.levels == 256.0 {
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
    if has_scale(endpoint_mode) {
        return store_scaled(line, endpoint_mode, colors);
    }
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
        let first = nearest_colors(in_range(aim_first(aim, endpoint_mode)), colors);
        let second = in_range(aim_second(aim, first, endpoint_mode, colors));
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::tables::astc::{COLOR_LEVELS, Range, color_ladder};

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::with_cases(20_000)
        })]

        /// The ends are about equally bright, so rounding often turns their order round.
        #[test]
        fn blue_contraction_never_happens_by_accident(
            start in prop::array::uniform4(0_u8..),
            shift in -40_i8..40,
            tilt in -3_i8..=3,
        ) {
            let start = Vec4::from_fn(|i| start[i].into());
            let end = in_range(start + vec4(shift.into(), (tilt - shift).into(), 0.0, tilt.into()));
            for levels in COLOR_LEVELS {
                let colors = unpack_ladder(color_ladder(Range::with_levels(levels)));
                let stored = store_endpoints(Line { start, end }, 12, false, &colors);
                let line = decode_endpoints(&stored);
                let miss = |a: Vec4, b: Vec4| (line.start - a).abs().max((line.end - b).abs());
                let least = lesser(miss(start, end).highest(), miss(end, start).highest());
                let allowed = 255.0 / (levels - 1) as f32 + 4.0;
                prop_assert!(least <= allowed, "{levels}: {line:?}");
            }
        }
    }
}
