//! The kernels for 4x4 blocks, and the way to all others.

use super::{effort, large, realtime, search, tables};
use crate::common::twin;
use crate::kernel::Kernel;
use crate::{Options, Quality};

static REALTIME: Kernel = Kernel {
    name: "astc4x4-realtime",
    shaders: &[
        wgsl!("astc/ladder.wgsl"),
        wgsl!("astc/spread.wgsl"),
        wgsl!("astc/void_extent.wgsl"),
        wgsl!("astc/direct.wgsl"),
        wgsl!("astc/realtime.wgsl"),
    ],
    constants: None,
    tables: Some(|| bytemuck::cast_slice(std::slice::from_ref(&*tables::REALTIME))),
    twin: twin!(realtime::encode_block),
    cost: 2,
};

/// What `balanced` and `best` share: all but their constants.
const SEARCH_SHADER: &str = concat!(
    wgsl!("astc/tables.wgsl"),
    wgsl!("astc/ladder.wgsl"),
    wgsl!("astc/spread.wgsl"),
    wgsl!("astc/void_extent.wgsl"),
    wgsl!("astc/mode.wgsl"),
    wgsl!("astc/shortlist.wgsl"),
    wgsl!("astc/subset.wgsl"),
    wgsl!("astc/weights.wgsl"),
    wgsl!("astc/endpoints.wgsl"),
    wgsl!("astc/store.wgsl"),
    wgsl!("astc/ends.wgsl"),
    wgsl!("astc/fit.wgsl"),
    wgsl!("astc/candidate.wgsl"),
    wgsl!("astc/forecast.wgsl"),
    wgsl!("astc/whole.wgsl"),
    wgsl!("astc/strays.wgsl"),
    wgsl!("astc/partitions.wgsl"),
    wgsl!("astc/split.wgsl"),
    wgsl!("astc/refine.wgsl"),
    wgsl!("astc/queue.wgsl"),
    wgsl!("astc/fields.wgsl"),
    wgsl!("astc/pack.wgsl"),
    wgsl!("astc/search.wgsl"),
);

fn search_tables() -> &'static [u32] {
    bytemuck::cast_slice(std::slice::from_ref(&**tables::SEARCH))
}

static BALANCED: Kernel = Kernel {
    name: "astc4x4-balanced",
    shaders: &[wgsl!("astc/balanced.wgsl"), SEARCH_SHADER],
    constants: None,
    tables: Some(search_tables),
    twin: twin!(search::encode_block, &effort::BALANCED),
    cost: 12,
};

static BEST: Kernel = Kernel {
    name: "astc4x4-best",
    shaders: &[wgsl!("astc/best.wgsl"), SEARCH_SHADER],
    constants: None,
    tables: Some(search_tables),
    twin: twin!(search::encode_block, &effort::BEST),
    // For noise, where every pattern is ranked.
    cost: 400,
};

pub(super) fn select(options: &Options) -> &'static Kernel {
    if let Some(kernels) = large::kernels(options.format()) {
        return &kernels[options.quality() as usize];
    }
    match options.quality() {
        Quality::Realtime => &REALTIME,
        Quality::Balanced => &BALANCED,
        Quality::Best => &BEST,
    }
}
