//! BC6H, unsigned and signed. `docs/bc6h.md` gives the method.

mod endpoints;
mod one_region;
mod pack;
mod partitions;
mod realtime;
mod search;
mod texels;
mod two_regions;

mod describe;
mod kernels;
mod tables;

use crate::Quality;
use crate::common::*;
use crate::kernel::Codec;

pub(crate) static CODEC: Codec =
    Codec { select: kernels::select, describe: |_, block| describe::describe(block), decode: None };

/// The shaders choose between these two by which file a kernel includes.
pub(crate) fn encode_block<S: Simd>(
    block: &Block<S>,
    _settings: &Settings,
    quality: Quality,
    is_signed: bool,
) -> [Word<S>; 4] {
    match quality {
        Quality::Realtime => realtime::encode_block(block, is_signed),
        _ => search::encode_block(block, quality, is_signed),
    }
}
