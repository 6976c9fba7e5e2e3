//! Writing a block's fields, with integer sequence encoding for its endpoints and weights.

use super::candidate::Candidate;
use super::endpoints::*;
use super::ladder::*;
use super::mode::*;
use super::spread::NO_CHANNEL;
use crate::reference::common::*;
use crate::tables::astc::{FIRST_QUINT_CODE, SEARCH};

/// Codes side by side from the low bits up, each with its digit above its low bits.
#[derive(Default)]
struct Queue {
    codes: u128,
    length: u32,
}

impl Queue {
    #[inline(always)]
    fn push(&mut self, code: u32, ladder: &Ladder) {
        self.codes |= u128::from(code) << (self.length * code_width(ladder));
        self.length += 1;
    }
}

#[inline(always)]
fn code_width(ladder: &Ladder) -> u32 {
    ladder.bits + ladder.radix.next_power_of_two().trailing_zeros()
}

#[inline(always)]
fn whole_codes<const N: usize>(codes: Codes<N>, ladder: &Ladder) -> [u32; N] {
    (codes.digits * (1 << ladder.bits) as f32 + codes.low_bits).to_u32()
}

/// Each group of digits becomes one code, whose bits are dealt out after the values' low bits.
#[inline(always)]
fn integer_sequence(queue: Queue, ladder: &Ladder) -> u128 {
    let (first_code, shares): (_, &[u32]) = match ladder.radix {
        3 => (0, &[2, 2, 1, 2, 1]),
        5 => (FIRST_QUINT_CODE, &[3, 2, 2]),
        _ => return queue.codes,
    };
    let (width, bits) = (code_width(ladder), ladder.bits);
    let (mut rest, mut sequence, mut position) = (queue.codes, 0, 0);
    while rest != 0 {
        let code = |i: usize| (rest as u64 >> (i as u32 * width)) as u32 & ((1 << width) - 1);
        let number = (0..shares.len()).rev().fold(0, |n, i| n * ladder.radix + (code(i) >> bits));
        let mut digits = SEARCH.digit_codes[first_code + number as usize];
        let (mut group, mut length) = (0, 0);
        for (i, share) in shares.iter().enumerate() {
            let field = code(i) & ((1 << bits) - 1) | (digits & ((1 << share) - 1)) << bits;
            group |= u64::from(field) << length;
            (digits, length) = (digits >> share, length + bits + share);
        }
        sequence |= u128::from(group) << position;
        (rest, position) = (rest >> (shares.len() as u32 * width), position + length);
    }
    sequence
}

#[inline(always)]
fn queue_endpoints(candidate: &Candidate, colors: &Ladder) -> Queue {
    let mut queue = Queue::default();
    for stored in &candidate.endpoints[..candidate.partitions as usize] {
        let ([r0, g0, b0, a0], [r1, g1, b1, a1]) = (stored.first.0, stored.second.0);
        let values = if is_luminance(stored.endpoint_mode) {
            [r0, r1, a0, a1, 0.0, 0.0, 0.0, 0.0]
        } else if has_scale(stored.endpoint_mode) {
            [r0, g0, b0, r1, a0, a1, 0.0, 0.0]
        } else {
            [r0, r1, g0, g1, b0, b1, a0, a1]
        };
        let codes = whole_codes(color_codes(Lanes(values), colors), colors);
        for &code in &codes[..stored.endpoint_mode as usize / 4 * 2 + 2] {
            queue.push(code, colors);
        }
    }
    queue
}

#[inline(always)]
fn level_codes(levels: Plane, ladder: &Ladder) -> [u32; 16] {
    let mirrored = -levels + (ladder.levels - 1.0);
    whole_codes(rank_codes(levels.min(mirrored), mirrored.below(levels), ladder), ladder)
}

#[inline(always)]
fn queue_weights(candidate: &Candidate, mode: &Mode) -> Queue {
    let first = level_codes(candidate.levels[0], &mode.weights);
    let second = level_codes(candidate.levels[1], &mode.weights);
    let mut queue = Queue::default();
    for y in 0..if mode.grid == THREE_ROWS { 3 } else { 4 } {
        for x in 0..if mode.grid == THREE_COLUMNS { 3 } else { 4 } {
            queue.push(first[4 * y + x], &mode.weights);
            if mode.channel != NO_CHANNEL {
                queue.push(second[4 * y + x], &mode.weights);
            }
        }
    }
    queue
}

/// The endpoint modes of several partitions: six bits for the header, and the rest above them.
#[inline(always)]
fn endpoint_mode_field(candidate: &Candidate, matched: bool) -> u32 {
    let endpoints = &candidate.endpoints[..candidate.partitions as usize];
    if matched {
        return endpoints[0].endpoint_mode << 2;
    }
    let lower_class =
        endpoints.iter().fold(2, |lowest, stored| lowest.min(stored.endpoint_mode / 4));
    (0..).zip(endpoints).fold(lower_class + 1, |field, (i, stored)| {
        let (class, variant) = (stored.endpoint_mode / 4 - lower_class, stored.endpoint_mode % 4);
        field | class << (2 + i) | variant << (2 + candidate.partitions + 2 * i)
    })
}

#[inline(always)]
pub(super) fn pack_block(candidate: &Candidate) -> [u32; 4] {
    let mode = unpack_mode(candidate.recipe);
    let is_dual = mode.channel != NO_CHANNEL;
    let row = (3 * u32::from(is_dual) + mode.grid) * 12 + (candidate.recipe.0 & 15);
    let entry = SEARCH.block_modes[row as usize];
    let (block_mode, weight_bits) = (entry & 0xffff, entry >> 16);

    // What the header has no room for goes just below the weights.
    let (header, header_bits, extra, extra_bits) = if candidate.partitions == 1 {
        (candidate.endpoints[0].endpoint_mode << 13, 17, mode.channel & 3, 2)
    } else {
        let field = endpoint_mode_field(candidate, mode.matched);
        let seed = SEARCH.patterns[candidate.pattern as usize].seed;
        let header = (candidate.partitions - 1) << 11 | seed << 13 | (field & 63) << 23;
        (header, 29, field >> 6, 3 * candidate.partitions - 4)
    };
    let endpoints = integer_sequence(queue_endpoints(candidate, &mode.colors), &mode.colors);
    let weights = integer_sequence(queue_weights(candidate, &mode), &mode.weights);
    let packed = u128::from(block_mode | header)
        | endpoints << header_bits
        | u128::from(extra) << (128 - weight_bits - extra_bits)
        | weights.reverse_bits();
    [packed as u32, (packed >> 32) as u32, (packed >> 64) as u32, (packed >> 96) as u32]
}
