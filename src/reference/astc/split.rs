//! Encoding a block as two or three partitions, each with a line of its own.

use super::candidate::*;
use super::effort::Effort;
use super::endpoints::{has_scale, plain_endpoint_mode};
use super::fit::fit_subset;
use super::forecast::*;
use super::mode::*;
use super::shortlist::*;
use super::spread::*;
use super::subset::*;
use super::whole::Survey;
use crate::reference::common::*;
use crate::tables::astc::{MOST_PAIRS, SEARCH};

/// One partition of a pattern, surveyed.
#[derive(Clone, Copy)]
struct Part {
    subset: Subset,
    axis: Vec4,
    outlook: Outlook,
    off_line: f32,
    along: f32,
}

#[inline(always)]
fn survey_part(block: &Block, moments: &RowMoments, mask: u32) -> Part {
    let (moments, count) = (subset_moments(moments, mask), mask.count_ones() as f32);
    let subset = Subset { members: mask_plane(mask), count, sums: moment_sums(moments) };
    let spread = subset_spread(moments, count);
    let (left, axis) = (residuals(&spread), rising_axis(&spread, NO_CHANNEL));
    Part {
        subset,
        axis,
        outlook: outlook(&subset, &spread, &left),
        off_line: to_cost(left.all_channels, subset.count),
        along: along_cost(project(block, axis), axis, subset.members),
    }
}

/// Forecasts the modes in which the partitions have these endpoint classes.
#[inline(always)]
fn list_class_modes(list: &mut Shortlist, parts: &[Part], classes: [u32; 3], effort: &Effort) {
    let plain_mode = |i: usize| plain_endpoint_mode(classes[i], is_opaque(&parts[i].subset));
    let mut demand = Demand { fixed: 0.0, along: 0.0, across: 0.0 };
    let (mut pairs, mut matched) = (0, true);
    for (i, part) in parts.iter().enumerate() {
        demand.fixed += part.off_line + part.outlook.detour[classes[i] as usize];
        demand.along += part.along;
        demand.across += part.outlook.across[classes[i] as usize];
        pairs += classes[i] + 1;
        // One mode for all saves header bits, but then no partition can have an offset.
        let wants_offset = part.outlook.is_short && !has_scale(plain_mode(i));
        matched &= plain_mode(i) == plain_mode(0) && !wants_offset;
    }
    if pairs <= MOST_PAIRS as u32 {
        let frame = if matched { 4 } else { 3 + parts.len() as u32 };
        list_modes(list, split_recipe(classes, matched), frame, pairs, demand, effort.choices);
    }
}

/// Classes may differ by one at most. So they start at `full_class`, and at each step the partition
/// that loses least by it leaves the highest class.
#[inline(always)]
fn list_split_modes(parts: &[Part], full_class: u32, effort: &Effort) -> Shortlist {
    let mut classes = [0; 3];
    classes[..parts.len()].fill(full_class);
    let mut list = EMPTY_SHORTLIST;
    loop {
        list_class_modes(&mut list, parts, classes, effort);
        let top = classes[0].max(classes[1]).max(classes[2]);
        let mut detours = Vec4::splat(DEAREST);
        for (i, part) in parts.iter().enumerate() {
            if classes[i] == top && top > 0 {
                detours[i] = part.outlook.detour[top as usize - 1];
            }
        }
        if detours.lowest() >= lesser(key_cost(list.0[0]), DEAREST) {
            return list;
        }
        classes[lowest_channel(detours) as usize] -= 1;
    }
}

/// Replaces `best` if the pattern does better.
#[inline(always)]
fn try_pattern(
    best: &mut Candidate,
    block: &Block,
    survey: &Survey,
    moments: &RowMoments,
    pattern: u32,
    effort: &Effort,
) {
    let masks = SEARCH.patterns[pattern as usize].masks;
    let partitions = if masks >> 16 == 0 { 2 } else { 3 };
    let outlook = Outlook { detour: Vec4::ZERO, across: Vec4::ZERO, is_short: false };
    let subset = whole_block(Vec4::ZERO);
    let mut parts = [Part { subset, axis: Vec4::ZERO, outlook, off_line: 0.0, along: 0.0 }; 3];
    let parts = &mut parts[..partitions];
    for (partition, part) in (0..).zip(&mut *parts) {
        *part = survey_part(block, moments, partition_mask(masks, partition));
    }

    let list = list_split_modes(parts, survey.full_class, effort);
    for &key in &list.0[..effort.split_fits as usize] {
        if !is_promising(key, best.error, MODE_SLACK) {
            break;
        }
        let (recipe, mode) = (Recipe(key), unpack_mode(Recipe(key)));
        let mut candidate = start_candidate(recipe, pattern);
        for part in &*parts {
            if candidate.error < best.error {
                let class = recipe_class(recipe, candidate.partitions);
                let fit = fit_subset(block, &part.subset, part.axis, class, &mode, survey.judge);
                add_partition(&mut candidate, &fit);
            }
        }
        if candidate.error < best.error {
            *best = candidate;
        }
    }
}

/// Replaces `best` if any of the promising `patterns` does better.
#[inline(always)]
pub(super) fn try_splits(
    best: &mut Candidate,
    block: &Block,
    survey: &Survey,
    moments: &RowMoments,
    patterns: Shortlist,
    effort: &Effort,
) {
    for &key in &patterns.0[..(effort.pair_tries + effort.triple_tries) as usize] {
        if is_promising(key, best.error, PATTERN_SLACK) {
            try_pattern(best, block, survey, moments, key & 1023, effort);
        }
    }
}
