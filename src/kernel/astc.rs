//! The ASTC kernels.

use super::Kernel;
use crate::reference::astc;
use crate::{Options, Quality, tables};

static REALTIME: Kernel = Kernel {
    name: "astc4x4-realtime",
    shaders: &[
        wgsl!("common/line.wgsl"),
        wgsl!("astc/ladder.wgsl"),
        wgsl!("astc/spread.wgsl"),
        wgsl!("astc/void_extent.wgsl"),
        wgsl!("astc/realtime.wgsl"),
    ],
    tables: Some(|| bytemuck::cast_slice(std::slice::from_ref(&*tables::astc::REALTIME))),
    twin: twin!(astc::realtime::encode_block),
    cost: 2,
};

pub(super) fn select(options: &Options) -> Option<&'static Kernel> {
    (options.quality() == Quality::Realtime).then_some(&REALTIME)
}
