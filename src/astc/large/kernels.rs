//! The kernels for blocks of 5x5 and more.

use std::slice::from_ref;

use super::{constants, effort, realtime, search};
use crate::Format;
use crate::astc::tables::footprint::Footprint;
use crate::astc::tables::large_search::large_tables;
use crate::astc::tables::plans::plan_tables;
use crate::common::{Twin, twin};
use crate::kernel::Kernel;

/// The text of some files under `shaders/astc/`.
macro_rules! files {
    ($($name:literal),*) => {
        concat!($(include_str!(concat!("../../../shaders/astc/", $name, ".wgsl"))),*)
    };
}

const SHARED: &str = concat!(
    files!("ladder", "spread", "void_extent", "shortlist", "queue"),
    files!("large/totals", "large/lines", "large/scatter", "large/detail", "large/columns"),
);

const REALTIME: &str = files!("direct", "large/realtime");

const SEARCH: &str = concat!(
    files!("endpoints", "store", "ends", "fields", "strays", "large/tables", "large/shape"),
    files!("large/survey", "large/forecast", "large/grid", "large/weights", "large/tally"),
    files!("large/brief", "large/fit", "large/patterns", "large/pack", "large/search"),
);

/// All footprints share their twins.
const TWINS: [Twin; 3] = [
    twin!(realtime::encode_block),
    twin!(search::encode_block, &effort::BALANCED),
    twin!(search::encode_block, &effort::BEST),
];

/// The costs of 16 texels of noise, on which each search goes furthest.
const COSTS: [usize; 3] = [3, 50, 600];

/// The three qualities, for blocks of this side that the file `loader` loads. `best` has
/// fewer registers to spare, and so a loader of its own.
macro_rules! footprint {
    ($side:literal, $loader:literal, $best_loader:literal) => {{
        const FOOTPRINT: Footprint = Footprint { side: $side };
        const REALTIME_KERNEL: Kernel = Kernel {
            name: concat!("astc", $side, "x", $side, "-realtime"),
            shaders: &[SHARED, files!($loader), REALTIME],
            constants: Some(|| constants::realtime(FOOTPRINT)),
            tables: Some(|| bytemuck::cast_slice(from_ref(plan_tables(FOOTPRINT)))),
            twin: TWINS[0],
            cost: (COSTS[0] * $side * $side / 16) as u32,
        };
        const BALANCED: Kernel = Kernel {
            name: concat!("astc", $side, "x", $side, "-balanced"),
            shaders: &[files!("large/balanced"), SHARED, files!($loader), SEARCH],
            constants: Some(|| constants::search(FOOTPRINT)),
            tables: Some(|| bytemuck::cast_slice(from_ref(large_tables(FOOTPRINT)))),
            twin: TWINS[1],
            cost: (COSTS[1] * $side * $side / 16) as u32,
        };
        const BEST: Kernel = Kernel {
            name: concat!("astc", $side, "x", $side, "-best"),
            shaders: &[files!("large/best"), SHARED, files!($best_loader), SEARCH],
            twin: TWINS[2],
            cost: (COSTS[2] * $side * $side / 16) as u32,
            ..BALANCED
        };
        [REALTIME_KERNEL, BALANCED, BEST]
    }};
}

static KERNELS: [(Format, [Kernel; 3]); 5] = [
    (Format::Astc5x5, footprint!(5, "large/held", "large/held")),
    (Format::Astc6x6, footprint!(6, "large/held", "large/held")),
    (Format::Astc8x8, footprint!(8, "large/held", "large/reread")),
    (Format::Astc10x10, footprint!(10, "large/reread", "large/reread")),
    (Format::Astc12x12, footprint!(12, "large/reread", "large/reread")),
];

/// By quality, if `format` has large blocks.
pub(crate) fn kernels(format: Format) -> Option<&'static [Kernel; 3]> {
    KERNELS.iter().find(|(own, _)| *own == format).map(|(_, kernels)| kernels)
}
