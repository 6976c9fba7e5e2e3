//! BC7 for load time: the likeliest candidate of each kind, and a closer fit of the winner.

use super::search::{Effort, search};
use crate::kernel::Settings;
use crate::reference::common::Block;

const EFFORT: Effort = Effort {
    separate: 1,
    leaders: [2, 1, 1, 0],
    measures_levels: false,
    rounds: 1,
    anneals: false,
};

#[inline(always)]
pub(crate) fn encode_block(block: &Block, settings: &Settings) -> [u32; 4] {
    search(block, &EFFORT, settings.anneal_steps)
}
