//! Encoding a block as two or three partitions, each with a line of its own.

use super::candidate::*;
use super::effort::Effort;
use super::endpoints::{has_scale, plain_endpoint_mode};
use super::fit::fit_subset;
use super::forecast::*;
use super::mode::*;
use super::partitions::pattern_masks;
use super::shortlist::*;
use super::spread::*;
use super::subset::*;
use super::tables::PAIR_PATTERNS;
use super::tables::budgets::{MATCHED_FRAME, unmatched_frame};
use super::tables::header::MOST_PAIRS;
use super::whole::Survey;
use crate::common::*;

/// One partition of a pattern, surveyed.
#[derive(Clone, Copy)]
struct Part<S: Simd> {
    subset: Subset<S>,
    axis: Vec4<S>,
    outlook: Outlook<S>,
    off_line: Float<S>,
    along: Float<S>,
}

#[simd]
fn survey_part<S: Simd>(block: &Block<S>, members: Plane<S>) -> Part<S> {
    let moments = subset_moments(block, members);
    let (subset, spread) =
        (Subset { members, count: moments.count, sums: moments.sums }, moments.spread());
    let (left, axis) = (residuals(&spread), rising_axis(&spread, block.splat(NO_CHANNEL)));
    Part {
        subset,
        axis,
        outlook: outlook(&subset, &spread, &left),
        off_line: to_cost(left.all_channels, subset.count),
        along: along_cost(project(block, axis), axis.dot(axis), members),
    }
}

/// Forecasts the modes in which the partitions have these endpoint classes.
#[simd]
fn list_class_modes<S: Simd>(
    simd: S,
    list: &mut Shortlist<S>,
    parts: &[Part<S>],
    classes: [Word<S>; 3],
    effort: &Effort,
) {
    let first_mode = plain_endpoint_mode(classes[0], is_opaque(&parts[0].subset));
    let [mut fixed, mut along, mut across] = [simd.splat(0.0); 3];
    let (mut pairs, mut matched) = (simd.splat(0), simd.splat(true));
    for (part, class) in parts.iter().zip(classes) {
        fixed = fixed + part.off_line + part.outlook.detour.pick(class);
        along = along + part.along;
        across = across + part.outlook.across.pick(class);
        pairs = pairs + class + 1;
        // One mode for all saves header bits, but then no partition can have an offset.
        let plain_mode = plain_endpoint_mode(class, is_opaque(&part.subset));
        let wants_offset = part.outlook.is_short & !has_scale(plain_mode);
        matched = matched & plain_mode.eq(first_mode) & !wants_offset;
    }
    let frame = matched.select(MATCHED_FRAME, unmatched_frame(parts.len()));
    let (recipe, demand) =
        (Recipe::split(matched, classes), Demand { frame, pairs, fixed, along, across });
    list_modes(pairs.le(MOST_PAIRS as u32), list, recipe, demand, effort.choices);
}

/// Classes may differ by one at most. So they start at `full_class`, and at each step the partition
/// that loses least by it leaves the highest class.
#[simd]
fn list_split_modes<S: Simd>(
    full_class: Word<S>,
    parts: &[Part<S>],
    effort: &Effort,
) -> Shortlist<S> {
    let simd = full_class.token();
    let (mut list, mut classes) = (empty_shortlist(simd), [simd.splat(0); 3]);
    classes[..parts.len()].fill(full_class);
    loop {
        list_class_modes(simd, &mut list, parts, classes, effort);
        let top = classes[0].max(classes[1]).max(classes[2]);
        let mut detours = simd.splat([DEAREST; 4]);
        for (i, part) in parts.iter().enumerate() {
            let may_leave = classes[i].eq(top) & top.ne(0);
            detours[i] = may_leave.select(part.outlook.detour.pick(top - 1), DEAREST);
        }
        let goes_on = detours.lowest().lt(key_cost(list[0]).min(DEAREST));
        if !goes_on.any() {
            return list;
        }
        for (i, class) in (0..).zip(&mut classes) {
            *class = *class - (goes_on & lowest_channel(detours).eq(i)).to_word();
        }
    }
}

/// Replaces `best` where the pattern with this `key` is promising and does better.
#[simd]
pub(super) fn try_pattern<S: Simd>(
    best: &mut Candidate<S>,
    block: &Block<S>,
    survey: &Survey<S>,
    key: Forecast<S>,
    partitions: usize,
    effort: &Effort,
) {
    let is_tried = is_promising(key, best.error, PATTERN_SLACK);
    if !is_tried.any() {
        return;
    }
    let idle_pattern = if partitions == 2 { 0 } else { PAIR_PATTERNS as u32 };
    let pattern = is_tried.select(key.subject(), idle_pattern);
    let masks = pattern_masks(pattern);
    let survey_part = |partition| survey_part(block, partition_members(masks, partition));
    let parts: Vec<_> = (0..partitions).map(survey_part).collect();

    for &key in &list_split_modes(survey.full_class, &parts, effort)[..effort.split_fits] {
        let is_tried = is_tried & is_promising(key, best.error, MODE_SLACK);
        if !is_tried.any() {
            break;
        }
        let recipe = Recipe::from_subject(key.subject(), is_tried);
        let mode = unpack_mode(recipe);
        let fit = |index: usize| {
            let Part { subset, axis, .. } = &parts[index];
            fit_subset(block, subset, *axis, recipe.class(index), &mode, survey.judge, effort.spans)
        };
        let mut candidate = start_candidate(recipe, pattern, &fit(0));
        for index in 1..partitions {
            if (is_tried & candidate.error.lt(best.error)).any() {
                candidate = add_partition(candidate, index, &fit(index));
            }
        }
        *best = (is_tried & candidate.error.lt(best.error)).select(candidate, *best);
    }
}
