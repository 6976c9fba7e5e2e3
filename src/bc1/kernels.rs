//! The BC1 kernels. An option that uses index 3 has its own, so that the others pay nothing for it.

use super::modes::{self, Index3};
use super::plain;
use crate::Options;
use crate::kernel::Kernel;

pub(crate) const ONE_PASS_COLOURS: &str = concat!(
    wgsl!("bc1/endpoints.wgsl"),
    "\n",
    wgsl!("bc1/pack.wgsl"),
    "\n",
    wgsl!("bc1/realtime.wgsl")
);

pub(crate) const SEARCHED_COLOURS: &str = concat!(
    wgsl!("bc1/endpoints.wgsl"),
    "\n",
    wgsl!("bc1/pack.wgsl"),
    "\n",
    wgsl!("bc1/cluster.wgsl"),
    "\n",
    wgsl!("bc1/search.wgsl")
);

static PLAIN: [Kernel; 3] = family! {
    name: "bc1",
    shared: [],
    one_pass: [ONE_PASS_COLOURS, wgsl!("bc1/plain.wgsl")],
    search: ["const INDEX_3 = UNUSED;\n", SEARCHED_COLOURS, wgsl!("bc1/modes.wgsl")],
    tables: None,
    costs: [1, 4, 40],
    twin: plain::encode_block,
};

static CUTOUT: [Kernel; 3] = family! {
    name: "bc1" + "-cutout",
    shared: ["const INDEX_3 = CUTOUT;\n", SEARCHED_COLOURS, wgsl!("bc1/modes.wgsl")],
    one_pass: [],
    search: [],
    tables: None,
    costs: [2, 4, 40],
    twin: modes::encode_block,
    with: Index3::Cutout,
};

static BLACK: [Kernel; 3] = family! {
    name: "bc1" + "-black",
    shared: ["const INDEX_3 = BLACK;\n", SEARCHED_COLOURS, wgsl!("bc1/modes.wgsl")],
    one_pass: [],
    search: [],
    tables: None,
    costs: [3, 8, 50],
    twin: modes::encode_block,
    with: Index3::Black,
};

pub(super) fn select(options: &Options) -> &'static Kernel {
    let family = match options.alpha_cutoff {
        Some(_) => &CUTOUT,
        None if options.transparent_black => &BLACK,
        None => &PLAIN,
    };
    &family[options.quality() as usize]
}
