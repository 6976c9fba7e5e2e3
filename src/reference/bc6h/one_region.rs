//! The four modes with one line and 16 levels. They trade the precision of the first endpoint
//! against the reach of the second, so the length of the line decides the mode.

use super::endpoints::*;
use super::texels::*;
use crate::reference::common::*;

pub(super) const WHOLE_BLOCK: Plane = Plane::splat(1.0);

#[derive(Clone, Copy)]
pub(super) struct OneRegion {
    pub bits: u32,
    pub stored: Line,
    /// What `stored` decodes to, in working units.
    pub line: Line,
    pub levels: Plane,
}

/// Endpoints for `levels` in the finest mode that reaches, and the nearest levels for them.
#[inline(always)]
pub(super) fn fit_one_region(block: &Block, frame: &Frame, levels: Plane) -> OneRegion {
    let region = measure_region(block, WHOLE_BLOCK, levels, 15.0, frame.blacks != 0);
    let first = fit_first(&region, frame);
    let wide = widen_first(&region, frame, first);
    let reach = (widen(frame, fit_second(&region, first)) - wide).abs().highest();
    // The limits are the same in both directions, so the endpoints can always be swapped.
    let (bits, limit) = if reach <= 7.0 {
        (16, 7.0)
    } else if reach <= 127.0 * 16.0 {
        (12, 127.0)
    } else if reach <= 255.0 * 32.0 {
        (11, 255.0)
    } else {
        (10, 1023.0)
    };
    let stored_start = store(wide, bits);
    let start = restore(frame, stored_start, bits);
    let stored_end = store(widen(frame, fit_second(&region, start)), bits)
        .clamp(stored_start - limit, stored_start + limit);
    let line = Line { start, end: restore(frame, stored_end, bits) };
    let stored = Line { start: stored_start, end: stored_end };
    OneRegion { bits, stored, line, levels: line_levels(block, line, 15.0) }
}

/// Each channel in two's complement, cut to as many bits as count to `moduli`.
#[inline(always)]
pub(super) fn fields(values: Vec4, moduli: Vec4) -> [u32; 3] {
    let field = |channel: usize| values[channel] as i32 as u32 & (moduli[channel] as u32 - 1);
    [field(0), field(1), field(2)]
}

/// The mode, the low ten bits of each channel of the base, and three more fields of ten bits.
#[inline(always)]
pub(super) fn join_fields(mode: u32, base: [u32; 3], rest: [u32; 3]) -> [u32; 4] {
    let [r, g, b] = [base[0] & 1023, base[1] & 1023, base[2] & 1023];
    [
        mode | r << 5 | g << 15 | b << 25,
        b >> 7 | rest[0] << 3 | rest[1] << 13 | rest[2] << 23,
        rest[2] >> 9,
        0,
    ]
}

#[inline(always)]
pub(super) fn swapped_if(line: Line, swaps: bool) -> Line {
    if swaps { Line { start: line.end, end: line.start } } else { line }
}

#[inline(always)]
pub(super) fn pack_one_region(fit: &OneRegion) -> [u32; 4] {
    // The first texel's index has no top bit.
    let swaps = fit.levels[0] >= 8.0;
    let Line { start, end } = swapped_if(fit.stored, swaps);
    let rows = pack_rows(fit.levels, 4);
    let flip = if swaps { !0 } else { 0 };
    let indices = [(rows[0] | rows[1] << 16) ^ flip, (rows[2] | rows[3] << 16) ^ flip];

    // With 10 bits the second endpoint is stored whole. With more it is a difference, and the
    // base's bits above the tenth follow it in reverse.
    let base = fields(start, Vec4::splat((1 << fit.bits) as f32));
    let second = if fit.bits == 10 { end } else { end - start };
    let second = fields(second, Vec4::splat((1 << (20 - fit.bits)) as f32));
    let rest = |channel: usize| second[channel] | (base[channel] >> 10).reverse_bits() >> 22;
    let mode = 3 + 4 * (fit.bits - 10).min(3);
    let words = join_fields(mode, base, [rest(0), rest(1), rest(2)]);
    [words[0], words[1], words[2] | (indices[0] & 7) << 1 | indices[0] & !15, indices[1]]
}
