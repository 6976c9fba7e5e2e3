//! How best to divide a block's bits between weights and endpoints.
//!
//! Rounding to weights costs `along * weight_loss` and rounding endpoints costs
//! `across * color_loss`, where `along` and `across` come from the block and the losses from the
//! ranges. Which ranges give the least sum depends only on `along / across`.

use super::block_mode::BlockMode;
use super::range::{COLOR_LEVELS, Range, WEIGHT_LEVELS};

/// The weights and headers that a block can have: one partition with one or two planes on a full
/// or a smaller grid; then partitions that share an endpoint mode, and two or three that do not.
const FRAMES: [(u32, u32, u32); 7] =
    [(17, 1, 4), (17, 1, 3), (17, 2, 4), (17, 2, 3), (29, 1, 4), (31, 1, 4), (34, 1, 4)];

/// A block has at most nine pairs of endpoint values.
pub(crate) const MOST_PAIRS: usize = 9;

/// `along / across` goes from 1 to 2^24 in half octaves.
pub(crate) const RATIOS: usize = 48;

/// How many divisions are listed for each case, best first.
pub(crate) const CHOICES: usize = 3;

pub(super) const BUDGETS: usize = FRAMES.len() * MOST_PAIRS * RATIOS * CHOICES;

/// From the low bits: the index of the weights' range (4), that of the endpoints' (5), and their
/// losses (11 each) as `from_logarithm` reads them.
pub(super) fn budgets() -> Vec<u32> {
    let mut budgets = Vec::new();
    for (header_bits, planes, height) in FRAMES {
        for pairs in 1..=MOST_PAIRS as u32 {
            let divide = |(index, levels)| {
                let mode =
                    BlockMode { width: 4, height, planes, range: Range::with_levels(levels) };
                Some(Division::new(index, mode.color_range(header_bits, 2 * pairs)?))
            };
            let mut divisions: Vec<_> = (0..).zip(WEIGHT_LEVELS).filter_map(divide).collect();
            for half_octaves in 0..RATIOS {
                let ratio = [1.25, 1.75][half_octaves % 2] * (1 << (half_octaves / 2)) as f32;
                divisions.sort_by(|a, b| a.loss(ratio).total_cmp(&b.loss(ratio)));
                budgets.extend(divisions.iter().cycle().take(CHOICES).map(Division::pack));
            }
        }
    }
    budgets
}

struct Division {
    ranges: u32,
    weight_loss: f32,
    color_loss: f32,
}

impl Division {
    fn new(weight_index: u32, colors: Range) -> Self {
        let color_index = COLOR_LEVELS.iter().take_while(|&&n| n < colors.levels()).count() as u32;
        // Least squares pulls the ends in, so levels lie closer than if they spanned the texels.
        let steps = WEIGHT_LEVELS[weight_index as usize] as f32 - 0.5;
        let step = 255.0 / (colors.levels() - 1) as f32;
        Self {
            ranges: weight_index | color_index << 4,
            weight_loss: 1.0 / (steps * steps),
            // Eight bits lose nothing that a finer range could save.
            color_loss: step * step - 1.0,
        }
    }

    fn loss(&self, ratio: f32) -> f32 {
        ratio * self.weight_loss + self.color_loss
    }

    fn pack(&self) -> u32 {
        let logarithm = |loss: f32| ((loss * 65536.0).max(1.0).to_bits() - 1_f32.to_bits()) >> 17;
        self.ranges | logarithm(self.weight_loss) << 9 | logarithm(self.color_loss) << 20
    }
}
