//! The tables of the `realtime` kernel.

use std::sync::LazyLock;

use super::block_mode::BlockMode;
use super::digits::{DigitCodes, digit_codes};
use super::ladder::{PackedLadder, color_ladder, weight_ladder};
use super::range::Range;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct RealtimeMode {
    pub colors: PackedLadder,
    /// The first word of the weights' ladder; the kernel has no use for their values.
    pub weights: u32,
    /// The low 17 bits of the block.
    pub header: u32,
}

/// It matches `Tables` in `shaders/astc/realtime.wgsl`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct RealtimeTables {
    /// For luminance, luminance and alpha, RGB, and RGBA: a mode for faint blocks, one for blocks
    /// with contrast, and one with two planes.
    pub modes: [RealtimeMode; 12],
    pub digit_codes: DigitCodes,
}

/// The weight levels of each mode. All are powers of two, which pack without a loop.
const WEIGHT_LEVELS: [[u32; 3]; 4] = [[32, 32, 4], [16, 32, 4], [8, 16, 4], [8, 16, 4]];

pub(crate) static REALTIME: LazyLock<RealtimeTables> = LazyLock::new(|| RealtimeTables {
    modes: std::array::from_fn(|index| realtime_mode(index / 3, index % 3)),
    digit_codes: digit_codes(),
});

fn realtime_mode(class: usize, variant: usize) -> RealtimeMode {
    let range = Range::with_levels(WEIGHT_LEVELS[class][variant]);
    let mode = BlockMode { width: 4, height: 4, planes: if variant == 2 { 2 } else { 1 }, range };
    let class = class as u32;
    let colors = mode.color_range(17, 2 * class + 2).expect("every realtime mode is legal");
    RealtimeMode {
        colors: color_ladder(colors),
        weights: weight_ladder(range)[0],
        header: mode.field() | (4 * class) << 13,
    }
}
