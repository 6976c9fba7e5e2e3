//! One line in a direct endpoint mode, as the `realtime` kernels store it.

use super::ladder::*;
use super::spread::is_descending;
use super::tables::header::WHOLE_HEADER_BITS;
use super::tables::{DIGIT_CODES, FIRST_QUINT_CODE, QUINT_SHARES, TRIT_SHARES};
use crate::common::*;

/// The endpoint class that has alpha in the place of green.
const LUMINANCE_ALPHA: u32 = 1;

/// How far the endpoints move apart before rounding, in code values. Ties then go outward, so that
/// a faint gradient keeps two endpoints.
const OUTWARD: f32 = 0.125;

/// The nearest endpoints that can be stored, in the order that does not mean blue contraction.
#[simd]
pub(super) fn store_line<S: Simd>(line: Line<S>, colors: &Ladder<S>) -> Line<S> {
    let outward = (line.end - line.start).clamp(-OUTWARD, OUTWARD);
    let start = nearest_colors(line.start - outward, colors);
    let stored = Line { start, end: nearest_colors(line.end + outward, colors) };
    stored.swapped_if(is_descending(stored))
}

/// The integer sequence of the endpoints, which is at most two groups of digits and 64 bits long.
#[simd]
fn pack_endpoints<S: Simd>(
    line: Line<S>,
    endpoint_class: Word<S>,
    colors: &Ladder<S>,
) -> [Word<S>; 2] {
    let values = Vector::<S, 8>::from_fn(line.token(), |i| {
        let end = if i % 2 == 0 { line.start } else { line.end };
        let value = (endpoint_class.eq(LUMINANCE_ALPHA) & (i / 2 == G)).select(end[A], end[i / 2]);
        endpoint_class.ge(i as u32 / 2).select(value, 0.0)
    });
    let Codes { low_bits, digits } = color_codes(values, colors);
    let has_quints = colors.radix.eq(5);
    let trits = [[1., 3., 9., 27., 81., 0., 0., 0.], [0., 0., 0., 0., 0., 1., 3., 9.]];
    let quints = [[1., 5., 25., 0., 0., 0., 0., 0.], [0., 0., 0., 1., 5., 25., 0., 0.]];
    let groups = Vector::<S, 2>::from_fn(line.token(), |i| {
        has_quints.select(digits.dot(quints[i]) + FIRST_QUINT_CODE as f32, digits.dot(trits[i]))
    });
    let ([first, second], codes) = (groups.to_words(), &*DIGIT_CODES);
    let mut digits = first.look_up(|group| codes[group])
        | second.look_up(|group| codes[group]) << has_quints.select(7, 8);

    let (mut halves, mut lengths) = ([line.splat(0); 2], [line.splat(0); 2]);
    for (i, low_bits) in low_bits.to_words().into_iter().enumerate() {
        // No mode has quints for more than two groups.
        let quint_share = if i < 6 { QUINT_SHARES[i % 3] } else { 0 };
        let share =
            colors.radix.eq(1).select(0, has_quints.select(quint_share, TRIT_SHARES[i % 5]));
        let field = low_bits | (digits & ((1 << share) - 1)) << colors.bits;
        digits = digits >> share;
        halves[i / 4] = halves[i / 4] | field << lengths[i / 4];
        lengths[i / 4] = lengths[i / 4] + colors.bits + share;
    }
    [halves[0] | halves[1] << 1 << (lengths[0] - 1), halves[1] >> (32 - lengths[0])]
}

/// The `header` and the endpoints, as the first three words of the block.
#[simd]
pub(super) fn pack_direct<S: Simd>(
    header: Word<S>,
    line: Line<S>,
    endpoint_class: Word<S>,
    colors: &Ladder<S>,
) -> [Word<S>; 3] {
    let [low, high] = pack_endpoints(line, endpoint_class, colors);
    let room = u32::BITS - WHOLE_HEADER_BITS;
    [header | low << WHOLE_HEADER_BITS, low >> room | high << WHOLE_HEADER_BITS, high >> room]
}
