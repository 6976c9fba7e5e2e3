//! BC1 with both modes: four colours, or three colours and an index for transparent black.

use super::pack::*;
use super::search::fit_colours;
use crate::Quality;
use crate::kernel::Settings;
use crate::reference::common::*;

/// What the fourth index of a three-colour block is used for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Index3 {
    Unused,
    /// Every texel whose alpha is below the cutoff, and no other.
    Cutout,
    /// Dark texels, where that lowers the error.
    Black,
}

#[inline(always)]
pub(crate) fn encode_block(
    block: &Block,
    settings: &Settings,
    quality: Quality,
    index_3: Index3,
) -> [u32; 2] {
    let black_errors = block.r * block.r + block.g * block.g + block.b * block.b;
    let droppable = match index_3 {
        Index3::Unused => Plane::ZERO,
        Index3::Cutout => block.a.below(settings.alpha_cutoff as f32),
        // Those less than a fifth as bright as the brightest.
        Index3::Black => (black_errors * 25.0).below(black_errors.highest()),
    };
    let droppable_levels = 3 * pack_pairs(droppable);
    let can_drop = droppable_levels != 0;

    // First the modes that keep every texel, then the one that drops some.
    let whole_modes = match quality {
        _ if index_3 == Index3::Cutout && can_drop => 0,
        Quality::Best => 2,
        _ => 1,
    };
    let (mut best, mut least) = ([0; 2], 1e9);
    for mode in 0..whole_modes + u32::from(can_drop) {
        let drops = mode == whole_modes;
        let has_four = mode == 0 && !drops;
        let dropped = if drops { droppable_levels } else { 0 };
        let fit = fit_colours(block, dropped, if has_four { 3.0 } else { 2.0 }, quality);
        let error = fit.error + if drops { black_errors.dot(droppable) } else { 0.0 };
        if error < least {
            least = error;
            best = if has_four { pack_four_colours(&fit) } else { pack_three_colours(&fit) };
        }
    }
    best
}
