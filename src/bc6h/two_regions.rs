//! The ten modes with two lines and 8 levels. One endpoint, the base, is stored whole and the other
//! three as differences from it, so the farthest of them decides the mode.

use super::endpoints::*;
use super::texels::*;
use crate::common::*;

/// The error of a fit that must not be used.
pub(super) const UNUSABLE: f32 = ABOVE_ANY_ERROR;

/// The mode that stores all four endpoints whole, with six bits.
pub(super) const WHOLE_MODE: u32 = 30;

/// The modes with 8 and with 11 bits that give red a longer reach. Green's and blue's are 4 and 8
/// on.
pub(super) const RED_MODE_8: u32 = 18;
pub(super) const RED_MODE_11: u32 = 2;

/// The modes with differences, from coarse to fine: the base's bits, the number, and the limit.
const FINER_MODES: [(u32, u32, f32); 5] =
    [(7, 1, 32.0), (8, RED_MODE_8, 16.0), (9, 14, 16.0), (10, 0, 16.0), (11, RED_MODE_11, 8.0)];

#[derive(Clone, Copy)]
pub(super) struct Mode<S: Simd> {
    pub number: Word<S>,
    pub bits: Word<S>,
    /// For each channel, differences run from minus this to one below it.
    pub limits: Vec3<S>,
}

varying!(Mode { number, bits, limits });

#[derive(Clone, Copy)]
pub(super) struct TwoRegions<S: Simd> {
    pub mode: Mode<S>,
    pub stored: [Line<S, 3>; 2],
    pub levels: Plane<S>,
    pub flaws: Flaws<S>,
}

varying!(TwoRegions { mode, stored, levels, flaws });

/// The finest mode whose differences cover `reach`, in wide values. At precisions 11 and 8 there is
/// a mode for each channel, which gives it twice the limit of the others.
#[simd]
fn choose_mode<S: Simd>(reach: Vec3<S>) -> Mode<S> {
    let mut mode = Mode {
        number: reach.splat(WHOLE_MODE),
        bits: reach.splat(6),
        limits: reach.splat([64.0; 3]),
    };
    for (bits, number, limit) in FINER_MODES {
        let covered = limit * (WIDE_VALUES >> bits) as f32;
        let over = reach.above(covered);
        let spare = f32::from(bits == 8 || bits == 11);
        let number = number + over.dot([0.0, 4.0, 8.0]).to_word();
        let finer = Mode { number, bits: reach.splat(bits), limits: (over + 1.0) * limit };
        mode = (over.sum().le(spare) & reach.highest().le(2.0 * covered)).select(finer, mode);
    }
    mode
}

/// Endpoints for `levels` in the finest mode that reaches, and the nearest levels for them.
/// `second_mask` has a bit for each texel of the second region.
#[simd]
pub(super) fn fit_two_regions<S: Simd>(
    block: &Block<S, 3>,
    frame: &Frame<S>,
    second_mask: Word<S>,
    levels: Plane<S>,
) -> TwoRegions<S> {
    let second = mask_plane(second_mask);
    let regions = [
        measure_region(block, 1.0 - second, levels, 7.0, frame.blacks.has(!second_mask)),
        measure_region(block, second, levels, 7.0, frame.blacks.has(second_mask)),
    ];
    let wide = [wide_line(&regions[0], frame), wide_line(&regions[1], frame)];

    // The first texel's index has no top bit, so the base is the endpoint that it is nearer to.
    let base_is_end = levels[0].ge(4.0);
    let base = base_is_end.select(wide[0].end, wide[0].start);
    let highest = wide[0].start.max(wide[0].end).max(wide[1].start.max(wide[1].end));
    let lowest = wide[0].start.min(wide[0].end).min(wide[1].start.min(wide[1].end));
    let mode = choose_mode((highest - base).max(base - lowest));

    let free = [0, 1].map(|i| stored_line(&regions[i], frame, wide[i].start, mode.bits));
    let base = base_is_end.select(free[0].end, free[0].start);
    // Rounding can put an endpoint a step out of reach. The error below counts what clamping costs.
    let in_reach = |end: Vec3<S>| end.clamp(base - mode.limits, base + mode.limits - 1.0);
    let stored = [free[0].map(in_reach), free[1].map(in_reach)];

    let lines = stored.map(|line| line.map(|end| restore(end, frame, mode.bits)));
    let mut levels =
        mix_regions(line_levels(block, lines[0], 7.0), line_levels(block, lines[1], 7.0), second);
    levels[0] = base_is_end.select(levels[0].max(4.0), levels[0].min(3.0));
    let flaws = line_flaws(block, levels, 7.0, second_mask, lines);
    let loses_black = (regions[0].has_black & stored[0].start.highest().gt(0.0))
        | (regions[1].has_black & stored[1].start.highest().gt(0.0))
        | (frame.blacks.has(1) & base_is_end);
    let error = loses_black.select(UNUSABLE, flaws.error);
    TwoRegions { mode, stored, levels, flaws: Flaws { error, ..flaws } }
}
