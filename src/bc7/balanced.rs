//! BC7 for load time: the likeliest candidates of each kind, each fitted once.

use super::search::{Effort, search};
use crate::common::*;

const EFFORT: Effort = Effort {
    separate: 1,
    leaders: [2, 1, 1, 0],
    ranked: [32, 16],
    measures_levels: false,
    refines: false,
};

pub(crate) fn encode_block<S: Simd>(block: &Block<S>, settings: &Settings) -> [Word<S>; 4] {
    search(block, &EFFORT, settings.anneal_steps)
}
