//! The ten modes with two lines and 8 levels. One endpoint, the base, is stored whole and the other
//! three as differences from it, so the farthest of them decides the mode.

use super::endpoints::*;
use super::texels::*;
use crate::reference::common::*;

/// The error of a fit that must not be used.
pub(super) const UNUSABLE: f32 = 1e9;

#[derive(Clone, Copy)]
pub(super) struct Mode {
    pub number: u32,
    pub bits: u32,
    /// For each channel, differences run from minus this to one below it.
    pub limits: Vec4,
}

#[derive(Clone, Copy)]
pub(super) struct TwoRegions {
    pub mode: Mode,
    pub stored: [Line; 2],
    pub levels: Plane,
    pub flaws: Flaws,
}

/// The finest mode whose differences cover `reach`, in wide values. At precisions 11 and 8 there is
/// a mode for each channel, which gives it twice the limit of the others.
#[inline(always)]
fn choose_mode(reach: Vec4) -> Mode {
    let mut mode = Mode { number: 30, bits: 6, limits: Vec4::splat(64.0) };
    for (bits, number, limit) in
        [(7, 1, 32.0), (8, 18, 16.0), (9, 14, 16.0), (10, 0, 16.0), (11, 2, 8.0)]
    {
        let covered = limit * stored_step(bits);
        let over = Vec4::splat(covered).below(reach);
        let spare = f32::from(bits == 8 || bits == 11);
        if over.sum() <= spare && reach.highest() <= 2.0 * covered {
            let number = number + (4.0 * over[1] + 8.0 * over[2]) as u32;
            mode = Mode { number, bits, limits: (over + 1.0) * limit };
        }
    }
    mode
}

/// Endpoints for `levels` in the finest mode that reaches, and the nearest levels for them.
/// `second_mask` has a bit for each texel of the second region.
#[inline(always)]
pub(super) fn fit_two_regions(
    block: &Block,
    frame: &Frame,
    second_mask: u32,
    levels: Plane,
) -> TwoRegions {
    let second = mask_plane(second_mask);
    let whole =
        measure_region(block, Plane::splat(1.0), levels, 7.0, frame.blacks & !second_mask != 0);
    let part = measure_region(block, second, levels, 7.0, frame.blacks & second_mask != 0);
    let regions = [region_without(&whole, &part), part];
    let wide = [wide_line(&regions[0], frame), wide_line(&regions[1], frame)];

    // The first texel's index has no top bit, so the base is the endpoint that it is nearer to.
    let base_is_end = levels[0] >= 4.0;
    let base = if base_is_end { wide[0].end } else { wide[0].start };
    let highest = wide[0].start.max(wide[0].end).max(wide[1].start.max(wide[1].end));
    let lowest = wide[0].start.min(wide[0].end).min(wide[1].start.min(wide[1].end));
    let mode = choose_mode((highest - base).max(base - lowest));

    let free = [
        stored_line(&regions[0], frame, wide[0].start, mode.bits),
        stored_line(&regions[1], frame, wide[1].start, mode.bits),
    ];
    let base = if base_is_end { free[0].end } else { free[0].start };
    // Rounding can put an endpoint a step out of reach. The error below counts what clamping costs.
    let (least, most) = (base - mode.limits, base + mode.limits - 1.0);
    let stored = [clamp_line(free[0], least, most), clamp_line(free[1], least, most)];

    let lines =
        [restore_line(frame, stored[0], mode.bits), restore_line(frame, stored[1], mode.bits)];
    let mut levels =
        mix_regions(line_levels(block, lines[0], 7.0), line_levels(block, lines[1], 7.0), second);
    levels[0] = if base_is_end { greater(levels[0], 4.0) } else { lesser(levels[0], 3.0) };
    let flaws = line_flaws(block, levels, 7.0, second, &lines);
    let loses_black = (regions[0].has_black && stored[0].start.highest() > 0.0)
        || (regions[1].has_black && stored[1].start.highest() > 0.0)
        || (frame.blacks & 1 != 0 && base_is_end);
    let error = if loses_black { UNUSABLE } else { flaws.error };
    TwoRegions { mode, stored, levels, flaws: Flaws { error, ..flaws } }
}

#[inline(always)]
fn wide_line(region: &Region, frame: &Frame) -> Line {
    let first = fit_first(region, frame);
    Line { start: widen_first(region, frame, first), end: widen(frame, fit_second(region, first)) }
}

#[inline(always)]
fn stored_line(region: &Region, frame: &Frame, wide_start: Vec4, bits: u32) -> Line {
    let start = store(wide_start, bits);
    let end = fit_second(region, restore(frame, start, bits));
    Line { start, end: store(widen(frame, end), bits) }
}

#[inline(always)]
fn clamp_line(line: Line, least: Vec4, most: Vec4) -> Line {
    Line { start: line.start.clamp(least, most), end: line.end.clamp(least, most) }
}

#[inline(always)]
fn restore_line(frame: &Frame, stored: Line, bits: u32) -> Line {
    Line { start: restore(frame, stored.start, bits), end: restore(frame, stored.end, bits) }
}
