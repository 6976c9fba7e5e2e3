//! BC1 with both modes: four colours, or three colours and an index for transparent black.

use super::pack::*;
use super::search::fit_colours;
use crate::Quality;
use crate::common::*;

/// A texel may become black if the block's brightest is over this many times as bright.
const DARK_RATIO: f32 = 5.0;

/// What the fourth index of a three-colour block is used for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Index3 {
    Unused,
    /// Every texel whose alpha is below the cutoff, and no other.
    Cutout,
    /// Dark texels, where that lowers the error.
    Black,
}

#[simd]
pub(crate) fn encode_block<S: Simd>(
    block: &Block<S>,
    settings: &Settings,
    quality: Quality,
    index_3: Index3,
) -> [Word<S>; 2] {
    let (colours, all) = (without_alpha(block), block.splat(ALL_TEXELS));
    let black_errors = Plane::from_fn(block.token(), |i| colours.row(i).dot(colours.row(i)));
    let droppable = match index_3 {
        Index3::Unused => all * 0.0,
        Index3::Cutout => block[A].below(settings.alpha_cutoff as f32),
        Index3::Black => (black_errors * (DARK_RATIO * DARK_RATIO)).below(black_errors.highest()),
    };
    let can_drop = droppable.highest().gt(0.0);
    let can_keep = !(can_drop & (index_3 == Index3::Cutout));

    // First the modes that keep every texel, then the one that drops some.
    let modes = [
        (can_keep, 3.0, all),
        (can_keep & (quality == Quality::Best), 2.0, all),
        (can_drop, 2.0, 1.0 - droppable),
    ];
    let (mut best, mut least) = ([block.splat(0); 2], block.splat(ABOVE_ANY_ERROR));
    for &(is_allowed, steps, kept) in modes.iter().filter(|mode| mode.0.any()) {
        let fit = fit_colours(&colours, kept, steps, quality);
        let error = fit.error + black_errors.dot(1.0 - kept);
        let bits = if steps == 3.0 { pack_four_colours(&fit) } else { pack_three_colours(&fit) };
        let is_better = is_allowed & error.lt(least);
        (best, least) = (is_better.select(bits, best), is_better.select(error, least));
    }
    best
}
