//! ImTC. `docs/imtc.md` gives the bits and the method.

mod alpha;
mod colours;
mod pack;
mod realtime;
mod search;

use crate::Quality;
use crate::kernel::Settings;
use crate::reference::common::*;

/// The shaders choose between these two by which file a kernel includes.
pub(crate) fn encode_block<S: Simd>(
    block: &Block<S>,
    settings: &Settings,
    quality: Quality,
) -> [Word<S>; 4] {
    match quality {
        Quality::Realtime => realtime::encode_block(block, settings),
        _ => search::encode_block(block, settings, quality),
    }
}
