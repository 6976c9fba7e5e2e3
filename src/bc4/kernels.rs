//! The BC4 kernels, and the macro that also declares those of BC5.

use super::encode;
use crate::kernel::Kernel;
use crate::{Format, Options};

pub(crate) const CHANNEL: &str = concat!(wgsl!("bc4/endpoints.wgsl"), "\n", wgsl!("bc4/pack.wgsl"));
pub(crate) const ONE_PASS_CHANNEL: &str = wgsl!("bc4/realtime.wgsl");
pub(crate) const SEARCHED_CHANNEL: &str = wgsl!("bc4/search.wgsl");

/// `TOP` is the largest endpoint, counted from the smallest.
macro_rules! channels {
    ($name:literal, $shader:literal, $twin:path, top: $top:literal, costs: $costs:expr) => {
        family! {
            name: $name,
            shared: [concat!("const TOP = f32(", $top, ");\n"), CHANNEL, wgsl!($shader)],
            one_pass: [ONE_PASS_CHANNEL],
            search: [SEARCHED_CHANNEL],
            tables: None,
            costs: $costs,
            twin: $twin,
            with: $top,
        }
    };
}

static BC4: [Kernel; 3] =
    channels!("bc4", "bc4/encode.wgsl", encode::encode_block, top: 255.0, costs: [1, 4, 25]);
static BC4_SIGNED: [Kernel; 3] =
    channels!("bc4s", "bc4/encode.wgsl", encode::encode_block, top: 254.0, costs: [1, 4, 25]);

pub(super) fn select(options: &Options) -> &'static Kernel {
    let family = if options.format() == Format::Bc4Signed { &BC4_SIGNED } else { &BC4 };
    &family[options.quality() as usize]
}
