//! The BC4 and BC5 kernels. `TOP` is the largest endpoint, counted from the smallest.

use super::Kernel;
use crate::reference::{bc4, bc5};
use crate::{Format, Options};

pub(super) const CHANNEL: &str = concat!(wgsl!("bc4/endpoints.wgsl"), "\n", wgsl!("bc4/pack.wgsl"));
pub(super) const ONE_PASS_CHANNEL: &str = wgsl!("bc4/realtime.wgsl");
pub(super) const SEARCHED_CHANNEL: &str = wgsl!("bc4/search.wgsl");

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
    channels!("bc4", "bc4/encode.wgsl", bc4::encode::encode_block, top: 255.0, costs: [1, 4, 25]);
static BC4_SIGNED: [Kernel; 3] =
    channels!("bc4s", "bc4/encode.wgsl", bc4::encode::encode_block, top: 254.0, costs: [1, 4, 25]);
static BC5: [Kernel; 3] =
    channels!("bc5", "bc5.wgsl", bc5::encode_block, top: 255.0, costs: [1, 8, 50]);
static BC5_SIGNED: [Kernel; 3] =
    channels!("bc5s", "bc5.wgsl", bc5::encode_block, top: 254.0, costs: [1, 8, 50]);

pub(super) fn select(options: &Options) -> &'static Kernel {
    let family = match options.format() {
        Format::Bc4 => &BC4,
        Format::Bc4Signed => &BC4_SIGNED,
        Format::Bc5 => &BC5,
        _ => &BC5_SIGNED,
    };
    &family[options.quality() as usize]
}
