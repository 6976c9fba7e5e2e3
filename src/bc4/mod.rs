//! BC4, whose single-channel fit BC3, BC5 and ImTC use too. `docs/bc1-bc5.md` gives the method.

pub(crate) mod encode;
mod endpoints;
pub(crate) mod pack;
mod realtime;
mod search;

pub(crate) mod describe;
#[macro_use]
pub(crate) mod kernels;

use crate::common::*;
use crate::kernel::Codec;
use crate::{Format, Quality};

/// The largest endpoint of an unsigned channel, which is also what alpha is stored as.
pub(crate) const UNSIGNED_TOP: f32 = 255.0;

pub(crate) static CODEC: Codec = Codec {
    select: kernels::select,
    describe: |format, block| describe::describe(block, &["mode"], format == Format::Bc4Signed),
    decode: None,
};

/// The shaders choose between these two by which file a kernel includes. Without `both_modes`, the
/// fit always has 7 steps.
#[simd]
pub(crate) fn fit_channel<S: Simd>(
    values: Plane<S>,
    top: f32,
    both_modes: bool,
    quality: Quality,
) -> pack::ChannelFit<S> {
    match quality {
        Quality::Realtime => realtime::fit_channel(values, top),
        _ => search::fit_channel(values, top, both_modes, quality),
    }
}
