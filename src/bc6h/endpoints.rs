//! Fitting one region's line, and storing its endpoints at a mode's precision.
//!
//! An endpoint has three forms: working units, the 16-bit wide value that a decoder interpolates,
//! and the top bits of that, which a block stores. As in BC1, the first endpoint is rounded and the
//! second is fitted again to make up for it.
//!
//! Least squares can put an endpoint far beyond the brightest texel, which would be a highlight that
//! the image does not have. So [`store`] keeps every endpoint within the frame's headrooms. A
//! difference that is clamped afterwards only moves towards the base, which is within them too, and
//! every texel decodes between two endpoints.

use super::texels::*;
use crate::common::*;

/// How far outside the block's range a fitted endpoint may lie, in working units.
const ENDPOINT_LIMIT: f32 = 1152.0;

/// The steepest fit, in quarters of a working unit for each level. Seven such steps more than span
/// the endpoints' limits, and the sums stay small enough to divide.
const SLOPE_LIMIT: f32 = 1400.0;

/// The most that a texel's squared error counts for, so that the block's is exact.
const ERROR_LIMIT: f32 = EXACT_LIMIT / 16.0;

/// Beyond any texel's place along an axis.
const FAR: f32 = 65536.0;

/// A decoder takes each level's share of the second endpoint in 64ths. These are near 64 / 7 and
/// 64 / 15, and round to those weights.
const WEIGHT_STEPS: (f32, f32) = (9362.0 / 1024.0, 4369.0 / 1024.0);

/// How many wide values there are.
pub(super) const WIDE_VALUES: u32 = 1 << 16;

/// A set of texels and the sums that least squares needs of them.
#[derive(Clone, Copy)]
pub(super) struct Region<S: Simd> {
    steps: Float<S>,
    /// Whether it holds a black texel. Its first endpoint is then black.
    pub has_black: Flag<S>,
    count: Float<S>,
    /// The sum of the levels, and of their squares.
    total: Float<S>,
    squares: Float<S>,
    /// The sum of the colours, and of the colours times the levels.
    colours: Vec3<S>,
    weighted: Vec3<S>,
}

varying!(Region { steps, has_black, count, total, squares, colours, weighted });

/// The region of the texels that are 1 in `members`.
#[simd]
pub(super) fn measure_region<S: Simd>(
    block: &Block<S, 3>,
    members: Plane<S>,
    levels: Plane<S>,
    steps: f32,
    has_black: Flag<S>,
) -> Region<S> {
    let own = levels * members;
    Region {
        steps: block.splat(steps),
        has_black,
        count: members.sum(),
        total: own.sum(),
        squares: own.dot(own),
        colours: weighted_sums(block, members),
        weighted: weighted_sums(block, own),
    }
}

/// Levels along `axis` that span the `members`. `insets` moves the lowest and the highest texel
/// inwards, in halves of a level. Beside black, the axis is turned to run from dark to bright.
#[simd]
pub(super) fn starting_levels<S: Simd>(
    block: &Block<S, 3>,
    members: Plane<S>,
    axis: Vec3<S>,
    steps: f32,
    has_black: Flag<S>,
    insets: (f32, f32),
) -> Plane<S> {
    let along = project(block, has_black.select(axis.abs(), axis) * (1.0 / 16.0)).floor();
    let outside = (1.0 - members) * FAR;
    let low = (along + outside).lowest();
    let range = ((along - outside).highest() - low).max(1.0);
    let gain = 2.0 * steps - insets.0 - insets.1;
    divided_levels(along, gain, (insets.0 + 1.0) * range - gain * low, 2.0 * range, steps)
}

/// The least-squares first endpoint, in working units.
#[simd]
pub(super) fn fit_first<S: Simd>(region: &Region<S>, frame: &Frame<S>) -> Vec3<S> {
    let Region { count, total, .. } = *region;
    let spread = (count * region.squares - total * total).max(1.0);
    let moment = (region.weighted * count - region.colours * total) * 4.0 + (0.5 * spread).floor();
    // In quarters of a working unit for each level.
    let slope = moment.zip(spread, quotient).clamp(-SLOPE_LIMIT, SLOPE_LIMIT);
    let first = small_quotients(region.colours * 4.0 - slope * total + 2.0 * count, 4.0 * count);
    let black = to_working_units(region.splat([0.0; 3]), frame);
    region.has_black.select(black, first.clamp(-ENDPOINT_LIMIT, ENDPOINT_LIMIT))
}

/// The best second endpoint to go with `first`, in working units.
#[simd]
pub(super) fn fit_second<S: Simd>(region: &Region<S>, first: Vec3<S>) -> Vec3<S> {
    let squares = region.squares.max(1.0);
    let rest = (region.weighted - first * region.total) * region.steps + (0.5 * squares).floor();
    (first + rest.zip(squares, quotient)).clamp(-ENDPOINT_LIMIT, ENDPOINT_LIMIT)
}

/// The wide value nearest to 0 that gives the code of `endpoint`.
#[simd]
pub(super) fn widen<S: Simd>(endpoint: Vec3<S>, frame: &Frame<S>) -> Vec3<S> {
    let lowest = if frame.is_signed { -LARGEST_CODE } else { 0.0 };
    let codes = (endpoint * inverse_scale(frame.scale) + frame.centre).clamp(lowest, LARGEST_CODE);
    with_signs(wide_sizes(codes.abs(), frame.is_signed), codes)
}

/// The line for a region's levels, in wide values. Working units are too coarse to tell black from
/// nearly black, so a black start does not go through them.
#[simd]
pub(super) fn wide_line<S: Simd>(region: &Region<S>, frame: &Frame<S>) -> Line<S, 3> {
    let first = fit_first(region, frame);
    let start = region.has_black.select([0.0; 3], widen(first, frame));
    Line { start, end: widen(fit_second(region, first), frame) }
}

/// The stored start, and the stored end that makes up for its rounding.
#[simd]
pub(super) fn stored_line<S: Simd>(
    region: &Region<S>,
    frame: &Frame<S>,
    wide_start: Vec3<S>,
    bits: Word<S>,
) -> Line<S, 3> {
    let start = store(wide_start, frame, bits);
    let end = fit_second(region, restore(start, frame, bits));
    Line { start, end: store(widen(end, frame), frame, bits) }
}

#[simd]
fn with_signs<S: Simd>(sizes: Vec3<S>, signs: Vec3<S>) -> Vec3<S> {
    sizes.zip(signs, |size, sign| sign.lt(0.0).select(-size, size))
}

/// Wide values in one step of a stored endpoint with this many bits.
#[simd]
fn stored_step<S: Simd>(bits: Word<S>) -> Float<S> {
    (WIDE_VALUES >> bits).to_float()
}

const fn largest_wide(is_signed: bool) -> f32 {
    if is_signed { 32767.0 } else { 65535.0 }
}

/// A wide value in the last step that decodes within `room`. A step decodes to its middle, but the
/// last of the range to its top.
#[inline]
#[simd]
fn last_within<S: Simd>(room: Vec3<S>, step: Float<S>, is_signed: bool) -> Vec3<S> {
    let (last_step, half) = (largest_wide(is_signed) - step, (0.5 * step).floor());
    room.map(|room| room - room.gt(last_step).select(step, half))
}

/// The step that holds `wide`, or the nearest that decodes within the frame's headrooms.
#[simd]
fn store<S: Simd>(mut wide: Vec3<S>, frame: &Frame<S>, bits: Word<S>) -> Vec3<S> {
    let step = stored_step(bits);
    if frame.is_signed {
        wide = wide.max(-last_within(frame.below, step, true));
    }
    (wide.min(last_within(frame.above, step, frame.is_signed)) * inverse_scale(step)).trunc()
}

/// What a stored endpoint decodes to, in working units: the middle of its step, but for the ends of
/// the range.
#[simd]
pub(super) fn restore<S: Simd>(stored: Vec3<S>, frame: &Frame<S>, bits: Word<S>) -> Vec3<S> {
    let step = stored_step(bits);
    let top = largest_wide(frame.is_signed);
    let to_code = if frame.is_signed { 31.0 / 32.0 } else { 31.0 / 64.0 };
    let wide = (stored.abs() * step).map(|bottom| {
        let middle = bottom.eq(0.0).select(0.0, bottom + (0.5 * step).floor());
        bottom.gt(top - step).select(top, middle)
    });
    to_working_units(with_signs((wide * to_code).floor(), stored), frame)
}

/// For each texel, the nearest level on a line in working units.
#[simd]
pub(super) fn line_levels<S: Simd>(block: &Block<S, 3>, line: Line<S, 3>, steps: f32) -> Plane<S> {
    let span = line.end - line.start;
    let axis = narrow(span, 7) * (1.0 / 32.0);
    let reach = (span.dot(axis) + 0.5).floor().max(1.0);
    let along = (project(block, axis) + (0.5 - line.start.dot(axis))).floor();
    divided_levels(along, steps, (0.5 * reach).floor(), reach, steps)
}

/// How a fit differs from the texels, in working units.
#[derive(Clone, Copy)]
pub(super) struct Flaws<S: Simd> {
    /// The squared error.
    pub error: Float<S>,
    /// The largest shift towards green or magenta: twice green's error less red's and blue's.
    pub tint: Float<S>,
}

varying!(Flaws { error, tint });

/// The second line holds the texels in `second_mask`, and the first line the others.
#[simd]
pub(super) fn line_flaws<S: Simd>(
    block: &Block<S, 3>,
    levels: Plane<S>,
    steps: f32,
    second_mask: Word<S>,
    lines: [Line<S, 3>; 2],
) -> Flaws<S> {
    let sixty_fourths = if steps == 7.0 { WEIGHT_STEPS.0 } else { WEIGHT_STEPS.1 };
    let weights = (levels * sixty_fourths + 0.5).floor() * (1.0 / 64.0);
    let mut flaws = Flaws { error: block.splat(0.0), tint: block.splat(0.0) };
    for texel in 0..16 {
        let Line { start, end } = second_mask.has(1 << texel).select(lines[1], lines[0]);
        let errors = ((end - start) * weights[texel] + start + 0.5).floor() - block.row(texel);
        flaws.error = flaws.error + errors.dot(errors).min(ERROR_LIMIT);
        flaws.tint = flaws.tint.max((2.0 * errors[G] - errors[R] - errors[B]).abs());
    }
    flaws
}

#[simd]
pub(super) fn mix_regions<S: Simd>(
    in_first: Plane<S>,
    in_second: Plane<S>,
    second: Plane<S>,
) -> Plane<S> {
    in_first + (in_second - in_first) * second
}
