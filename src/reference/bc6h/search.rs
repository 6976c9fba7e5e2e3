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
use super::texels::*;
use super::two_regions::*;
use crate::Quality;
use crate::reference::common::*;
use crate::tables::bc6h::TABLES;

/// Starting insets of the lowest and the highest texel, in halves of a level. `balanced` uses the
/// first alone. The shader holds each plus 1 as a hexadecimal digit.
const INSETS: [(f32, f32); 6] =
    [(0.0, 0.0), (1.0, 1.0), (-1.0, -1.0), (2.0, 0.0), (0.0, 2.0), (2.0, 2.0)];

/// A tint that is always allowed, in codes: green about an eighth of a stop from red and blue.
const HARMLESS_TINT: f32 = 256.0;

#[inline(never)]
pub(super) fn encode_block(floats: &Block, quality: Quality, is_signed: bool) -> [u32; 4] {
    vectorised(
        #[inline(always)]
        || search_modes(floats, quality, is_signed),
    )
}

#[inline(always)]
fn search_modes(floats: &Block, quality: Quality, is_signed: bool) -> [u32; 4] {
    let (block, frame) = &frame_block(floats, is_signed);
    let seeds = &INSETS[..if quality == Quality::Best { INSETS.len() } else { 1 }];
    let coarse = coarse_block(block, frame);
    let whole = measure_scatter(&coarse, WHOLE_BLOCK);
    let axis = scatter_axis(&whole);
    let mut best = Draft { words: [0; 4], mode: 0, strays: 0 };
    let mut least = Flaws { error: UNUSABLE, tint: 0.0 };
    for &insets in seeds {
        let mut levels = starting_levels(block, WHOLE_BLOCK, axis, 15.0, frame.blacks != 0, insets);
        for _ in 0..2 {
            let fit = fit_one_region(block, frame, levels);
            levels = fit.levels;
            let flaws = line_flaws(block, levels, 15.0, Plane::ZERO, &[fit.line; 2]);
            if flaws.error < least.error {
                (best.words, least) = (pack_one_region(&fit), flaws);
            }
        }
    }
    if least.error == 0.0 {
        return best.words;
    }

    let tint_limit = greater(1.5 * least.tint, HARMLESS_TINT * frame.scale);
    for leader in rank_partitions(&coarse) {
        if quality != Quality::Best && is_hopeless(leader, least.error, frame) {
            break;
        }
        let partition = leader & 31;
        let mask = TABLES.partitions[partition as usize] & 0xffff;
        let (first, second) = (mask_plane(!mask), mask_plane(mask));
        let scatter = measure_scatter(&coarse, second);
        let axes = [scatter_axis(&scatter_without(&whole, &scatter)), scatter_axis(&scatter)];
        let blacks = [frame.blacks & !mask != 0, frame.blacks & mask != 0];
        for &insets in seeds {
            let mut levels = mix_regions(
                starting_levels(block, first, axes[0], 7.0, blacks[0], insets),
                starting_levels(block, second, axes[1], 7.0, blacks[1], insets),
                second,
            );
            for _ in 0..2 {
                let fit = fit_two_regions(block, frame, mask, levels);
                if fit.flaws.error < least.error && fit.flaws.tint <= tint_limit {
                    (best, least) = (pack_two_regions(&fit, partition), fit.flaws);
                }
                // The same levels would give the same fit again.
                if std::mem::replace(&mut levels, fit.levels) == fit.levels {
                    break;
                }
            }
        }
    }
    place_strays(&best)
}
