//! The tables of the `realtime` kernel.

use std::sync::LazyLock;

use super::block_mode::BlockMode;
use super::digits::{DIGIT_CODES, DigitCodes};
use super::header::{ENDPOINT_MODE, WHOLE_HEADER_BITS};
use super::ladder::{PackedLadder, color_ladder, weight_ladder};
use super::range::Range;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct RealtimeMode {
    pub colors: PackedLadder,
    /// The first word of the weights' ladder; the kernel has no use for their values.
    pub weights: u32,
    /// The bits of the block before its endpoints.
    pub header: u32,
}

/// It matches `Tables` in `shaders/astc/realtime.wgsl`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct RealtimeTables {
    /// For luminance, luminance and alpha, RGB, and RGBA, each of the [`VARIANTS`].
    pub modes: [RealtimeMode; 4 * VARIANTS],
    pub digit_codes: DigitCodes,
}

/// The modes of an endpoint class: for faint blocks, for those with contrast, and with two planes.
pub(crate) const VARIANTS: usize = 3;
pub(crate) const TWO_PLANES: u32 = 2;

/// The weight levels of each mode. All are powers of two, which pack without a loop.
const WEIGHT_LEVELS: [[u32; VARIANTS]; 4] = [[32, 32, 4], [16, 32, 4], [8, 16, 4], [8, 16, 4]];

pub(crate) static REALTIME: LazyLock<RealtimeTables> = LazyLock::new(|| RealtimeTables {
    modes: std::array::from_fn(|index| realtime_mode(index / VARIANTS, index % VARIANTS)),
    digit_codes: *DIGIT_CODES,
});

fn realtime_mode(class: usize, variant: usize) -> RealtimeMode {
    let range = Range::with_levels(WEIGHT_LEVELS[class][variant]);
    let planes = if variant as u32 == TWO_PLANES { 2 } else { 1 };
    let mode = BlockMode { width: 4, height: 4, planes, range };
    let class = class as u32;
    let colors =
        mode.color_range(WHOLE_HEADER_BITS, 2 * class + 2).expect("every realtime mode is legal");
    RealtimeMode {
        colors: color_ladder(colors),
        weights: weight_ladder(range)[0],
        header: mode.field() | ENDPOINT_MODE.pack_plain(4 * class),
    }
}
