//! The ImTC kernels.

use super::Kernel;
use super::bc1::{ONE_PASS_COLOURS, SEARCHED_COLOURS};
use super::bc4::{CHANNEL, ONE_PASS_CHANNEL, SEARCHED_CHANNEL};
use crate::Options;
use crate::reference::imtc;

/// Higher thresholds gain a little more in colour, but leave smooth alpha worse than BC3's.
pub(super) const DEFAULT_ALPHA_THRESHOLD: u8 = 2;

static IMTC: [Kernel; 3] = family! {
    name: "imtc",
    shared: [CHANNEL, wgsl!("imtc/alpha.wgsl"), wgsl!("imtc/colours.wgsl"), wgsl!("imtc/pack.wgsl")],
    one_pass: [ONE_PASS_COLOURS, ONE_PASS_CHANNEL, wgsl!("imtc/realtime.wgsl")],
    search: [SEARCHED_COLOURS, SEARCHED_CHANNEL, wgsl!("imtc/search.wgsl")],
    tables: None,
    costs: [2, 12, 70],
    twin: imtc::encode_block,
};

pub(super) fn select(options: &Options) -> &'static Kernel {
    &IMTC[options.quality() as usize]
}
