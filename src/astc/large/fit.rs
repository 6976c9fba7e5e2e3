//! Fitting one mode: weights for the lines, then the least-squares lines for those weights, in turns.

use super::columns::{fit_columns, place_ruler};
use super::context::Search;
use super::detail::{likely_ends, line_between};
use super::forecast::{Classes, HEIGHT, WIDTH, plain_modes};
use super::lines::{MOST_LINES, Ruler};
use super::scatter::mean_of;
use super::shape::Shape;
use super::survey::Lines;
use super::tally::*;
use super::weights::{Levels, round_weights};
use crate::astc::endpoints::{Stored, decode_endpoints, in_range};
use crate::astc::ladder::{Ladder, load_ladder};
use crate::astc::store::store_endpoints;
use crate::astc::tables::budgets::{COLOR_RANGE, WEIGHT_RANGE};
use crate::astc::tables::large_search::LargeTables;
use crate::common::*;

/// How far above the target a first round may end, in sixteenths, for a second to follow.
const FIRST_ROUND_SLACK: u32 = 20;

/// Above the error of any block.
pub(super) const UNFITTED: u32 = 1 << 30;

/// A ruler for each line, which weights are fitted to.
type Aim<S> = [Ruler<S>; MOST_LINES];

/// A whole block, encoded but not yet packed.
#[derive(Clone, Copy)]
pub(super) struct Candidate<S: Simd> {
    pub shape: Shape<S>,
    pub recipe: Word<S>,
    pub endpoints: [Stored<S>; MOST_LINES],
    pub matched: Flag<S>,
    pub levels: Levels<S>,
    /// Whether the stored line runs the other way, so that each level stands for its mirror image.
    pub is_mirrored: Flag<S>,
    /// In sixteenths.
    pub error: Word<S>,
}

varying!(Candidate { shape, recipe, endpoints, matched, levels, is_mirrored, error });

/// A recipe, unpacked.
pub(super) struct Mode<S: Simd> {
    pub size: [Word<S>; 2],
    pub weights: Ladder<S>,
    pub colors: Ladder<S>,
}

#[simd]
pub(super) fn unpack_mode<S: Simd>(recipe: Word<S>, tables: &LargeTables) -> Mode<S> {
    Mode {
        size: [WIDTH.read(recipe), HEIGHT.read(recipe)],
        weights: load_ladder(WEIGHT_RANGE.read(recipe), |row| tables.weight_ladders[row]),
        colors: load_ladder(COLOR_RANGE.read(recipe), |row| tables.color_ladders[row]),
    }
}

#[simd]
pub(super) fn unfitted<S: Simd>(shape: Shape<S>, recipe: Word<S>) -> Candidate<S> {
    let (zeros, no) = (shape.splat([0.0; 4]), shape.splat(false));
    Candidate {
        shape,
        recipe,
        endpoints: [Stored { first: zeros, second: zeros, endpoint_mode: shape.splat(0) }; _],
        matched: no,
        levels: Levels::new(shape.token()),
        is_mirrored: no,
        error: shape.splat(UNFITTED),
    }
}

/// Whether `error` is above so many `sixteenths` of `bound`.
#[inline(always)]
pub(super) fn exceeds<S: Simd>(error: Word<S>, bound: Word<S>, sixteenths: u32) -> Flag<S> {
    error.gt((bound >> 4) * sixteenths)
}

/// Before there are weights, they aim at where the texels' places say that the lines will end. The
/// two bits of `start` each move one end out by half a step, which finds other minima.
#[simd]
fn first_aim<S: Simd>(
    start: Word<S>,
    lines: &Lines<S>,
    levels: Float<S>,
    zoom: Float<S>,
) -> Aim<S> {
    let outward = Vector([-start.has(1).to_float(), start.has(2).to_float()]);
    let mut aim = lines.each.map(|line| line.ruler);
    for (index, ruler) in aim.iter_mut().enumerate() {
        let (line, ends) = (&lines.each[index], likely_ends(lines.stretch(index), levels));
        let half_step = small_quotient(ends[1] - ends[0] + levels - 1.0, 2.0 * levels - 2.0);
        let mean = mean_of(line.sums, line.count.max(1.0));
        let Line { start, end } = line_between(ends + outward * half_step, ruler.axis, mean, zoom);
        let whole = Line { start: in_range(start.round()), end: in_range(end.round()) };
        *ruler = place_ruler(whole, zoom.splat([1.0; 4]));
    }
    aim
}

/// Gives `candidate` the weights that suit `aim`.
#[simd]
fn fit_weights<S: Simd>(
    search: &Search<'_, S>,
    candidate: &mut Candidate<S>,
    mode: &Mode<S>,
    aim: &Aim<S>,
) -> [Tally<S>; MOST_LINES] {
    let (texels, shape, count) = (search.texels, candidate.shape, candidate.shape.most_lines());
    let mut tallies = [Tally::new(texels.token()); MOST_LINES];
    candidate.levels = Levels::new(texels.token());
    for plane in 0..shape.most_planes() {
        let (waves, has_plane) = shape.plane(plane);
        let columns =
            fit_columns(texels, &waves, &aim[..count], mode.size[0], &search.tables.shares);
        let levels = (&mut candidate.levels, plane);
        let grid = round_weights(&columns, search, mode.size, &mode.weights, levels);
        tally_plane(texels, &mut tallies[..count], (&waves, has_plane), &grid);
    }
    tallies
}

/// Gives `candidate` the endpoints that suit its weights, and its error. The `aim` follows them.
#[simd]
fn fit_endpoints<S: Simd>(
    search: &Search<'_, S>,
    candidate: &mut Candidate<S>,
    (lines, tallies): (&Lines<S>, &[Tally<S>; MOST_LINES]),
    (modes, colors): (&[Word<S>; MOST_LINES], &Ladder<S>),
    aim: &mut Aim<S>,
) {
    let (shape, apart) = (candidate.shape, only_channel(candidate.shape.channel));
    let mut errors = diagonal(&search.texels.totals.products).to_words();
    for error in &mut errors {
        *error = *error * 256;
    }
    for index in 0..shape.most_partitions() {
        let is_used = shape.has_partition(index);
        let tallies = is_used.select([tallies[index], tallies[1]], [Tally::new(shape.token()); 2]);
        let sums = partition_sums(&lines.each[index], tallies, shape.channel);
        let ideal = ideal_line(shape.token(), &sums);
        let stored = store_endpoints(ideal, modes[index], candidate.matched, colors);
        let line = decode_endpoints(&stored);
        let is_reversed = (line.end - line.start).dot((ideal.end - ideal.start).round()).lt(0.0);
        if index == 0 {
            candidate.is_mirrored = is_reversed & !shape.has_partition(1);
            aim[1] = shape.is_dual().select(place_ruler(line, apart), aim[1]);
        }
        let weighted = line.swapped_if(candidate.is_mirrored);
        for (channel, error) in errors.iter_mut().enumerate() {
            *error = *error + is_used.select(error_term(&sums, &weighted, channel), 0);
        }
        candidate.endpoints[index] = stored;
        aim[index] = is_used.select(place_ruler(line, 1.0 - apart), aim[index]);
    }
    candidate.error = (errors[R] >> 4) + (errors[G] >> 4) + (errors[B] >> 4) + (errors[A] >> 4);
}

/// One try at a mode of a shape.
pub(super) struct Attempt<S: Simd> {
    pub is_wanted: Flag<S>,
    pub recipe: Word<S>,
    pub classes: Classes<S>,
    pub start: Word<S>,
    pub rounds: Word<S>,
    /// The rounds end early if they stay far above this.
    pub target_error: Word<S>,
}

/// The best of the rounds of one mode.
#[simd]
pub(super) fn fit_mode<S: Simd>(
    search: &Search<'_, S>,
    shape: &Shape<S>,
    lines: &Lines<S>,
    attempt: &Attempt<S>,
) -> Candidate<S> {
    let mode = unpack_mode(attempt.recipe, search.tables);
    let (modes, matched) = plain_modes(shape, lines, attempt.classes);
    let mut aim = first_aim(attempt.start, lines, mode.weights.levels, search.whole.zoom);
    let mut best = Candidate { matched, ..unfitted(*shape, attempt.recipe) };
    let (mut candidate, mut is_open) = (best, attempt.is_wanted);
    for round in 1.. {
        let tallies = fit_weights(search, &mut candidate, &mode, &aim);
        fit_endpoints(search, &mut candidate, (lines, &tallies), (&modes, &mode.colors), &mut aim);
        is_open = is_open & candidate.error.lt(best.error);
        best = is_open.select(candidate, best);
        let slack = if round == 1 { FIRST_ROUND_SLACK } else { 16 };
        is_open = is_open
            & attempt.rounds.gt(round)
            & !exceeds(candidate.error, attempt.target_error, slack);
        if !is_open.any() {
            break;
        }
    }
    best
}
