//! The BC5 kernels.

use super::encode;
use crate::bc4::kernels::{CHANNEL, ONE_PASS_CHANNEL, SEARCHED_CHANNEL};
use crate::kernel::Kernel;
use crate::{Format, Options};

static BC5: [Kernel; 3] =
    channels!("bc5", "bc5/encode.wgsl", encode::encode_block, top: 255.0, costs: [1, 8, 50]);
static BC5_SIGNED: [Kernel; 3] =
    channels!("bc5s", "bc5/encode.wgsl", encode::encode_block, top: 254.0, costs: [1, 8, 50]);

pub(super) fn select(options: &Options) -> &'static Kernel {
    let family = if options.format() == Format::Bc5Signed { &BC5_SIGNED } else { &BC5 };
    &family[options.quality() as usize]
}
