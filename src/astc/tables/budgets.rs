//! How best to divide a block's bits between weights and endpoints.
//!
//! Rounding to weights costs `along * weight_loss` and rounding endpoints costs
//! `across * color_loss`, where `along` and `across` come from the block and the losses from the
//! ranges. Which ranges give the least sum depends only on `along / across`.

use super::block_mode::{BlockMode, MOST_WEIGHTS};
use super::header::{MOST_PAIRS, SPLIT_HEADER_BITS, WHOLE_HEADER_BITS, extra_mode_bits};
use super::logarithm::{LOGARITHM_BITS, from_logarithm, plain_logarithm};
use super::range::{COLOR_LEVELS, Range, WEIGHT_LEVELS};
use crate::common::*;

/// The headers and weights that a block can have: the header's bits, the planes, and the grid's
/// rows.
const FRAMES: [(u32, u32, u32); 7] = [
    (WHOLE_HEADER_BITS, 1, 4),
    (WHOLE_HEADER_BITS, 1, 3),
    (WHOLE_HEADER_BITS, 2, 4),
    (WHOLE_HEADER_BITS, 2, 3),
    (SPLIT_HEADER_BITS, 1, 4),
    (SPLIT_HEADER_BITS + extra_mode_bits(2), 1, 4),
    (SPLIT_HEADER_BITS + extra_mode_bits(3), 1, 4),
];

/// The frame of one partition, with one or two planes on the full grid or a smaller one.
pub(crate) const fn whole_frame(is_dual: bool, is_small: bool) -> u32 {
    2 * is_dual as u32 + is_small as u32
}

/// The frame of partitions that share an endpoint mode.
pub(crate) const MATCHED_FRAME: u32 = 4;

/// The frame of two or three partitions that do not.
pub(crate) const fn unmatched_frame(partitions: usize) -> u32 {
    MATCHED_FRAME + partitions as u32 - 1
}

/// `along / across` goes from 1 to 2^24 in half octaves.
pub(crate) const RATIOS: usize = 48;

/// How many divisions are listed for each case, best first.
pub(crate) const CHOICES: usize = 3;

pub(super) const BUDGETS: usize = FRAMES.len() * MOST_PAIRS * RATIOS * CHOICES;

/// The places of the ranges in [`WEIGHT_LEVELS`] and [`COLOR_LEVELS`]. A recipe starts with the
/// same.
pub(crate) const WEIGHT_RANGE: BitField = BitField::lowest(4);
pub(crate) const COLOR_RANGE: BitField = WEIGHT_RANGE.next(5);
const RANGES: BitField = BitField::lowest(COLOR_RANGE.end());

/// The logarithms of their losses, which are counted in this many parts so that they are above 1.
const WEIGHT_LOSS: BitField = RANGES.next(LOGARITHM_BITS);
const COLOR_LOSS: BitField = WEIGHT_LOSS.next(LOGARITHM_BITS);
pub(crate) const LOSS_PARTS: f32 = 65536.0;

/// The middles of the two halves of an octave, as a float's first bit of fraction divides it.
const HALF_OCTAVES: [f32; 2] = [1.25, 1.75];

/// Each block's entry of [`budgets`].
#[derive(Clone, Copy)]
pub(crate) struct Budget<S: Simd>(pub Word<S>);

impl<S: Simd> Budget<S> {
    /// [`WEIGHT_RANGE`] and [`COLOR_RANGE`], in their places.
    #[inline(always)]
    pub fn ranges(self) -> Word<S> {
        RANGES.read(self.0)
    }

    /// In [`LOSS_PARTS`].
    #[inline(always)]
    pub fn weight_loss(self) -> Float<S> {
        from_logarithm(WEIGHT_LOSS.read(self.0))
    }

    /// In [`LOSS_PARTS`].
    #[inline(always)]
    pub fn color_loss(self) -> Float<S> {
        from_logarithm(COLOR_LOSS.read(self.0))
    }
}

/// By frame, pairs of endpoint values, ratio and choice.
pub(super) fn budgets() -> Vec<u32> {
    let mut budgets = Vec::new();
    for (header_bits, planes, height) in FRAMES {
        for pairs in 1..=MOST_PAIRS as u32 {
            let mut divisions = divisions(header_bits, (4, height, planes), pairs);
            for ratio in ratios() {
                divisions.sort_by(|a, b| a.loss(ratio).total_cmp(&b.loss(ratio)));
                budgets.extend(divisions.iter().cycle().take(CHOICES).map(Division::pack));
            }
        }
    }
    budgets
}

/// The headers of larger blocks: with one plane, with two, and as [`MATCHED_FRAME`] and after.
pub(super) const LARGE_FRAMES: [u32; 5] =
    [WHOLE_HEADER_BITS, WHOLE_HEADER_BITS + 2, FRAMES[4].0, FRAMES[5].0, FRAMES[6].0];

/// In place of a division, where there is no legal one.
pub(crate) const NO_BUDGET: u32 = u32::MAX;

/// The best division only, by frame, pairs of endpoint values, number of weights and ratio.
pub(super) fn large_budgets() -> Vec<u32> {
    let mut budgets = Vec::new();
    for header_bits in LARGE_FRAMES {
        for pairs in 1..=MOST_PAIRS as u32 {
            for count in 1..=MOST_WEIGHTS {
                let divisions = divisions(header_bits, (count, 1, 1), pairs);
                budgets.extend(ratios().map(|ratio| {
                    let by_loss =
                        |a: &&Division, b: &&Division| a.loss(ratio).total_cmp(&b.loss(ratio));
                    divisions.iter().min_by(by_loss).map_or(NO_BUDGET, Division::pack)
                }));
            }
        }
    }
    budgets
}

fn ratios() -> impl Iterator<Item = f32> {
    (0..RATIOS).map(|index| HALF_OCTAVES[index % 2] * (1 << (index / 2)) as f32)
}

/// The legal ones for a grid.
fn divisions(
    header_bits: u32,
    (width, height, planes): (u32, u32, u32),
    pairs: u32,
) -> Vec<Division> {
    let divide = |(index, levels)| {
        let mode = BlockMode { width, height, planes, range: Range::with_levels(levels) };
        Some(Division::new(index, mode.color_range(header_bits, 2 * pairs)?))
    };
    (0..).zip(WEIGHT_LEVELS).filter_map(divide).collect()
}

pub(super) fn weight_loss(levels: u32) -> f32 {
    // Least squares pulls the ends in, so levels lie closer than if they spanned the texels.
    let steps = levels as f32 - 0.5;
    1.0 / (steps * steps)
}

pub(super) fn color_loss(colors: Range) -> f32 {
    let step = 255.0 / (colors.levels() - 1) as f32;
    // Eight bits lose nothing that a finer range could save.
    step * step - 1.0
}

struct Division {
    ranges: u32,
    weight_loss: f32,
    color_loss: f32,
}

impl Division {
    fn new(weight_index: u32, colors: Range) -> Self {
        let color_index = COLOR_LEVELS.iter().take_while(|&&n| n < colors.levels()).count() as u32;
        Self {
            ranges: WEIGHT_RANGE.pack_plain(weight_index) | COLOR_RANGE.pack_plain(color_index),
            weight_loss: weight_loss(WEIGHT_LEVELS[weight_index as usize]),
            color_loss: color_loss(colors),
        }
    }

    fn loss(&self, ratio: f32) -> f32 {
        ratio * self.weight_loss + self.color_loss
    }

    fn pack(&self) -> u32 {
        let logarithm = |loss: f32| plain_logarithm((loss * LOSS_PARTS).max(1.0));
        self.ranges
            | WEIGHT_LOSS.pack_plain(logarithm(self.weight_loss))
            | COLOR_LOSS.pack_plain(logarithm(self.color_loss))
    }
}
