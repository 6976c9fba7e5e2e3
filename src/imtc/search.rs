//! ImTC above `realtime`: every layout that the threshold allows is fitted, and the one with the
//! least error over all four channels is kept.

use super::alpha::*;
use super::colours::*;
use super::pack::*;
use crate::Quality;
use crate::bc1::endpoints::positions_on_axis;
use crate::bc1::fit_four_colours;
use crate::bc4::{UNSIGNED_TOP, fit_channel};
use crate::common::*;

/// In halves of a level. The shader holds each plus 1 as a hexadecimal digit.
const INSETS: [f32; 4] = [0.0, 2.0, -1.0, 4.0];

/// Rounds of least squares from each pair of insets.
const ROUNDS: u32 = 2;

/// Thresholds for clustering are counted in these parts of the range. Four clusters of a quarter
/// each always hold the block, so none is wider.
const THRESHOLD_PARTS: u32 = 32;

/// A block and its squared error.
#[derive(Clone, Copy)]
struct Candidate<S: Simd> {
    error: Float<S>,
    bits: [Word<S>; 4],
}

varying!(Candidate { error, bits });

#[simd]
fn no_candidate<S: Simd>(simd: S) -> Candidate<S> {
    Candidate { error: simd.splat(ABOVE_ANY_ERROR), bits: [simd.splat(0); 4] }
}

#[simd]
fn cluster_error<S: Simd>(alpha: Plane<S>, clusters: &Clusters<S>) -> Float<S> {
    let errors = clusters.levels.map(|level| clusters.values.pick(level.to_word())) - alpha;
    errors.dot(errors)
}

#[simd]
fn fine_error<S: Simd>(
    colours: &Block<S, 3>,
    ends: Line<S, 3>,
    levels: Plane<S>,
    steps: Float<S>,
) -> Float<S> {
    let (spans, offsets) = (ends.end - ends.start, ends.start * steps + (0.5 * steps).floor());
    let errors = Vec3::from_fn(colours.token(), |i| {
        let errors = divided_levels(levels, spans[i], offsets[i], steps, 255.0) - colours[i];
        errors.dot(errors)
    });
    errors.sum()
}

/// Alternates least squares and nearest levels from a few insets of each end.
#[simd]
fn search_fine<S: Simd>(block: &Block<S>, has_two: Flag<S>, quality: Quality) -> Candidate<S> {
    let alpha = cluster_alpha(block[A], simple_bounds(block[A], has_two));
    let alpha_error = cluster_error(block[A], &alpha);
    let (colours, steps) = (without_alpha(block), has_two.select(7.0, 15.0));
    let along = positions_on_axis(&colours);
    let mut best = no_candidate(block.token());
    let side = if quality == Quality::Best { 4 } else { 2 };
    for seed in 0..side * side {
        let mut levels = spread_levels(along, (INSETS[seed % side], INSETS[seed / side]), steps);
        for _ in 0..ROUNDS {
            let ends;
            (ends, levels) = refit_fine(&colours, levels, steps);
            let error = alpha_error + fine_error(&colours, ends, levels, steps);
            let bits = pack_fine(&alpha, ends, levels, has_two);
            best = error.lt(best.error).select(Candidate { error, bits }, best);
        }
    }
    best
}

/// The better of even steps and four free values, with BC1's colour. The free values come from the
/// paper's clustering at thresholds of up to a quarter of the range, each followed by a step of k-means.
#[simd]
fn search_coarse<S: Simd>(block: &Block<S>, quality: Quality) -> Candidate<S> {
    let ramp = fit_channel(block[A], UNSIGNED_TOP, false, quality);
    let (mut alpha, mut alpha_error) = (pack_alpha_ramp(&ramp), ramp.error);
    let range = block[A].highest() - block[A].lowest();
    let stride = if quality == Quality::Best { 1 } else { 3 };
    for share in (0..=THRESHOLD_PARTS / 4).step_by(stride) {
        let threshold = (range * (share as f32 / THRESHOLD_PARTS as f32)).floor();
        let bounds = greedy_bounds(block[A], threshold);
        let [first, second, third, fourth] = cluster_alpha(block[A], bounds).values.0;
        let middles = (vec4(first + second, second + third, third + fourth, 0.0) * 0.5).floor();
        let clusters = cluster_alpha(block[A], middles);
        let error = cluster_error(block[A], &clusters);
        alpha = error.lt(alpha_error).select(pack_four_alphas(&clusters), alpha);
        alpha_error = error.min(alpha_error);
    }
    let colours = fit_four_colours(&without_alpha(block), quality);
    Candidate { error: alpha_error + colours.error, bits: pack_coarse(&colours, alpha) }
}

#[simd]
pub(super) fn encode_block<S: Simd>(
    block: &Block<S>,
    settings: &Settings,
    quality: Quality,
) -> [Word<S>; 4] {
    let threshold = alpha_threshold(settings);
    let range = block[A].highest() - block[A].lowest();
    // A single alpha cannot be stored as two.
    let (fits_one, varies) = (range.le(threshold), range.gt(0.0));
    let fits_two = varies & fits_two_clusters(block[A], threshold);

    let mut best = no_candidate(block.token());
    for (has_two, fits) in [(false, fits_one), (true, fits_two)] {
        if fits.any() {
            let fine = search_fine(block, block.splat(has_two), quality);
            best = (fits & fine.error.lt(best.error)).select(fine, best);
        }
    }
    if varies.any() {
        let coarse = search_coarse(block, quality);
        best = (varies & coarse.error.lt(best.error)).select(coarse, best);
    }
    best.bits
}
