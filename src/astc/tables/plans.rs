//! The tables of the `realtime` kernels for blocks of 5x5 and more.

use super::block_mode::{BlockMode, MOST_WEIGHTS};
use super::budgets::{color_loss, weight_loss};
use super::digits::{DIGIT_CODES, DigitCodes};
use super::footprint::{Footprint, PerFootprint};
use super::header::{ENDPOINT_MODE, WHOLE_HEADER_BITS};
use super::infill::{Shares, shares};
use super::ladder::color_ladder;
use super::range::Range;
use super::realtime::RealtimeMode;

pub(crate) const MOST_PLANS: usize = 128;

/// The bits that weights may take: for smooth RGBA, for fine RGB, for coarse RGB, and for grey.
const WEIGHT_BUDGETS: [u32; 4] = [47, 64, 75, 96];

/// The measured cost of rounding to weights if there were one step, and what infill leaves of it
/// for each direction in which it averages them.
const INTERIOR_COST: f32 = 8.0;
const INFILL_SHARE: f32 = 0.75;

/// The measured cost of a squared step of the endpoints' range, for 256 texels, by class.
const COLOR_COSTS: [f32; 4] = [28.0, 42.0, 42.0, 56.0];

/// A grid with a range of weights that is a power of two, and what rounding costs with it. The
/// losses have 12 significant bits at most.
pub(crate) struct Plan {
    pub mode: BlockMode,
    /// A bit for each endpoint class that it leaves room for.
    pub classes: u32,
    pub weight_loss: f32,
    pub color_losses: [f32; 4],
}

/// It matches `Tables` in `shaders/astc/large/realtime.wgsl`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct PlanTables {
    pub shares: Shares,
    /// By plan and endpoint class. In place of a ladder, `weights` has a byte each for the grid's
    /// width and height, and for the bits of a weight.
    pub modes: [RealtimeMode; 4 * MOST_PLANS],
    digit_codes: DigitCodes,
}

/// `pack_direct` has no room for a third group of quints.
fn direct_range(mode: BlockMode, class: usize) -> Option<Range> {
    let range = mode.color_range(WHOLE_HEADER_BITS, 2 * class as u32 + 2)?;
    (range.radix != 5 || class < 3).then_some(range)
}

/// The modes within a budget that can have no more columns, rows or levels.
fn fullest_modes(footprint: Footprint) -> Vec<BlockMode> {
    let (columns, side) = (footprint.columns() as u32, footprint.side as u32);
    let mut modes = Vec::new();
    for (bits, width) in (1..=5).flat_map(|bits| (2..=columns).map(move |width| (bits, width))) {
        for height in 2..=side {
            let is_fullest = |&budget: &u32| {
                // A row of weights is packed in one word.
                let fits = |width: u32, height: u32, bits: u32| {
                    let is_legal = bits <= 5 && width * height <= MOST_WEIGHTS;
                    let is_held = width <= columns && height <= side && width * bits <= u32::BITS;
                    is_legal && is_held && width * height * bits <= budget
                };
                fits(width, height, bits)
                    && !fits(width + 1, height, bits)
                    && !fits(width, height + 1, bits)
                    && !fits(width, height, bits + 1)
            };
            if WEIGHT_BUDGETS.iter().any(is_fullest) {
                modes.push(BlockMode { width, height, planes: 1, range: Range { radix: 1, bits } });
            }
        }
    }
    modes
}

fn plan(footprint: Footprint, mode: BlockMode) -> Plan {
    let cut = |value: f32| f32::from_bits(value.to_bits() & u32::MAX << 12);
    let left = |weights: u32| if weights < footprint.side as u32 { INFILL_SHARE } else { 1.0 };
    let interior_cost = INTERIOR_COST * left(mode.width) * left(mode.height);
    let (mut classes, mut color_losses) = (0, [0.0; 4]);
    for (class, cost) in COLOR_COSTS.into_iter().enumerate() {
        let Some(range) = direct_range(mode, class) else { continue };
        classes |= 1 << class;
        let loss = color_loss(range) * cost * footprint.texels() as f32 / 256.0;
        color_losses[class] = cut(loss.min(f32::from(i16::MAX) / 2.0));
    }
    let weight_loss = cut(interior_cost * weight_loss(mode.range.levels()));
    Plan { mode, classes, weight_loss, color_losses }
}

pub(crate) fn plans(footprint: Footprint) -> &'static [Plan] {
    static PLANS: PerFootprint<Vec<Plan>> = PerFootprint::new();
    PLANS.get(footprint, |footprint| {
        fullest_modes(footprint).into_iter().map(|mode| plan(footprint, mode)).collect()
    })
}

pub(crate) fn plan_tables(footprint: Footprint) -> &'static PlanTables {
    static TABLES: PerFootprint<Box<PlanTables>> = PerFootprint::new();
    TABLES.get(footprint, |footprint| {
        let mut tables = bytemuck::zeroed_box::<PlanTables>();
        (tables.shares, tables.digit_codes) = (shares(footprint), *DIGIT_CODES);
        for (index, &Plan { mode, .. }) in plans(footprint).iter().enumerate() {
            for class in 0..4 {
                let Some(range) = direct_range(mode, class) else { continue };
                tables.modes[4 * index + class] = RealtimeMode {
                    colors: color_ladder(range),
                    weights: mode.width | mode.height << 8 | mode.range.bits << 16,
                    header: mode.field() | ENDPOINT_MODE.pack_plain(4 * class as u32),
                };
            }
        }
        tables
    })
}
