//! ImTC above `realtime`: every layout that the threshold allows is fitted, and the one with the
//! least error over all four channels is kept.

use super::alpha::*;
use super::colours::*;
use super::pack::*;
use crate::Quality;
use crate::kernel::Settings;
use crate::reference::bc1::endpoints::positions_on_axis;
use crate::reference::bc1::fit_four_colours;
use crate::reference::bc4::fit_channel;
use crate::reference::common::*;

/// In halves of a level. The shader holds each plus 1 as a hexadecimal digit.
const INSETS: [f32; 4] = [0.0, 2.0, -1.0, 4.0];

/// A block and its squared error.
#[derive(Clone, Copy)]
struct Candidate {
    bits: [u32; 4],
    error: f32,
}

const NO_CANDIDATE: Candidate = Candidate { bits: [0; 4], error: 1e9 };

#[inline(always)]
fn cluster_error(alpha: Plane, clusters: &Clusters) -> f32 {
    let Clusters { values, levels } = *clusters;
    let errors = -alpha + values[3]
        - levels.below(3.0) * (values[3] - values[2])
        - levels.below(2.0) * (values[2] - values[1])
        - levels.below(1.0) * (values[1] - values[0]);
    errors.dot(errors)
}

#[inline(always)]
fn fine_channel_error(values: Plane, start: f32, end: f32, levels: Plane, steps: f32) -> f32 {
    let offset = start * steps + (0.5 * steps).floor();
    let errors = divided_levels(levels, end - start, offset, steps, 255.0) - values;
    errors.dot(errors)
}

/// Alternates least squares and nearest levels from a few insets of each end.
#[inline(always)]
fn search_fine(block: &Block, has_two: bool, quality: Quality) -> Candidate {
    let alpha = cluster_alpha(block.a, simple_bounds(block.a, has_two));
    let alpha_error = cluster_error(block.a, &alpha);
    let steps = if has_two { 7.0 } else { 15.0 };
    let along = positions_on_axis(block);
    let mut best = NO_CANDIDATE;
    let side = if quality == Quality::Best { 4 } else { 2 };
    for seed in 0..side * side {
        let mut levels = spread_levels(along, (INSETS[seed % side], INSETS[seed / side]), steps);
        for _ in 0..2 {
            let ends;
            (ends, levels) = refit_fine(block, levels, steps);
            let error = alpha_error
                + fine_channel_error(block.r, ends.start[0], ends.end[0], levels, steps)
                + fine_channel_error(block.g, ends.start[1], ends.end[1], levels, steps)
                + fine_channel_error(block.b, ends.start[2], ends.end[2], levels, steps);
            if error < best.error {
                best = Candidate { bits: pack_fine(&alpha, ends, levels, has_two), error };
            }
        }
    }
    best
}

/// The better of even steps and four free values, with BC1's colour. The free values come from the
/// paper's clustering at thresholds of up to a quarter of the range, each followed by a step of k-means.
#[inline(always)]
fn search_coarse(block: &Block, quality: Quality) -> Candidate {
    let ramp = fit_channel(block.a, 255.0, false, quality);
    let (mut alpha, mut alpha_error) = (pack_alpha_ramp(&ramp), ramp.error);
    let range = block.a.highest() - block.a.lowest();
    let stride = if quality == Quality::Best { 1 } else { 3 };
    for share in (0..9).step_by(stride) {
        let bounds = greedy_bounds(block.a, (range * share as f32 * (1.0 / 32.0)).floor());
        let [first, second, third, fourth] = cluster_alpha(block.a, bounds).values.0;
        let middles = (vec4(first + second, second + third, third + fourth, 0.0) * 0.5).floor();
        let clusters = cluster_alpha(block.a, middles);
        let error = cluster_error(block.a, &clusters);
        if error < alpha_error {
            (alpha, alpha_error) = (pack_four_alphas(&clusters), error);
        }
    }
    let colours = fit_four_colours(block, quality);
    Candidate { bits: pack_coarse(alpha, &colours), error: alpha_error + colours.error }
}

#[inline(never)]
pub(super) fn encode_block(block: &Block, settings: &Settings, quality: Quality) -> [u32; 4] {
    vectorised(
        #[inline(always)]
        || search_layouts(block, settings, quality),
    )
}

#[inline(always)]
fn search_layouts(block: &Block, settings: &Settings, quality: Quality) -> [u32; 4] {
    let threshold = alpha_threshold(settings);
    let range = block.a.highest() - block.a.lowest();
    // Layouts are numbered by their alphas: one or two. A single alpha cannot be stored as two.
    let fewest = if range <= threshold { 1 } else { 2 };
    let most = if range > 0.0 && fits_two_clusters(block.a, threshold) { 2 } else { 1 };
    let mut best = NO_CANDIDATE;
    for alphas in fewest..most + 1 {
        let fine = search_fine(block, alphas == 2, quality);
        if fine.error < best.error {
            best = fine;
        }
    }
    if range > 0.0 {
        let coarse = search_coarse(block, quality);
        if coarse.error < best.error {
            best = coarse;
        }
    }
    best.bits
}
