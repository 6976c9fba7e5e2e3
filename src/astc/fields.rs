//! Writing a block's fields, with integer sequence encoding for its endpoints and weights. Every
//! block has a layout of its own, so they are written one at a time.

use super::endpoints::{Stored, has_scale, is_luminance};
use super::ladder::*;
use super::tables::block_mode::{MODE_FIELD, WEIGHT_BITS};
use super::tables::header::*;
use super::tables::{DIGIT_CODES, FIRST_QUINT_CODE, QUINT_SHARES, Range, TRIT_SHARES};
use crate::common::*;

/// All of a block but its weights.
pub(super) struct Head<'a, S: Simd> {
    /// [`MODE_FIELD`] and [`WEIGHT_BITS`].
    pub block_mode: Word<S>,
    pub partitions: Word<S>,
    pub endpoints: &'a [Stored<S>; 3],
    /// Whether the partitions share one endpoint mode.
    pub matched: Flag<S>,
    pub seed: Word<S>,
    pub channel: Word<S>,
    pub colors: &'a Ladder<S>,
}

/// Codes side by side from the low bits up, each with its digit above its low bits.
pub(super) struct Queue {
    pub range: Range,
    /// The bits of one code.
    width: u32,
    codes: u128,
    length: u32,
}

impl Queue {
    pub fn new<S: Simd>(ladder: &Ladder<S>, lane: usize) -> Self {
        let range = Range { radix: ladder.radix.lane(lane), bits: ladder.bits.lane(lane) };
        let width = range.bits + range.radix.next_power_of_two().trailing_zeros();
        Self { range, width, codes: 0, length: 0 }
    }

    pub fn push(&mut self, code: u32) {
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
            let mut digits = DIGIT_CODES[first_code + number as usize];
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
pub(super) fn whole_codes<S: Simd, const N: usize>(
    codes: Codes<S, N>,
    ladder: &Ladder<S>,
) -> [Word<S>; N] {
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
fn pack_header<S: Simd>(head: &Head<'_, S>, endpoint_modes: &[u32], lane: usize) -> (u128, u32) {
    let (block_mode, partitions) = (head.block_mode.lane(lane), endpoint_modes.len() as u32);
    // What the header has no room for goes just below the weights.
    let (header, header_bits, extra, extra_bits) = if partitions == 1 {
        let channel = head.channel.lane(lane) & 3;
        (ENDPOINT_MODE.pack_plain(endpoint_modes[0]), WHOLE_HEADER_BITS, channel, 2)
    } else {
        let (selector, modes) = endpoint_mode_fields(endpoint_modes, head.matched.lane(lane));
        let header = PARTITION_COUNT.pack_plain(partitions - 1)
            | SEED.pack_plain(head.seed.lane(lane))
            | CLASS_SELECTOR.pack_plain(selector)
            | ENDPOINT_MODES.pack_plain(modes & 15);
        (header, SPLIT_HEADER_BITS, modes >> 4, extra_mode_bits(partitions))
    };
    let extra = u128::from(extra) << (128 - WEIGHT_BITS.read(block_mode) - extra_bits);
    (u128::from(MODE_FIELD.read(block_mode) | header) | extra, header_bits)
}

/// The blocks, given the `weights` of each lane.
#[simd]
pub(super) fn pack_fields<S: Simd>(
    simd: S,
    head: &Head<'_, S>,
    weights: &dyn Fn(usize) -> Queue,
) -> [Word<S>; 4] {
    let values = head.endpoints.each_ref().map(|stored| endpoint_codes(stored, head.colors));
    each_lane(simd, |lane| {
        let modes = head.endpoints.each_ref().map(|stored| stored.endpoint_mode.lane(lane));
        let modes = &modes[..head.partitions.lane(lane) as usize];
        let mut endpoints = Queue::new(head.colors, lane);
        for (&endpoint_mode, codes) in modes.iter().zip(&values) {
            for code in &codes[..value_count(endpoint_mode) as usize] {
                endpoints.push(code.lane(lane));
            }
        }
        let (header, header_bits) = pack_header(head, modes, lane);
        let weights = weights(lane).integer_sequence();
        header | endpoints.integer_sequence() << header_bits | weights.reverse_bits()
    })
}
