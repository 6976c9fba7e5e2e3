//! BC6H above `realtime`: one region, then the four likeliest partitions.
//!
//! Two regions that lie far apart, such as a lamp and the night around it, leave six or seven bits
//! for each endpoint. A step is then up to half a stop, and channels that round in opposite
//! directions turn texels green or magenta. The squared error may still be lower, so such a fit is
//! refused by its tint.

use super::endpoints::*;
use super::one_region::*;
use super::pack::*;
use super::partitions::*;
use super::tables::{SECOND_MASK, TABLES};
use super::texels::*;
use super::two_regions::*;
use crate::Quality;
use crate::common::*;

/// Starting insets of the lowest and the highest texel, in halves of a level. `balanced` uses the
/// first alone. The shader holds each plus 1 as a hexadecimal digit.
const INSETS: [(f32, f32); 6] =
    [(0.0, 0.0), (1.0, 1.0), (-1.0, -1.0), (2.0, 0.0), (0.0, 2.0), (2.0, 2.0)];

/// A tint that is always allowed, in codes: green about an eighth of a stop from red and blue.
const HARMLESS_TINT: f32 = 256.0;

/// Above that, two regions may have this many times the tint of one.
const TINT_ALLOWANCE: f32 = 1.5;

/// Rounds of least squares from each start.
const ROUNDS: u32 = 2;

#[simd]
pub(super) fn encode_block<S: Simd>(
    floats: &Block<S>,
    quality: Quality,
    is_signed: bool,
) -> [Word<S>; 4] {
    let (block, frame) = &frame_block(floats, is_signed);
    let seeds = &INSETS[..if quality == Quality::Best { INSETS.len() } else { 1 }];
    let coarse = coarse_block(block, frame);
    let whole = block_moments(&coarse);
    let (axis, all, zero) =
        (principal_axis(&whole.spread()), block.splat(ALL_TEXELS), block.splat(0));

    let mut best = Draft { words: [zero; 4], strays: zero };
    let mut least = Flaws { error: block.splat(UNUSABLE), tint: block.splat(0.0) };
    for &insets in seeds {
        let mut levels = starting_levels(block, all, axis, 15.0, frame.blacks.ne(0), insets);
        for _ in 0..ROUNDS {
            let fit = fit_one_region(block, frame, levels);
            levels = fit.levels;
            let flaws = line_flaws(block, levels, 15.0, zero, [fit.line; 2]);
            let is_better = flaws.error.lt(least.error);
            best.words = is_better.select(pack_one_region(&fit), best.words);
            least = is_better.select(flaws, least);
        }
    }
    if least.error.eq(0.0).all() {
        return best.words;
    }

    let tint_limit = (TINT_ALLOWANCE * least.tint).max(HARMLESS_TINT * frame.scale);
    for leader in rank_partitions(&coarse, &whole) {
        let is_tried = !is_hopeless(leader, least.error, frame) | (quality == Quality::Best);
        if !is_tried.any() {
            break;
        }
        let partition = leader.subject();
        let entry = partition.look_up(|partition| TABLES.partitions[partition]);
        let (mask, second) = (SECOND_MASK.read(entry), mask_plane(entry));
        let own = subset_moments(&coarse, second);
        let axes = [principal_axis(&whole.without(&own).spread()), principal_axis(&own.spread())];
        for &insets in seeds {
            let mut levels = mix_regions(
                starting_levels(block, 1.0 - second, axes[0], 7.0, frame.blacks.has(!mask), insets),
                starting_levels(block, second, axes[1], 7.0, frame.blacks.has(mask), insets),
                second,
            );
            for _ in 0..ROUNDS {
                let fit = fit_two_regions(block, frame, mask, levels);
                levels = fit.levels;
                let Flaws { error, tint } = fit.flaws;
                let is_better = is_tried & error.lt(least.error) & tint.le(tint_limit);
                if is_better.any() {
                    best = is_better.select(pack_two_regions(&fit, partition, entry), best);
                    least = is_better.select(fit.flaws, least);
                }
            }
        }
    }
    place_strays(&best)
}
