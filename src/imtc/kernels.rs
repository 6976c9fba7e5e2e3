//! The ImTC kernels.

use super::encode_block;
use crate::Options;
use crate::bc1::kernels::{ONE_PASS_COLOURS, SEARCHED_COLOURS};
use crate::bc4::kernels::{CHANNEL, ONE_PASS_CHANNEL, SEARCHED_CHANNEL};
use crate::kernel::Kernel;

static IMTC: [Kernel; 3] = family! {
    name: "imtc",
    shared: [CHANNEL, wgsl!("imtc/alpha.wgsl"), wgsl!("imtc/colours.wgsl"), wgsl!("imtc/pack.wgsl")],
    one_pass: [ONE_PASS_COLOURS, ONE_PASS_CHANNEL, wgsl!("imtc/realtime.wgsl")],
    search: [SEARCHED_COLOURS, SEARCHED_CHANNEL, wgsl!("imtc/search.wgsl")],
    tables: None,
    costs: [2, 12, 70],
    twin: encode_block,
};

pub(super) fn select(options: &Options) -> &'static Kernel {
    &IMTC[options.quality() as usize]
}
