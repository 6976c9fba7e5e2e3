//! ImTC in one pass: the number of alpha clusters decides the layout, as in the paper.

use super::alpha::*;
use super::colours::*;
use super::pack::*;
use crate::Quality::Realtime;
use crate::bc1::endpoints::positions_on_axis;
use crate::bc1::fit_four_colours;
use crate::bc4::{UNSIGNED_TOP, fit_channel};
use crate::common::*;

#[simd]
pub(super) fn encode_block<S: Simd>(block: &Block<S>, settings: &Settings) -> [Word<S>; 4] {
    let (colours, alpha, threshold) = (without_alpha(block), block[A], alpha_threshold(settings));
    let range = alpha.highest() - alpha.lowest();
    let is_fine = fits_two_clusters(alpha, threshold);
    let mut bits = [block.splat(0); 4];
    if is_fine.any() {
        let has_two = range.gt(threshold);
        let steps = has_two.select(7.0, 15.0);
        let first = spread_levels(positions_on_axis(&colours), (0.0, 0.0), steps);
        let (ends, levels) = refit_fine(&colours, first, steps);
        let clusters = cluster_alpha(alpha, simple_bounds(alpha, has_two));
        bits = pack_fine(&clusters, ends, levels, has_two);
    }
    if !is_fine.all() {
        // Four clusters are only better than even steps if those are wider than a cluster.
        let bounds = greedy_bounds(alpha, block.splat(threshold));
        let has_four = bounds[3].ge(alpha.highest()) & range.gt(7.0 * threshold);
        let alpha = has_four.select(
            pack_four_alphas(&cluster_alpha(alpha, bounds)),
            pack_alpha_ramp(&fit_channel(alpha, UNSIGNED_TOP, false, Realtime)),
        );
        bits = is_fine.select(bits, pack_coarse(&fit_four_colours(&colours, Realtime), alpha));
    }
    bits
}
