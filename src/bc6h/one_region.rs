//! The four modes with one line and 16 levels. They trade the precision of the first endpoint
//! against the reach of the second, so the length of the line decides the mode.

use super::endpoints::*;
use super::texels::*;
use crate::common::*;

/// The modes with a difference, from coarse to fine: the first endpoint's bits, and the limit.
const FINER_MODES: [(u32, f32); 3] = [(11, 255.0), (12, 127.0), (16, 7.0)];

#[derive(Clone, Copy)]
pub(super) struct OneRegion<S: Simd> {
    pub bits: Word<S>,
    pub stored: Line<S, 3>,
    /// What `stored` decodes to, in working units.
    pub line: Line<S, 3>,
    pub levels: Plane<S>,
}

varying!(OneRegion { bits, stored, line, levels });

/// Endpoints for `levels` in the finest mode that reaches, and the nearest levels for them.
#[simd]
pub(super) fn fit_one_region<S: Simd>(
    block: &Block<S, 3>,
    frame: &Frame<S>,
    levels: Plane<S>,
) -> OneRegion<S> {
    let region = measure_region(block, block.splat(ALL_TEXELS), levels, 15.0, frame.blacks.ne(0));
    let wide = wide_line(&region, frame);
    let reach = (wide.end - wide.start).abs().highest();
    // The limits are the same in both directions, so the endpoints can always be swapped.
    let (mut bits, mut limit) = (block.splat(10), block.splat(1023.0));
    for (finer_bits, finer_limit) in FINER_MODES {
        let reaches = reach.le(finer_limit * (WIDE_VALUES >> finer_bits) as f32);
        (bits, limit) = (reaches.select(finer_bits, bits), reaches.select(finer_limit, limit));
    }
    let Line { start, end } = stored_line(&region, frame, wide.start, bits);
    let stored = Line { start, end: end.clamp(start - limit, start + limit) };
    let line = stored.map(|end| restore(end, frame, bits));
    OneRegion { bits, stored, line, levels: line_levels(block, line, 15.0) }
}

/// Each channel in two's complement, cut to as many bits as count to `moduli`.
#[simd]
pub(super) fn fields<S: Simd>(values: Vec3<S>, moduli: [Word<S>; 3]) -> [Word<S>; 3] {
    // No field has more than 16 bits, and the offset keeps those.
    let [r, g, b] = (values + WIDE_VALUES as f32).to_words();
    [r & (moduli[R] - 1), g & (moduli[G] - 1), b & (moduli[B] - 1)]
}

/// The mode, the low ten bits of each channel of the base, and three more fields of ten bits.
#[simd]
pub(super) fn join_fields<S: Simd>(
    mode: Word<S>,
    base: [Word<S>; 3],
    rest: [Word<S>; 3],
) -> [Word<S>; 3] {
    let [r, g, b] = [base[R] & 1023, base[G] & 1023, base[B] & 1023];
    [
        mode | r << 5 | g << 15 | b << 25,
        b >> 7 | rest[R] << 3 | rest[G] << 13 | rest[B] << 23,
        rest[B] >> 9,
    ]
}

#[simd]
pub(super) fn pack_one_region<S: Simd>(fit: &OneRegion<S>) -> [Word<S>; 4] {
    // The first texel's index has no top bit.
    let swaps = fit.levels[0].ge(8.0);
    let Line { start, end } = fit.stored.swapped_if(swaps);
    let [top, bottom] = pack_halves(fit.levels, 4);
    let [top, bottom] = swaps.select([!top, !bottom], [top, bottom]);

    // With 10 bits the second endpoint is stored whole. With more it is a difference, and the
    // base's bits above the tenth follow it in reverse.
    let base = fields(start, [1 << fit.bits; 3]);
    let mut rest = fields(fit.bits.eq(10).select(end, end - start), [1 << (20 - fit.bits); 3]);
    for (rest, base) in rest.iter_mut().zip(base) {
        *rest = *rest | (base >> 10).reverse_bits() >> 22;
    }
    let words = join_fields(3 + 4 * (fit.bits - 10).min(3), base, rest);
    [words[0], words[1], words[2] | (top & 7) << 1 | top & !15, bottom]
}
