//! Storing a line in the most precise endpoint mode that holds it.
//!
//! Rounding can change the order of the endpoints, and with it whether a decoder contracts blue. So
//! every encoding is read back as the specification says, and dropped if it is not what was meant.

use super::endpoints::*;
use super::ladder::*;
use super::spread::{RGB, is_descending, leading_bits};
use crate::common::*;

/// How much of the start's rounding the end makes up for.
const COMPENSATION: f32 = 0.25;

/// How far out of range blue contraction may take an end. To clamp so little loses less than the
/// finer step gains.
const HARMLESS_CLAMP: f32 = 6.5;

/// The inverse of blue contraction, aimed at the middle of the two values that round alike.
#[simd]
fn blue_expand<S: Simd>(color: Vec4<S>) -> Vec4<S> {
    color + (color - color[B] + 0.5) * [1.0, 1.0, 0.0, 0.0]
}

#[simd]
fn sixteenths<S: Simd>(values: Vec4<S>) -> Vec4<S> {
    (values * 16.0).round() * 0.0625
}

#[simd]
fn to_grey<S: Simd>(color: Vec4<S>) -> Vec4<S> {
    let grey = small_quotient(16.0 * color.dot(RGB) + 1.0, color.splat(3.0)) * 0.0625;
    vec4(grey, grey, grey, color[A])
}

/// The multiple of the whole numbers `bright` that is nearest to `dark`, in 256ths up to 255.
#[simd]
fn scale_between<S: Simd>(dark: Vec4<S>, bright: Vec4<S>) -> Float<S> {
    // The decoder rounds the dark end down, so the aim is half a code value higher.
    let along = ((dark * 2.0).round() + 1.0).dot(bright);
    let scale = leading_bits(along) * ratio(dark.splat(128.0), bright.dot(bright).max(1.0));
    scale.round().min(255.0)
}

/// The end for a line whose start was rounded to `start`. It makes up for some of that.
#[simd]
fn compensated_end<S: Simd>(line: Line<S>, start: Vec4<S>) -> Vec4<S> {
    line.end + sixteenths((line.start - start) * COMPENSATION)
}

/// The dark end is the bright one times a scale.
#[simd]
fn store_scaled<S: Simd>(ideal: Line<S>, endpoint_mode: Word<S>, colors: &Ladder<S>) -> Stored<S> {
    let line = ideal.swapped_if(is_descending(ideal));
    let (start, end) = (in_range(line.start), in_range(line.end));
    // The line has to go through black, so the bright end turns half way toward the dark one.
    let scale = scale_between(start, end.round() * RGB) * (1.0 / 256.0);
    let bright = end + sixteenths((start + 0.5 - end * scale) * 0.5);
    let first = nearest_colors(with_alpha(bright, start[A]), colors);
    let scale = scale_between(start, first * RGB);
    let second = vec4(scale, scale, scale, compensated_end(line, first)[A]);
    Stored { first, second: nearest_colors(second, colors), endpoint_mode }
}

#[simd]
fn store_direct<S: Simd>(line: Line<S>, endpoint_mode: Word<S>, colors: &Ladder<S>) -> Stored<S> {
    let first = nearest_colors(line.start, colors);
    Stored { first, second: nearest_colors(compensated_end(line, first), colors), endpoint_mode }
}

/// The second value holds the top bits of the base, and the offset.
#[simd]
fn store_offset<S: Simd>(line: Line<S>, endpoint_mode: Word<S>, colors: &Ladder<S>) -> Stored<S> {
    let (period, start) = (base_period(endpoint_mode), in_range(line.start) + 0.5);
    let low_bits = modulo(start, period);
    let first = nearest_colors(low_bits * (256.0 * inverse_scale(period)) - 0.5, colors);
    let top = start - low_bits;
    let base = top + (first * (period * (1.0 / 256.0))).floor();

    // The longest offsets of either sign are neighbours, so rounding must not carry one across.
    let longest = OFFSET_REACH - 1.0 - (0.25 * colors.step).floor();
    let field = (compensated_end(line, base) - base).map(|offset| {
        let signed = offset.clamp(-longest, longest - 1.0) * 2.0 + 0.5;
        // Negative offsets wrap round to the far end, so those that are nearer to zero must not.
        let wraps = signed.lt(-0.5 * colors.step);
        let signed = wraps.select((signed + 128.0).min(127.0), signed.max(0.0));
        endpoint_mode.eq(RISING_LUMINANCE).select(offset.clamp(0.0, RISING_REACH), signed)
    });
    Stored { first, second: nearest_colors(top + field, colors), endpoint_mode }
}

/// `ideal` in the most precise encoding that holds it. `plain_mode` has to stay if it is `matched`
/// with the other partitions'.
#[simd]
pub(super) fn store_endpoints<S: Simd>(
    ideal: Line<S>,
    plain_mode: Word<S>,
    matched: Flag<S>,
    colors: &Ladder<S>,
) -> Stored<S> {
    let line = is_luminance(plain_mode).select(ideal.map(to_grey), ideal);
    let direct = store_direct(line.swapped_if(is_descending(line)), plain_mode, colors);
    // Direct endpoints mean the same line in either order.
    let ends = Line { start: direct.first, end: direct.second };
    let Line { start: first, end: second } = ends.swapped_if(is_contracted(ends, plain_mode));
    let mut best = Stored { first, second, ..direct };

    let expanded = line.map(blue_expand);
    let may_gain = colors.levels.lt(256.0) & !has_scale(plain_mode);
    let reach = (expanded.start - 127.5).abs().max((expanded.end - 127.5).abs());
    let contracts =
        may_gain & !is_luminance(plain_mode) & reach[R].max(reach[G]).lt(127.5 + HARMLESS_CLAMP);
    let longest = plain_mode.eq(LUMINANCE).select(RISING_REACH, OFFSET_REACH);
    let offsets = may_gain & !matched & (line.end - line.start).abs().highest().lt(longest);
    let both = contracts & offsets & (expanded.end - expanded.start).abs().highest().lt(longest);

    // Each is more precise than those before it.
    let encodings = [(contracts, true, false), (offsets, false, true), (both, true, true)];
    for &(fits, contract, offset) in encodings.iter().filter(|encoding| encoding.0.any()) {
        let aim = if contract { expanded } else { line };
        let aim = aim.swapped_if(is_descending(aim) ^ contract);
        let stored = match offset {
            true => store_offset(aim, plain_mode + WITH_OFFSET, colors),
            false => store_direct(aim, plain_mode, colors),
        };
        let is_meant = is_contracted(raw_endpoints(&stored), stored.endpoint_mode) ^ !contract;
        best = (fits & is_meant).select(stored, best);
    }
    if has_scale(plain_mode).any() {
        best = has_scale(plain_mode).select(store_scaled(ideal, plain_mode, colors), best);
    }
    best
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::astc::tables::{COLOR_LEVELS, PackedLadder, Range, color_ladder};

    /// How far the decoded ends are from the wanted ones, in either order.
    fn miss<S: Simd>(simd: S, start: [f32; 4], shift: [f32; 4], ladder: PackedLadder) -> f32 {
        let start = simd.splat(start);
        let end = in_range(start + shift);
        let colors = load_ladder(simd.splat(0), |_| ladder);
        let stored =
            store_endpoints(Line { start, end }, simd.splat(12), simd.splat(false), &colors);
        let line = decode_endpoints(&stored);
        let miss = |a, b| (line.start - a).abs().max((line.end - b).abs()).highest();
        miss(start, end).min(miss(end, start)).lane(0)
    }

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
            let (start, shift) = (start.map(f32::from), [shift, tilt - shift, 0, tilt].map(f32::from));
            for levels in COLOR_LEVELS {
                let ladder = color_ladder(Range::with_levels(levels));
                let miss = with_instruction_set!(Level::new(), simd => miss(simd, start, shift, ladder));
                prop_assert!(miss <= 255.0 / (levels - 1) as f32 + 4.0, "{levels}: {miss}");
            }
        }
    }
}
