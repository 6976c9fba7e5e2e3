//! The BC3 kernels.

use super::encode;
use crate::Options;
use crate::bc1::kernels::{ONE_PASS_COLOURS, SEARCHED_COLOURS};
use crate::bc4::kernels::{CHANNEL, ONE_PASS_CHANNEL, SEARCHED_CHANNEL};
use crate::kernel::Kernel;

static BC3: [Kernel; 3] = family! {
    name: "bc3",
    shared: [CHANNEL, wgsl!("bc3/encode.wgsl")],
    one_pass: [ONE_PASS_COLOURS, ONE_PASS_CHANNEL],
    search: [SEARCHED_COLOURS, SEARCHED_CHANNEL],
    tables: None,
    costs: [1, 8, 60],
    twin: encode::encode_block,
};

pub(super) fn select(options: &Options) -> &'static Kernel {
    &BC3[options.quality() as usize]
}
