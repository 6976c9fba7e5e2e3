//! The BC7 kernels.

use super::{effort, realtime, search, tables};
use crate::common::twin;
use crate::kernel::Kernel;
use crate::{Options, Quality};

static REALTIME: Kernel = Kernel {
    name: "bc7-realtime",
    shaders: &[wgsl!("bc7/moments.wgsl"), wgsl!("bc7/realtime.wgsl")],
    constants: None,
    tables: None,
    twin: twin!(realtime::encode_block),
    cost: 2,
};

const SEARCH: &str = concat!(
    wgsl!("bc7/effort.wgsl"),
    wgsl!("bc7/mode.wgsl"),
    wgsl!("bc7/moments.wgsl"),
    wgsl!("bc7/rank.wgsl"),
    wgsl!("bc7/forecast.wgsl"),
    wgsl!("bc7/endpoints.wgsl"),
    wgsl!("bc7/anneal.wgsl"),
    wgsl!("bc7/part.wgsl"),
    wgsl!("bc7/fit.wgsl"),
    wgsl!("bc7/pack.wgsl"),
    wgsl!("bc7/search.wgsl"),
);

static BALANCED: Kernel = Kernel {
    name: "bc7-balanced",
    shaders: &[SEARCH, wgsl!("bc7/balanced.wgsl")],
    constants: None,
    tables: Some(tables::words),
    twin: twin!(search::encode_block, &effort::BALANCED),
    cost: 30,
};

static BEST: Kernel = Kernel {
    name: "bc7-best",
    shaders: &[SEARCH, wgsl!("bc7/best.wgsl")],
    constants: None,
    tables: Some(tables::words),
    twin: twin!(search::encode_block, &effort::BEST),
    // With the most annealing steps.
    cost: 1000,
};

pub(super) fn select(options: &Options) -> &'static Kernel {
    match options.quality() {
        Quality::Realtime => &REALTIME,
        Quality::Balanced => &BALANCED,
        Quality::Best => &BEST,
    }
}
