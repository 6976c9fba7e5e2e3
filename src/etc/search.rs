//! ETC2 colour at `balanced` and `best`: every mode, by its error as decoded.

use super::clusters::{Clusters, clusters_choice, fit_clusters};
use super::corners::fit_corners;
use super::effort::Effort;
use super::halves::{fit_halves, halves_choice};
use super::pack::pack_planar;
use super::palette::{Choice, palette_indices};
use super::planar::{is_gentle, slopes_of};
use super::words::swap_bytes;
use crate::common::*;

#[simd]
pub(super) fn encode_color<S: Simd>(block: &Block<S, 3>, effort: &Effort) -> [Word<S>; 2] {
    let slopes = slopes_of(block);
    let (corners, planar_error) = fit_corners(block, &slopes, effort.corner_codes);
    let (planar, is_settled) = (pack_planar(&corners), is_gentle(&slopes) | planar_error.eq(0.0));
    if is_settled.all() {
        return swap_bytes(planar);
    }

    let mut halves = fit_halves(block, 0, effort);
    for attempt in 1..effort.attempts {
        let fit = fit_halves(block, attempt, effort);
        halves = fit.error.lt(halves.error).select(fit, halves);
    }
    // The errors of palettes leave out the squares of the texels.
    let squares = slopes.squares;
    let error = halves.error.min(planar_error - squares);

    let (mut clusters, may_gain) = (Clusters::none(error), (error + squares).gt(effort.good_error));
    for index in (0..effort.splits).take_while(|_| may_gain.any()) {
        let promising = ((clusters.error + squares) * effort.cluster_slack).floor() - squares;
        let fit = fit_clusters(block, index, promising, effort);
        clusters = (may_gain & fit.error.lt(clusters.error)).select(fit, clusters);
    }

    let has_clusters = clusters.error.lt(error);
    let Choice { high, palettes: [first, second], second_texels } =
        has_clusters.select(clusters_choice(&clusters), halves_choice(&halves));
    let indices = palette_indices(block, &first) & !second_texels
        | palette_indices(block, &second) & second_texels;
    let is_planar = is_settled | (!has_clusters & (planar_error - squares).le(halves.error));
    swap_bytes(is_planar.select(planar, [high, indices]))
}
