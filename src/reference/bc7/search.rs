//! The search over modes and partitions.
//!
//! A candidate is a mode with its partition or rotation. Moments predict the promising ones, each
//! of those is fitted part by part, and the true error decides. At `best` the winner then goes round
//! once more, to be annealed.

use super::moments::*;
use super::pack::{Encoding, pack};
use super::part::{Part, Traits, fit_part, pack_bytes};
use super::rank::{flatten, rank};
use crate::reference::common::*;
use crate::tables::bc7::TABLES;

/// How wide a search is.
pub(super) struct Effort {
    /// How many of the 12 variants of modes 4 and 5 to try.
    pub separate: u32,
    /// How many partitions to try in modes 1, 3, 0 and 2: at most four each. Where alpha needs
    /// it, mode 7 takes the place of modes 1 and 3.
    pub leaders: [u32; 4],
    /// How many partitions to rank, with two subsets and with three. The most useful come first.
    pub ranked: [usize; 2],
    /// Whether partitions are ranked by where their texels really fall between levels.
    pub measures_levels: bool,
    /// Whether fits go on after their first round, and the winner is annealed.
    pub refines: bool,
}

/// Rounds of least squares in a search that refines: for each candidate, and for the winner.
const ROUNDS: u32 = 2;
const FINAL_ROUNDS: u32 = 4;

/// Above any block's squared error.
const WORST: f32 = 16_777_216.0;

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub mode: u32,
    /// The partition, or the rotation plus four times the index selection.
    pub variant: u32,
}

/// What the moments suggest.
struct Plan {
    /// The place of the likeliest among the 12 variants of modes 4 and 5: the rotation, plus four
    /// times 0 for mode 5 and 1 or 2 for mode 4 with either index selection.
    separate: u32,
    /// Four partitions, a byte each, for each of modes 1, 3, 0 and 2.
    leaders: [u32; 4],
}

#[inline(always)]
pub(super) fn search(block: &Block, effort: &Effort, anneal_steps: u32) -> [u32; 4] {
    let sums = channel_sums(block);
    let spread = covariance(block, sums);
    if diagonal(&spread).highest() == 0.0 {
        return pack(&solid_encoding(sums * 0.0625));
    }
    let traits = Traits {
        binary_alpha: has_binary_alpha(&spread, sums),
        grey: block.r == block.g && block.g == block.b,
    };
    let opacity_error = opacity_error(block, traits);
    let plan = plan(block, &spread, sums, traits, effort);

    let last = 1 + effort.separate + effort.leaders.iter().sum::<u32>();
    let mut best = Encoding::empty(Candidate { mode: 6, variant: 0 }, WORST);
    for slot in 0..last + u32::from(effort.refines) {
        let mut candidate =
            candidate(&plan, effort, slot, opacity_error > 0.0, opacity_error >= best.error);
        let (mut rounds, mut steps, mut limit) =
            (if effort.refines { ROUNDS } else { 1 }, 0, best.error);
        if slot == last {
            (candidate, rounds, steps, limit) = (best.candidate, FINAL_ROUNDS, anneal_steps, WORST);
        }
        let mode = TABLES.modes[candidate.mode as usize];
        let splits_grey = traits.grey && mode.second_index_bits > 0 && candidate.variant & 3 != 0;
        let floor = if mode.alpha_bits == 0 { opacity_error } else { 0.0 };
        let mut encoding = Encoding::empty(candidate, if splits_grey { WORST } else { floor });
        let parts = if mode.second_index_bits > 0 { 2 } else { mode.subsets.into() };
        for index in 0..parts {
            if encoding.error >= limit {
                break;
            }
            let fit = fit_part(block, traits, &part_of(candidate, index), rounds, steps);
            encoding.add(index, &fit, mode.second_index_bits > 0);
        }
        if encoding.error < best.error {
            best = encoding;
        }
        if best.error == 0.0 {
            break;
        }
    }
    pack(&best)
}

/// Mode 5 holds any one colour exactly.
#[inline(always)]
fn solid_encoding(color: Vec4) -> Encoding {
    let codes = solid_endpoints(color);
    let mut encoding = Encoding::empty(Candidate { mode: 5, variant: 0 }, 0.0);
    encoding.starts = [pack_bytes(codes.start), pack_bytes(color), 0];
    encoding.ends = [pack_bytes(codes.end), pack_bytes(color), 0];
    encoding.levels = [0x1111_1111; 2];
    encoding
}

/// What the modes without alpha lose by making every texel opaque.
#[inline(always)]
fn opacity_error(block: &Block, traits: Traits) -> f32 {
    let missing = -block.a + 255.0;
    let error = missing.dot(missing);
    if traits.binary_alpha && error > 0.0 { WORST } else { error }
}

#[inline(always)]
fn plan(block: &Block, spread: &Matrix, sums: Vec4, traits: Traits, effort: &Effort) -> Plan {
    let variances = diagonal(spread);
    let needs_alpha = traits.grey || (traits.binary_alpha && sums[3] < 4080.0);
    let apart = if needs_alpha { ALPHA } else { independence(&narrow_matrix(spread, 9)).channel };
    // Mode 4 gives one side eight levels in place of four, which saves about a twentieth of that
    // side's variance, and pays with coarser endpoints.
    let sixteenths = (variances * 0.0625).floor();
    let (alone, together) = (sixteenths.dot(apart), sixteenths.dot(-apart + 1.0));
    let separate_kind = match greater(alone, together) > 1024.0 {
        false => 0,
        true if alone > together => 1,
        true => 2,
    };
    let flat = flatten(block, spread, sums);
    let [mode_1, mode_3] = rank(&flat, 2, effort.ranked[0], effort.measures_levels);
    let [mode_0, mode_2] = rank(&flat, 3, effort.ranked[1], effort.measures_levels);
    Plan {
        separate: apart.dot(vec4(1.0, 2.0, 3.0, 0.0)) as u32 + 4 * separate_kind,
        leaders: [mode_1, mode_3, mode_0, mode_2],
    }
}

/// Mode 6, then the variants of modes 4 and 5 from the predicted one on, then the leaders.
#[inline(always)]
fn candidate(
    plan: &Plan,
    effort: &Effort,
    slot: u32,
    has_alpha: bool,
    needs_alpha: bool,
) -> Candidate {
    if slot == 0 {
        return Candidate { mode: 6, variant: 0 };
    }
    let mut place = slot - 1;
    if place < effort.separate {
        return match (plan.separate + place) % 12 {
            variant @ 0..4 => Candidate { mode: 5, variant },
            later => Candidate { mode: 4, variant: later - 4 },
        };
    }
    place -= effort.separate;
    let mut family = 0;
    while family < 3 && place >= effort.leaders[family] {
        place -= effort.leaders[family];
        family += 1;
    }
    let modes = [if needs_alpha { 7 } else { 1 }, if has_alpha { 7 } else { 3 }, 0, 2];
    Candidate { mode: modes[family], variant: plan.leaders[family] >> (8 * (place & 3)) & 63 }
}

/// A subset of the texels or, in modes 4 and 5, of the channels.
#[inline(always)]
fn part_of(Candidate { mode, variant }: Candidate, index: usize) -> Part {
    let mode = TABLES.modes[mode as usize];
    let mut part = Part {
        mask: 0xffff,
        anchor: 0,
        channels: vec4(1.0, 1.0, 1.0, f32::from(mode.alpha_bits > 0)),
        endpoint_bits: u32::from(mode.color_bits + mode.p_bits.min(1)),
        p_bits: mode.p_bits.into(),
        index_bits: mode.index_bits.into(),
    };
    if mode.subsets > 1 {
        let row = usize::from(mode.subsets - 2) * 64 + variant as usize;
        let masks = TABLES.masks[row];
        part.mask = [!(masks | masks >> 16), masks, masks >> 16][index] & 0xffff;
        part.anchor = TABLES.anchors[row] >> (8 * index) & 15;
    }
    if mode.second_index_bits > 0 {
        let apart = Vec4::from_fn(|channel| f32::from((variant + 3) & 3 == channel as u32));
        part.channels = if index == 1 { apart } else { -apart + 1.0 };
        part.endpoint_bits = if index == 1 { mode.alpha_bits } else { mode.color_bits }.into();
        if (index == 1) != (variant >= 4) {
            part.index_bits = mode.second_index_bits.into();
        }
    }
    part
}
