//! BC1 without options. At `realtime` it has four-colour blocks alone.

use super::modes::{self, Index3};
use super::pack::pack_four_colours;
use super::realtime::fit_four_colours;
use crate::Quality;
use crate::common::*;

#[simd]
pub(crate) fn encode_block<S: Simd>(
    block: &Block<S>,
    settings: &Settings,
    quality: Quality,
) -> [Word<S>; 2] {
    match quality {
        Quality::Realtime => pack_four_colours(&fit_four_colours(&without_alpha(block))),
        _ => modes::encode_block(block, settings, quality, Index3::Unused),
    }
}
