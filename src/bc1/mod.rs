//! BC1, whose colour fit BC3 and ImTC use too. `docs/bc1-bc5.md` gives the method.

mod cluster;
pub(crate) mod endpoints;
pub(crate) mod modes;
pub(crate) mod pack;
pub(crate) mod plain;
mod realtime;
mod search;

mod describe;
pub(crate) mod kernels;

use crate::Quality;
use crate::common::*;
use crate::kernel::Codec;

pub(crate) static CODEC: Codec =
    Codec { select: kernels::select, describe: |_, block| describe::describe(block), decode: None };

/// The shaders choose between these two by which file a kernel includes.
#[simd]
pub(crate) fn fit_four_colours<S: Simd>(
    block: &Block<S, 3>,
    quality: Quality,
) -> endpoints::ColourFit<S> {
    match quality {
        Quality::Realtime => realtime::fit_four_colours(block),
        _ => search::fit_colours(block, block.splat(ALL_TEXELS), 3.0, quality),
    }
}
