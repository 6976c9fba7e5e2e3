//! Writing a block's fields, with integer sequence encoding for its endpoints and weights. Every
//! block has a layout of its own, so they are written one at a time.

use super::candidate::Candidate;
use super::endpoints::{Stored, has_scale, is_luminance};
use super::ladder::*;
use super::mode::*;
use super::spread::NO_CHANNEL;
use super::tables::header::*;
use super::tables::{FIRST_QUINT_CODE, QUINT_SHARES, Range, SEARCH, TRIT_SHARES};
use crate::common::*;

/// Codes side by side from the low bits up, each with its digit above its low bits.
struct Queue {
    range: Range,
    /// The bits of one code.
    width: u32,
    codes: u128,
    length: u32,
}

impl Queue {
    fn new<S: Simd>(ladder: &Ladder<S>, lane: usize) -> Self {
        let range = Range { radix: ladder.radix.lane(lane), bits: ladder.bits.lane(lane) };
        let width = range.bits + range.radix.next_power_of_two().trailing_zeros();
        Self { range, width, codes: 0, length: 0 }
    }

    fn push(&mut self, code: u32) {
        self.codes |= u128::from(code) << (self.length * self.width);
        self.length += 1;
    }

    /// Each group of digits becomes one code, whose bits are dealt out after the values' low bits.
    fn integer_sequence(&self) -> u128 {
        let (Range { radix, bits }, width) = (self.range, self.width);
        let (first_code, shares): (_, &[u32]) = match radix {
            3 => (0, &TRIT_SHARES),
            5 => (FIRST_QUINT_CODE, &QUINT_SHARES),
            _ => return self.codes,
        };
        let (mut rest, mut sequence, mut position) = (self.codes, 0, 0);
        while rest != 0 {
            let code = |i: usize| (rest as u64 >> (i as u32 * width)) as u32 & ((1 << width) - 1);
            let number = (0..shares.len()).rev().fold(0, |n, i| n * radix + (code(i) >> bits));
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
}

#[inline(always)]
fn whole_codes<S: Simd, const N: usize>(codes: Codes<S, N>, ladder: &Ladder<S>) -> [Word<S>; N] {
    (codes.digits * (1 << ladder.bits).to_float() + codes.low_bits).to_words()
}

/// The codes of a partition's values, in the order that they are stored.
#[simd]
fn endpoint_codes<S: Simd>(stored: &Stored<S>, colors: &Ladder<S>) -> [Word<S>; 8] {
    let ([r0, g0, b0, a0], [r1, g1, b1, a1]) = (stored.first.0, stored.second.0);
    let luminance = Vector([r0, r1, a0, a1, a0, a1, a0, a1]);
    let scaled = Vector([r0, g0, b0, r1, a0, a1, a0, a1]);
    let direct = Vector([r0, r1, g0, g1, b0, b1, a0, a1]);
    let values = has_scale(stored.endpoint_mode).select(scaled, direct);
    let values = is_luminance(stored.endpoint_mode).select(luminance, values);
    whole_codes(color_codes(values, colors), colors)
}

#[simd]
fn level_codes<S: Simd>(levels: Plane<S>, ladder: &Ladder<S>) -> [Word<S>; 16] {
    let mirrored = -levels + (ladder.levels - 1.0);
    whole_codes(rank_codes(levels.min(mirrored), mirrored.below(levels), ladder), ladder)
}

fn queue_weights<S: Simd>(planes: &[[Word<S>; 16]; 2], mode: &Mode<S>, lane: usize) -> Queue {
    let (grid, is_dual) = (mode.grid.lane(lane), mode.channel.lane(lane) != NO_CHANNEL);
    let mut queue = Queue::new(&mode.weights, lane);
    for y in 0..if grid == THREE_ROWS { 3 } else { 4 } {
        for x in 0..if grid == THREE_COLUMNS { 3 } else { 4 } {
            for plane in &planes[..1 + usize::from(is_dual)] {
                queue.push(plane[4 * y + x].lane(lane));
            }
        }
    }
    queue
}

/// The class selector of several partitions, and their endpoint modes: four bits for the header,
/// and the rest above them.
fn endpoint_mode_fields(endpoint_modes: &[u32], matched: bool) -> (u32, u32) {
    if matched {
        return (0, endpoint_modes[0]);
    }
    let lower_class = endpoint_modes.iter().fold(2, |lowest, mode| lowest.min(mode / 4));
    let modes = endpoint_modes.iter().enumerate().fold(0, |field, (i, mode)| {
        let (class, variant) = (mode / 4 - lower_class, mode % 4);
        field | class << i | variant << (endpoint_modes.len() + 2 * i)
    });
    (lower_class + 1, modes)
}

/// Everything but the endpoint values and the weights, and where those values start.
fn pack_header<S: Simd>(
    candidate: &Candidate<S>,
    mode: &Mode<S>,
    endpoint_modes: &[u32],
    lane: usize,
) -> (u128, u32) {
    let (channel, partitions) = (mode.channel.lane(lane), endpoint_modes.len() as u32);
    let (grid, range) = (mode.grid.lane(lane), mode.weight_range.lane(lane));
    let (block_mode, weight_bits) = SEARCH.block_mode(channel != NO_CHANNEL, grid, range);

    // What the header has no room for goes just below the weights.
    let (header, header_bits, extra, extra_bits) = if partitions == 1 {
        (ENDPOINT_MODE.pack_plain(endpoint_modes[0]), WHOLE_HEADER_BITS, channel & 3, 2)
    } else {
        let (selector, modes) = endpoint_mode_fields(endpoint_modes, mode.matched.lane(lane));
        let seed = SEARCH.patterns[candidate.pattern.lane(lane) as usize].seed;
        let header = PARTITION_COUNT.pack_plain(partitions - 1)
            | SEED.pack_plain(seed)
            | CLASS_SELECTOR.pack_plain(selector)
            | ENDPOINT_MODES.pack_plain(modes & 15);
        (header, SPLIT_HEADER_BITS, modes >> 4, extra_mode_bits(partitions))
    };
    let extra = u128::from(extra) << (128 - weight_bits - extra_bits);
    (u128::from(block_mode | header) | extra, header_bits)
}

#[simd]
pub(super) fn pack_block<S: Simd>(candidate: &Candidate<S>) -> [Word<S>; 4] {
    let mode = unpack_mode(candidate.recipe);
    let values = candidate.endpoints.each_ref().map(|stored| endpoint_codes(stored, &mode.colors));
    let planes = candidate.levels.map(|levels| level_codes(levels, &mode.weights));
    each_lane(candidate.token(), |lane| {
        let modes = candidate.endpoints.each_ref().map(|stored| stored.endpoint_mode.lane(lane));
        let modes = &modes[..candidate.partitions.lane(lane) as usize];
        let mut endpoints = Queue::new(&mode.colors, lane);
        for (&endpoint_mode, codes) in modes.iter().zip(&values) {
            for code in &codes[..value_count(endpoint_mode) as usize] {
                endpoints.push(code.lane(lane));
            }
        }
        let (header, header_bits) = pack_header(candidate, &mode, modes, lane);
        let weights = queue_weights(&planes, &mode, lane).integer_sequence();
        header | endpoints.integer_sequence() << header_bits | weights.reverse_bits()
    })
}
