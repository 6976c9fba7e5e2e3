//! The BC7 kernels.

use super::Kernel;
use crate::reference::bc7;
use crate::{Options, Quality};

pub(super) const DEFAULT_ANNEAL_STEPS: u32 = 0;

static REALTIME: Kernel = Kernel {
    name: "bc7-realtime",
    shaders: &[wgsl!("common/line.wgsl"), wgsl!("bc7/moments.wgsl"), wgsl!("bc7/realtime.wgsl")],
    tables: None,
    twin: twin!(bc7::realtime::encode_block),
    cost: 2,
};

pub(super) fn select(options: &Options) -> Option<&'static Kernel> {
    (options.quality() == Quality::Realtime).then_some(&REALTIME)
}
