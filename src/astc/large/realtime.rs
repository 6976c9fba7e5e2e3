//! For every frame: one line, the grid that should lose least, and weights for the line as it is
//! stored.

use super::columns::*;
use super::detail::*;
use super::lines::Waves;
use super::scatter::*;
use super::totals::Texels;
use crate::astc::direct::{pack_direct, store_line};
use crate::astc::ladder::load_ladder;
use crate::astc::shortlist::make_key;
use crate::astc::spread::*;
use crate::astc::tables::footprint::MOST_COLUMNS;
use crate::astc::tables::infill::Shares;
use crate::astc::tables::plans::{Plan, plan_tables, plans};
use crate::astc::void_extent::void_extent;
use crate::common::*;

/// Costs count in no finer parts of a squared code value than this, so that they stay exact.
const MOST_PARTS: f32 = 256.0;

/// The place of the plan with the lowest forecast.
#[simd]
fn choose_plan<S: Simd>(
    stretch: Stretch<S>,
    whole: &Whole<S>,
    detail: &Detail<S>,
    plans: &[Plan],
) -> Word<S> {
    let parts = (whole.zoom * whole.zoom).min(MOST_PARTS);
    let unzoom = parts * inverse_scale(whole.zoom * whole.zoom);
    let (along, across) = (leading_bits(interior(stretch)), only_channel(whole.full_class) * parts);
    let mut best = [Key::nothing(parts.token())];
    for (index, Plan { mode, classes, weight_loss, color_losses }) in (0..).zip(plans) {
        let loss = detail.grid_loss(mode.width, mode.height) + (along * *weight_loss).floor();
        let cost = (loss * unzoom).floor() + across.dot(*color_losses).floor();
        let has_room = (1 << whole.full_class).has(*classes);
        enter(&mut best, make_key(cost, cost.splat(index)).only_if(has_room));
    }
    best[0].subject()
}

/// The ranges are powers of two, whose levels are their codes and nearly evenly spaced.
#[simd]
fn pack_weights<S: Simd>(
    columns: &Columns<S>,
    [width, height, bits]: [Word<S>; 3],
    side: usize,
    shares: &Shares,
) -> [Word<S>; 4] {
    let steps = ((1 << bits) - 1).to_float();
    let mut rows = [bits.splat(0); MOST_SIDE];
    for (y, codes) in rows.iter_mut().enumerate().take_while(|&(y, _)| height.gt(y as u32).any()) {
        let ideal = ideal_row(columns, (y, height), side, shares);
        let levels = (ideal * (steps * (1.0 / (64.0 * PLACES))) + (0.5 * steps + 0.5)).floor();
        for (i, level) in (0..MOST_COLUMNS as u32).zip(levels.clamp(0.0, steps).to_words()) {
            *codes = *codes | width.gt(i).select(level << ((i * bits) & 31), 0);
        }
    }
    let row_bits = width * bits;
    each_lane(bits.token(), |lane| {
        let rows = rows[..height.lane(lane) as usize].iter().rev();
        let push = |queue, row: &Word<S>| queue << row_bits.lane(lane) | u128::from(row.lane(lane));
        rows.fold(0_u128, push).reverse_bits()
    })
}

pub(super) fn encode_block<S: Simd>(block: &LargeBlock<S>, _settings: &Settings) -> [Word<S>; 4] {
    encode_texels(&Texels::new(block))
}

#[simd]
fn encode_texels<S: Simd>(texels: &Texels<'_, S>) -> [Word<S>; 4] {
    let (simd, Moments { count, sums, .. }) = (texels.token(), texels.totals);
    let (whole, mean) = (survey_whole(simd, &texels.totals), mean_of(sums, count));
    let (waves, ruler) = (Waves::flat(simd), distance_ruler(&whole.scatter, mean, whole.zoom));
    let mut detail = Detail::new(simd);
    add_detail(texels, &mut detail, (&waves, simd.splat(true)), &[ruler]);
    let on_line = diagonal(&whole.scatter).sum() - residuals(&whole.scatter).all_channels.floor();
    let energy = zoomed(on_line, whole.zoom);
    let stretch = Stretch { count, energy, low: detail.low[0], high: detail.high[0] };

    let tables = plan_tables(texels.footprint);
    let row = 4 * choose_plan(stretch, &whole, &detail, plans(texels.footprint)) + whole.full_class;
    let plan = row.look_up(|row| tables.modes[row].weights);
    let [width, height, bits] = [plan & 255, plan >> 8 & 255, plan >> 16];
    let colors = load_ladder(row, |row| tables.modes[row].colors);
    let ends = likely_ends(stretch, (1 << bits).to_float());
    let line = store_line(line_between(ends, ruler.axis, mean, whole.zoom), &colors);
    let header = row.look_up(|row| tables.modes[row].header);
    let head = pack_direct(header, line, whole.full_class, &colors);

    let aim = [place_ruler(line, simd.splat([1.0; 4]))];
    let columns = fit_columns(texels, &waves, &aim, width, &tables.shares);
    let weights = pack_weights(&columns, [width, height, bits], texels.side(), &tables.shares);
    let block = [head[0] | weights[0], head[1] | weights[1], head[2] | weights[2], weights[3]];
    is_solid(&whole.scatter).select(void_extent(mean.floor()), block)
}
