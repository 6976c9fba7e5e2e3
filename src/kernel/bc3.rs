//! The BC3 kernels.

use super::Kernel;
use super::bc1::{ONE_PASS_COLOURS, SEARCHED_COLOURS};
use super::bc4::{CHANNEL, ONE_PASS_CHANNEL, SEARCHED_CHANNEL};
use crate::Options;
use crate::reference::bc3;

static BC3: [Kernel; 3] = family! {
    name: "bc3",
    shared: [CHANNEL, wgsl!("bc3.wgsl")],
    one_pass: [ONE_PASS_COLOURS, ONE_PASS_CHANNEL],
    search: [SEARCHED_COLOURS, SEARCHED_CHANNEL],
    tables: None,
    costs: [1, 8, 60],
    twin: bc3::encode_block,
};

pub(super) fn select(options: &Options) -> &'static Kernel {
    &BC3[options.quality() as usize]
}
