//! The BC6H kernels.

use super::{encode_block, tables};
use crate::kernel::Kernel;
use crate::{Format, Options};

macro_rules! bc6h_family {
    ($name:literal, is_signed: $is_signed:literal) => {{
        let mut kernels = family! {
            name: $name,
            shared: [
                concat!("const IS_SIGNED = ", $is_signed, ";\n"),
                wgsl!("bc6h/texels.wgsl"),
                wgsl!("bc6h/endpoints.wgsl"),
                wgsl!("bc6h/one_region.wgsl"),
            ],
            one_pass: [wgsl!("bc6h/realtime.wgsl")],
            search: [
                wgsl!("bc6h/partitions.wgsl"),
                wgsl!("bc6h/two_regions.wgsl"),
                wgsl!("bc6h/pack.wgsl"),
                wgsl!("bc6h/search.wgsl"),
            ],
            tables: Some(tables::words),
            costs: [3, 25, 100],
            twin: encode_block,
            with: $is_signed,
        };
        // One region needs no table.
        kernels[0].tables = None;
        kernels
    }};
}

static UNSIGNED: [Kernel; 3] = bc6h_family!("bc6h", is_signed: false);
static SIGNED: [Kernel; 3] = bc6h_family!("bc6hs", is_signed: true);

pub(super) fn select(options: &Options) -> &'static Kernel {
    let family = if options.format() == Format::Bc6hSigned { &SIGNED } else { &UNSIGNED };
    &family[options.quality() as usize]
}
