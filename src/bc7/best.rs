//! BC7 for shipping: every mode, the leading partitions of each, and annealing of the winner.

use super::search::{Effort, SEPARATE_VARIANTS, search};
use crate::common::*;

const EFFORT: Effort = Effort {
    separate: SEPARATE_VARIANTS,
    leaders: [4, 4, 3, 3],
    ranked: [64, 64],
    measures_levels: true,
    refines: true,
};

pub(crate) fn encode_block<S: Simd>(block: &Block<S>, settings: &Settings) -> [Word<S>; 4] {
    search(block, &EFFORT, settings.anneal_steps)
}
