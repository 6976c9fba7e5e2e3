//! ASTC at `balanced` and `best`: forecast many modes, fit the likeliest, and keep the one with the
//! least error as decoded.

use super::effort::Effort;
use super::fit::Judge;
use super::pack::pack_block;
use super::partitions::rank_patterns;
use super::refine::refine;
use super::split::try_splits;
use super::spread::*;
use super::subset::row_moments;
use super::void_extent::void_extent;
use super::whole::{Survey, fit_whole, list_whole_modes};
use crate::kernel::Settings;
use crate::reference::common::*;

/// Whether the texels stray from their principal axis. If they do not, they can still gain from
/// finer weights on two halves of it, if it is long.
#[inline(always)]
fn may_gain_by_splitting(survey: &Survey) -> bool {
    survey.left.all_channels > 16.0 * 4.0 || diagonal(&survey.spread).sum() > 16.0 * 128.0
}

#[inline(always)]
fn survey_block(sums: Vec4, spread: Matrix, settings: &Settings, effort: &Effort) -> Survey {
    let grey = is_grey(sums, &spread);
    let judge = Judge {
        srgb: settings.srgb != 0,
        both_decoders: effort.refines,
        exact_alpha: is_cutout(sums, &spread) || sums[3] == 0.0,
        grey,
    };
    let full_class = 2 * u32::from(!grey) + u32::from(sums[3] != 4080.0);
    Survey { sums, spread, left: residuals(&spread), judge, full_class }
}

#[inline(always)]
fn search(block: &Block, settings: &Settings, effort: &Effort) -> [u32; 4] {
    let sums = channel_sums(block);
    let spread = covariance(block, sums);
    if diagonal(&spread).highest() == 0.0 {
        return void_extent(sums * 0.0625);
    }
    let survey = survey_block(sums, spread, settings, effort);
    let modes = list_whole_modes(block, &survey, effort);
    let mut best = fit_whole(block, &survey, modes, effort);
    if may_gain_by_splitting(&survey) && best.error > effort.good_enough {
        let moments = row_moments(block);
        let patterns = rank_patterns(block, &survey, &moments, effort);
        try_splits(&mut best, block, &survey, &moments, patterns, effort);
    }
    if effort.refines {
        best = refine(block, &best, survey.judge);
    }
    pack_block(&best)
}

#[inline(never)]
pub(crate) fn encode_block(block: &Block, settings: &Settings, effort: &Effort) -> [u32; 4] {
    vectorised(
        #[inline(always)]
        || search(block, settings, effort),
    )
}
