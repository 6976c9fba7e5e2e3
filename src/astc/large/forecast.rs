//! Predicting the error of each grid and division of bits, so that only the likeliest are fitted.
//!
//! The error has four parts: the texels' distance from any line that the endpoint class can store,
//! the detail that the grid loses, the rounding of its weights, and that of the endpoints.

use super::context::Search;
use super::detail::{Detail, interior};
use super::lines::MOST_LINES;
use super::scatter::Whole;
use super::shape::Shape;
use super::survey::Lines;
use crate::astc::endpoints::{has_scale, plain_endpoint_mode};
use crate::astc::shortlist::*;
use crate::astc::spread::leading_bits;
use crate::astc::tables::block_mode::MOST_WEIGHTS;
use crate::astc::tables::budgets::{Budget, COLOR_RANGE, NO_BUDGET, RATIOS};
use crate::astc::tables::header::MOST_PAIRS;
use crate::common::*;

/// A recipe is a mode in so few bits that it sorts along with its forecast. After its two ranges, it
/// has the grid's size, and how many partitions have been lowered by a class.
pub(super) const WIDTH: BitField = COLOR_RANGE.next(4);
pub(super) const HEIGHT: BitField = WIDTH.next(4);
const LOWERINGS: BitField = HEIGHT.next(4);

/// What a block fits to no effect, while only its neighbours have something to try.
pub(super) const IDLE_RECIPE: u32 = WIDTH.pack_plain(2) | HEIGHT.pack_plain(2);

/// The measured cost of rounding to weights, for each unit of [`interior`], if there were one step.
const INTERIOR_COST: f32 = 5.0;

/// What infill leaves of that, for each direction in which it averages weights.
const INFILL_SHARE: f32 = 0.8125;

/// A few distinct values may happen to suit a range. So further choices divide the bits as if the
/// weights mattered less or more, by this many half octaves.
const CHOICE_BIAS: f32 = 5.0;

/// The endpoint class of each partition.
pub(super) type Classes<S> = [Word<S>; MOST_LINES];

const CLASS: BitField = BitField::lowest(2);
const CLASSES_BITS: u32 = CLASS.nth(MOST_LINES as u32 - 1).end();

/// The likeliest modes.
pub(super) struct Outlook<S: Simd> {
    pub modes: [Forecast<S>; 4],
    /// The [`Classes`] for each number of lowerings.
    classes: Word<S>,
}

impl<S: Simd> Outlook<S> {
    #[inline(always)]
    pub fn classes(&self, recipe: Word<S>) -> Classes<S> {
        let own = self.classes >> (CLASSES_BITS * LOWERINGS.read(recipe));
        [CLASS.read(own), CLASS.nth(1).read(own), CLASS.nth(2).read(own)]
    }
}

/// What some classes have to store, and the parts of their error before grid and ranges are chosen.
struct Demand<S: Simd> {
    /// Its row of the budgets.
    row: Word<S>,
    planes: Word<S>,
    fixed: Float<S>,
    inside: Float<S>,
    across: Float<S>,
}

/// The endpoint mode of each partition, and whether they share one. That saves header bits, but
/// then no partition can have an offset.
#[simd]
pub(super) fn plain_modes<S: Simd>(
    shape: &Shape<S>,
    lines: &Lines<S>,
    classes: Classes<S>,
) -> ([Word<S>; MOST_LINES], Flag<S>) {
    let (mut modes, mut are_alike) = (classes, shape.has_partition(1));
    let mut has_short = shape.splat(false);
    for (index, line) in lines.each.iter().enumerate() {
        modes[index] = plain_endpoint_mode(classes[index], line.is_opaque);
        are_alike = are_alike & (modes[index].eq(modes[0]) | !shape.has_partition(index));
        has_short = has_short | line.is_short;
    }
    (modes, are_alike & (has_scale(modes[0]) | !has_short))
}

/// Classes may differ by one at most. So of the partitions in the highest class, the one that loses
/// least by it goes down. It returns whether one could.
#[simd]
fn lower<S: Simd>(simd: S, classes: &mut Classes<S>, lines: &Lines<S>) -> Flag<S> {
    let top = classes[0].max(classes[1]).max(classes[2]);
    let mut detours = simd.splat([2.0 * DEAREST; 4]);
    for (index, line) in lines.each.iter().enumerate() {
        let detour = line.detours.pick(top.max(1) - 1);
        detours[index] = classes[index].eq(top).select(detour, detours[index]);
    }
    let cheapest = lowest_channel(detours);
    for (index, class) in (0..).zip(classes) {
        *class = *class - (cheapest.eq(index) & top.gt(0)).to_word();
    }
    top.gt(0)
}

/// Lists a grid with so many `choices` of ranges. `recipe` has all its other fields.
#[simd]
fn list_grid<S: Simd>(
    search: &Search<'_, S>,
    modes: &mut [Forecast<S>],
    (recipe, choices): (Word<S>, Word<S>),
    (width, height): (u32, u32),
    (demand, detail): (&Demand<S>, &Detail<S>),
) {
    let side = search.texels.side() as u32;
    let left = |weights: u32| if weights == side { 1.0 } else { INFILL_SHARE };
    let along = leading_bits(demand.inside * (left(width) * left(height) * INTERIOR_COST));
    let half_octaves = (along.to_bits() - demand.across.to_bits()).signed_shr(FRACTION_BITS - 1);
    let count = demand.planes * (width * height);
    let cases = (demand.row * MOST_WEIGHTS + count - 1) * RATIOS as u32;
    let fixed = demand.fixed + detail.grid_loss(width, height);
    let mut first = search.splat(NO_BUDGET);
    for (choice, bias) in (0..).zip([0.0, -CHOICE_BIAS, CHOICE_BIAS]) {
        let is_wanted = choices.gt(choice) & count.le(MOST_WEIGHTS);
        if !is_wanted.any() {
            break;
        }
        let ratio = (half_octaves.inexact_to_float() + bias).clamp(0.0, RATIOS as f32 - 1.0);
        let case = is_wanted.select(cases + ratio.to_word(), 0);
        let budget = Budget(case.look_up(|case| search.tables.budgets[case]));
        let rounding = rounding_cost(along, budget.weight_loss())
            + rounding_cost(demand.across, budget.color_loss());
        let key = make_key(fixed + rounding, recipe | budget.ranges());
        // The first has no budget where the grid has no room.
        enter(modes, key.only_if(is_wanted & budget.0.ne(first)));
        if choice == 0 {
            first = budget.0;
        }
    }
}

/// What these classes demand, and whether a block has room for their values.
#[simd]
fn demand<S: Simd>(
    shape: &Shape<S>,
    whole: &Whole<S>,
    lines: &Lines<S>,
    classes: Classes<S>,
) -> (Demand<S>, Flag<S>) {
    let (mut fixed, mut steps, mut inside) = (shape.splat(0.0), shape.splat(0.0), shape.splat(1.0));
    for (index, line) in lines.each.iter().enumerate() {
        let is_used = shape.has_partition(index);
        fixed = fixed + line.off_line + is_used.select(line.detours.pick(classes[index]), 0.0);
        steps = steps + is_used.select(line.across.pick(classes[index]), 0.0);
        inside = inside + interior(lines.stretch(index));
    }
    let pairs = classes[0] + classes[1] + classes[2] + shape.partitions;
    let split_frame = plain_modes(shape, lines, classes).1.select(2, shape.partitions + 1);
    let frame = shape.has_partition(1).select(split_frame, shape.planes() - 1);
    let demand = Demand {
        row: frame * MOST_PAIRS as u32 + pairs - 1,
        planes: shape.planes(),
        fixed: fixed.min(DEAREST),
        inside: leading_bits(inside),
        across: leading_bits(steps) * (whole.zoom * whole.zoom * (1.0 / 256.0)),
    };
    (demand, pairs.le(MOST_PAIRS as u32))
}

#[simd]
pub(super) fn forecast_modes<S: Simd>(
    shape: &Shape<S>,
    search: &Search<'_, S>,
    lines: &Lines<S>,
    choices: Word<S>,
) -> Outlook<S> {
    let (simd, mut lowerings, mut is_open) = (shape.token(), shape.splat(0), shape.splat(true));
    let mut outlook = Outlook { modes: [Key::nothing(simd); 4], classes: lowerings };
    let mut classes = [lowerings; MOST_LINES];
    for (index, class) in classes.iter_mut().enumerate() {
        *class = shape.has_partition(index).select(search.whole.full_class, 0);
    }
    while is_open.any() {
        let (demand, has_room) = demand(shape, &search.whole, lines, classes);
        let may_gain = demand.fixed.lt(key_cost(outlook.modes[0]).min(DEAREST));
        is_open = is_open & (lowerings.eq(0) | may_gain);
        let is_listed = is_open & has_room;
        if is_listed.any() {
            let (choices, demand) = (is_listed.select(choices, 0), (&demand, &lines.detail));
            for size @ (width, height) in search.texels.footprint.grids() {
                let grid = WIDTH.pack_plain(width) | HEIGHT.pack_plain(height);
                let recipe = LOWERINGS.pack(lowerings) | grid;
                list_grid(search, &mut outlook.modes, (recipe, choices), size, demand);
            }
            let [first, second, third] = classes;
            let own = CLASS.pack(first) | CLASS.nth(1).pack(second) | CLASS.nth(2).pack(third);
            outlook.classes =
                outlook.classes | is_listed.select(own, 0) << (CLASSES_BITS * lowerings);
            lowerings = lowerings + is_listed.to_word();
        }
        is_open = is_open & lower(simd, &mut classes, lines) & lowerings.ne(search.effort.variants);
    }
    outlook
}
