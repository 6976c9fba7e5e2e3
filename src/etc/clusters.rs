//! T and H blocks: two colours that any texel can have.
//!
//! In a T block the second also has a step of grey to either side. In an H block both have only
//! those steps. They suit blocks whose hues do not divide into halves.

use super::colors::{Precision, byte_at};
use super::effort::Effort;
use super::pack::{pack_h, pack_t};
use super::palette::*;
use super::tables::SPACINGS;
use crate::common::*;

/// Where each pair of splits cuts the range of the texels, in eighths.
const CUTS: [f32; 7] = [4.0, 2.0, 6.0, 3.0, 5.0, 1.0, 7.0];

const CLUSTER_MOVES: u32 = 2 * COLOR_MOVES + 2;

#[derive(Clone, Copy)]
pub(super) struct Clusters<S: Simd> {
    pub error: Float<S>,
    codes: [Vec3<S>; 2],
    spacing: Word<S>,
    is_h: Flag<S>,
}

varying!(Clusters { error, codes, spacing, is_h });

impl<S: Simd> Clusters<S> {
    /// What a fit has to beat.
    #[inline(always)]
    pub fn none(error: Float<S>) -> Self {
        let codes = [error.splat([0.0; 3]); 2];
        Self { error, codes, spacing: error.splat(0), is_h: error.splat(false) }
    }
}

#[inline]
#[simd]
fn clusters_palette<S: Simd>(fit: &Clusters<S>) -> Palette<S> {
    let bits = Precision::new(fit.splat(false));
    let (a, b) = (bits.widen(fit.codes[0]), bits.widen(fit.codes[1]));
    let signs = fit.is_h.select([1.0, -1.0, 1.0, -1.0], [0.0, 1.0, 0.0, -1.0]);
    make_palette(signs * byte_at(SPACINGS, fit.spacing), [a, fit.is_h.select(a, b), b, b])
}

/// The texels on either side of a cut.
struct Split<S: Simd> {
    /// In eighths.
    means: [Vec3<S>; 2],
    counts: Vector<S, 2>,
    /// How far their brightness is from that of their mean, in all.
    strays: Vector<S, 2>,
}

/// Even splits cut across the main axis of hue, and odd ones across that of colour.
#[simd]
fn split_texels<S: Simd>(block: &Block<S, 3>, index: u32) -> Split<S> {
    let hues = Matrix::from_fn(block.token(), |channel| block[channel] - block[(channel + 1) % 3]);
    let planes = if index % 2 == 0 { &hues } else { block };
    let along = project(planes, principal_axis(&block_moments(planes).spread()));
    let low = along.lowest();
    let beyond = along.above(low + (along.highest() - low) * (CUTS[index as usize / 2] * 0.125));

    let (counts, sums) =
        (Vector([beyond.sum(), 16.0 - beyond.sum()]), weighted_sums(block, beyond));
    let first = small_quotients(sums * 8.0, counts[0].max(1.0)) * 0.125;
    let second = small_quotients((channel_sums(block) - sums) * 8.0, counts[1].max(1.0)) * 0.125;
    let own = beyond * (first - second).sum() + second.sum();
    let strays = (block[R] + block[G] + block[B] - own).abs();
    let first_strays = strays.dot(beyond);
    Split {
        means: [first, second],
        counts,
        strays: Vector([first_strays, strays.sum() - first_strays]),
    }
}

/// Kind 0 is an H block, and 1 and 2 are T blocks with either side alone. The spacing is the first of
/// `spacings` around what the strays suggest.
#[simd]
fn start_clusters<S: Simd>(simd: S, split: &Split<S>, kind: usize, spacings: u32) -> Clusters<S> {
    let stepped = [[1.0, 1.0], [0.0, 1.0], [1.0, 0.0]][kind];
    // In a T block, a third of the texels need no step.
    let strays = split.strays.dot(stepped) * if kind == 0 { 1.0 } else { 1.5 };
    let (unit, mut below) = (3.0 * split.counts.dot(stepped), simd.splat(0));
    for &spacing in &SPACINGS[1..7] {
        below = below + strays.gt(unit * f32::from(spacing)).to_word();
    }
    let bits = Precision::new(simd.splat(false));
    let (a, b) = (bits.nearest_codes(split.means[0]), bits.nearest_codes(split.means[1]));
    Clusters {
        error: simd.splat(NO_FIT),
        codes: if kind == 2 { [b, a] } else { [a, b] },
        spacing: window_start(below, spacings),
        is_h: simd.splat(kind == 0),
    }
}

/// Keeps `fit` where it `is_wanted` and better, and says whether it was for any block.
#[simd]
fn try_clusters<S: Simd>(
    block: &Block<S, 3>,
    best: &mut Clusters<S>,
    mut fit: Clusters<S>,
    is_wanted: Flag<S>,
) -> bool {
    // Equal colours have no order to store an even spacing in.
    let are_equal = (fit.codes[0] - fit.codes[1]).abs().highest().eq(0.0);
    fit.spacing = fit.spacing | (fit.is_h & are_equal).to_word();
    fit.error = palette_error(&clusters_palette(&fit), block);
    let gains = is_wanted & fit.error.lt(best.error);
    *best = gains.select(fit, *best);
    gains.any()
}

/// The best start for a split. If that is below `promising`, it is moved for as long as that gains.
#[simd]
pub(super) fn fit_clusters<S: Simd>(
    block: &Block<S, 3>,
    split_index: u32,
    promising: Float<S>,
    effort: &Effort,
) -> Clusters<S> {
    let (simd, split) = (block.token(), split_texels(block, split_index));
    let mut best = Clusters::none(simd.splat(NO_FIT));
    for kind in 0..3 {
        let start = start_clusters(simd, &split, kind, effort.spacings);
        for offset in 0..effort.spacings {
            let fit = Clusters { spacing: start.spacing + offset, ..start };
            try_clusters(block, &mut best, fit, simd.splat(true));
        }
    }
    let (is_promising, mut idle) = (best.error.lt(promising), 0);
    for index in (0..CLUSTER_MOVES).cycle().take(effort.most_cluster_moves as usize) {
        if idle == CLUSTER_MOVES || !is_promising.any() {
            break;
        }
        let first = (best.codes[0] + color_move(index)).clamp(0.0, 15.0);
        let second = (best.codes[1] + color_move(index.wrapping_sub(COLOR_MOVES))).clamp(0.0, 15.0);
        let spacing = index_move(best.spacing, index, 2 * COLOR_MOVES);
        let fit = Clusters { codes: [first, second], spacing, ..best };
        idle = if try_clusters(block, &mut best, fit, is_promising) { 0 } else { idle + 1 };
    }
    best
}

#[simd]
pub(super) fn clusters_choice<S: Simd>(fit: &Clusters<S>) -> Choice<S> {
    let [first, second] = fit.codes;
    let is_descending = (first - second).dot([256.0, 16.0, 1.0]).ge(0.0);
    let swaps = fit.is_h & (is_descending ^ fit.spacing.has(1));
    let codes @ [a, b] = swaps.select([second, first], fit.codes);
    Choice {
        high: fit.is_h.select(pack_h(a, b, fit.spacing), pack_t(a, b, fit.spacing)),
        palettes: [clusters_palette(&Clusters { codes, ..*fit }); 2],
        second_texels: fit.splat(0),
    }
}
