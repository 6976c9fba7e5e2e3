//! At `balanced` and `best`: for each likely shape, forecast every grid and fit the likeliest.

use super::context::Search;
use super::effort::{Effort, by_need};
use super::fit::*;
use super::forecast::{IDLE_RECIPE, forecast_modes};
use super::pack::pack_block;
use super::patterns::{rank_patterns, weight_loss};
use super::scatter::*;
use super::shape::*;
use super::survey::survey_lines;
use super::totals::Texels;
use crate::astc::shortlist::{Forecast, Shortlist, empty_shortlist, key_cost, make_key};
use crate::astc::spread::*;
use crate::astc::tables::footprint::Footprint;
use crate::astc::tables::large_search::large_tables;
use crate::astc::void_extent::void_extent;
use crate::common::*;

/// In a drawn block, one texel in so many repeats, or the variance is above this.
const DRAWN_SHARE: u32 = 2;
const DRAWN_VARIANCE: f32 = 10000.0;

/// What two planes of weights are taken to lose, as a multiple of a partition's [`weight_loss`].
const PLANES_LOSS: f32 = 1.5;

/// Above any residual.
const NO_PLANE: f32 = (1 << 30) as f32;

/// Errors grow with the footprint, so thresholds are multiples of this.
fn error_unit(footprint: Footprint) -> u32 {
    (footprint.texels() * (footprint.side - 4)) as u32
}

/// A wide search gains little in the noise of a photograph, and much in what is drawn, which shows by
/// alpha, contrast or repeated texels.
#[simd]
fn hard_error<S: Simd>(texels: &Texels<'_, S>, whole: &Whole<S>, effort: &Effort) -> Word<S> {
    let has_contrast = diagonal(&whole.scatter).sum().gt(DRAWN_VARIANCE * texels.totals.count);
    let side = texels.side() as u32;
    let has_repeats = (texels.count_repeats() * DRAWN_SHARE).ge(side * (side - 1));
    let is_drawn = whole.full_class.has(1) | has_contrast | has_repeats;
    let may_be_hard = is_drawn | (effort.sparing_sides >> side & 1 == 0);
    may_be_hard.select(effort.hard_error * error_unit(texels.footprint), UNFITTED)
}

/// Whether a forecast is within a slack, in sixteenths, of the best `error` so far.
#[simd]
fn is_promising<S: Simd>(
    search: &Search<'_, S>,
    key: Forecast<S>,
    error: Word<S>,
    slacks: [u32; 2],
) -> Flag<S> {
    let (zoom, slack) = (search.whole.zoom, by_need(slacks, error.gt(search.hard_error)));
    let whole_error = leading_bits((error >> 4).min(EXACT_LIMIT as u32 - 1).to_float());
    let bound = whole_error * (zoom * zoom * slack.to_float() * 0.0625);
    key.differs_from(Key::nothing(key.token())) & (error.eq(UNFITTED) | key_cost(key).le(bound))
}

/// Fits the likeliest modes of a shape where it `is_wanted`, and keeps the `best`.
#[simd]
fn try_shape<S: Simd>(
    search: &Search<'_, S>,
    best: &mut Candidate<S>,
    subject: Word<S>,
    is_wanted: Flag<S>,
) {
    let (effort, is_undivided) = (search.effort, subject.eq(UNDIVIDED));
    let shape = unpack_shape(is_wanted.select(subject, UNDIVIDED), search.tables);
    let lines = survey_lines(search.texels, &shape, search.whole.zoom);
    let choices = by_need(effort.choices, best.error.gt(search.hard_error) & is_wanted);
    let outlook = forecast_modes(&shape, search, &lines, choices);
    let (mut modes, mut is_open) = (outlook.modes, is_wanted);
    let (mut fits, mut start) = (search.splat(0), search.splat(0));
    loop {
        let is_hard = best.error.gt(search.hard_error);
        let most_fits = is_undivided
            .select(by_need(effort.undivided_fits, is_hard), by_need(effort.divided_fits, is_hard));
        is_open = is_open & fits.lt(most_fits);
        is_open = is_open & is_promising(search, modes[0], best.error, effort.mode_slack);
        if !is_open.any() {
            return;
        }
        let recipe = is_open.select(modes[0].subject(), IDLE_RECIPE);
        let (classes, target_error) = (outlook.classes(recipe), best.error);
        let rounds = by_need(effort.rounds, is_hard & best.error.ne(UNFITTED));
        let attempt = Attempt { is_wanted: is_open, recipe, classes, start, rounds, target_error };
        let candidate = fit_mode(search, &shape, &lines, &attempt);
        *best = candidate.error.lt(best.error).select(candidate, *best);

        let is_hopeless = start.eq(0) & exceeds(candidate.error, best.error, effort.start_slack);
        let starts = by_need(effort.starts, best.error.gt(search.hard_error));
        let is_done = is_hopeless | (start + 1).ge(starts);
        let rest = [modes[1], modes[2], modes[3], Key::nothing(search.token())];
        (start, modes) = (is_done.select(0, start + 1), is_done.select(rest, modes));
        fits = fits + is_done.to_word();
    }
}

/// Channels for a second plane, and patterns, by what they leave off their lines.
#[simd]
fn list_shapes<S: Simd>(search: &Search<'_, S>, is_hard: Flag<S>) -> Shortlist<S> {
    let (Whole { scatter, zoom, full_class }, effort) = (&search.whole, search.effort);
    let (variances, left) = (diagonal(scatter), residuals(scatter));
    let share = PLANES_LOSS * weight_loss(search.texels.footprint);
    let loss = (leading_bits(zoomed(variances.sum(), *zoom)) * share).floor();
    let mut untried = Vec4::from_fn(search.token(), |i| {
        // Only alpha may leave a grey block's plane.
        let may_leave = variances[i].gt(0.0) & (full_class.gt(1) | (i == A));
        may_leave.select(left.without_channel[i], NO_PLANE)
    });
    let mut list = empty_shortlist(search.token());
    for _ in 0..effort.channels {
        let (channel, residual) = (lowest_channel(untried), untried.lowest());
        let key = make_key(zoomed(residual, *zoom) + loss, WHOLE + channel);
        enter(&mut list, key.only_if(residual.ne(NO_PLANE)));
        untried = with_channel(untried, search.splat(NO_PLANE), channel);
    }
    let [pairs, triples] = rank_patterns(search, &left, is_hard);
    for &key in pairs[..effort.pair_tries].iter().chain(&triples[..effort.triple_tries]) {
        enter(&mut list, key);
    }
    list
}

pub(super) fn encode_block<S: Simd>(
    block: &LargeBlock<S>,
    _settings: &Settings,
    effort: &Effort,
) -> [Word<S>; 4] {
    encode_texels(&Texels::new(block), effort)
}

#[simd]
fn encode_texels<S: Simd>(texels: &Texels<'_, S>, effort: &Effort) -> [Word<S>; 4] {
    let (whole, tables) =
        (survey_whole(texels.token(), &texels.totals), large_tables(texels.footprint));
    let (is_solid, solid_bits) = (is_solid(&whole.scatter), void_extent(texels.at(0, 0)));
    if is_solid.all() {
        return solid_bits;
    }
    let hard_error = hard_error(texels, &whole, effort);
    let search = &Search { texels, whole, hard_error, effort, tables };
    let undivided = search.splat(UNDIVIDED);
    let mut best = unfitted(unpack_shape(undivided, tables), search.splat(IDLE_RECIPE));
    try_shape(search, &mut best, undivided, search.splat(true));

    let good_error = effort.good_error * error_unit(texels.footprint);
    let (mut list, mut is_open) = (empty_shortlist(search.token()), !is_solid);
    for index in 0..list.len() {
        let is_hard = best.error.gt(hard_error);
        is_open = is_open & by_need(effort.shapes, is_hard).gt(index as u32 + 1);
        is_open = is_open & best.error.ge(good_error);
        if index == 0 && is_open.any() {
            list = list_shapes(search, is_hard & is_open);
        }
        is_open = is_open & is_promising(search, list[index], best.error, effort.shape_slack);
        if !is_open.any() {
            break;
        }
        try_shape(search, &mut best, list[index].subject(), is_open);
    }
    is_solid.select(solid_bits, pack_block(&best, tables))
}
