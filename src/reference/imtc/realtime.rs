//! ImTC in one pass: the number of alpha clusters decides the layout, as in the paper.

use super::alpha::*;
use super::colours::*;
use super::pack::*;
use crate::Quality::Realtime;
use crate::kernel::Settings;
use crate::reference::bc1::endpoints::positions_on_axis;
use crate::reference::bc1::fit_four_colours;
use crate::reference::bc4::fit_channel;
use crate::reference::common::*;

#[inline(always)]
pub(super) fn encode_block(block: &Block, settings: &Settings) -> [u32; 4] {
    let threshold = alpha_threshold(settings);
    let range = block.a.highest() - block.a.lowest();
    if fits_two_clusters(block.a, threshold) {
        let has_two = range > threshold;
        let steps = if has_two { 7.0 } else { 15.0 };
        let first = spread_levels(positions_on_axis(block), (0.0, 0.0), steps);
        let (ends, levels) = refit_fine(block, first, steps);
        let alpha = cluster_alpha(block.a, simple_bounds(block.a, has_two));
        return pack_fine(&alpha, ends, levels, has_two);
    }

    // Four clusters are only better than even steps if those are wider than a cluster.
    let bounds = greedy_bounds(block.a, threshold);
    let alpha = if bounds[3] >= block.a.highest() && range > 7.0 * threshold {
        pack_four_alphas(&cluster_alpha(block.a, bounds))
    } else {
        pack_alpha_ramp(&fit_channel(block.a, 255.0, false, Realtime))
    };
    pack_coarse(alpha, &fit_four_colours(block, Realtime))
}
