//! Reading an integer sequence: each value's low bits, with pieces of its group's digits between.

use crate::astc::tables::digits::{decode_quints, decode_trits};
use crate::astc::tables::range::Range;

/// The `count` values that start at the lowest bit of `bits`.
pub(super) fn read(bits: u128, range: Range, count: u32) -> Vec<u32> {
    // The bits that a short last group lacks count as zeros.
    let mut bits = bits & ((1 << range.sequence_bits(count)) - 1);
    let mut take = |width: u32| {
        let value = bits as u32 & ((1 << width) - 1);
        bits >>= width;
        value
    };
    let pieces: &[u32] = match range.radix {
        3 => &[2, 2, 1, 2, 1],
        5 => &[3, 2, 2],
        _ => &[0],
    };
    let mut values = vec![0; (count as usize).next_multiple_of(pieces.len())];
    for group in values.chunks_mut(pieces.len()) {
        let (mut code, mut code_bits) = (0, 0);
        for (value, &width) in group.iter_mut().zip(pieces) {
            *value = take(range.bits);
            code |= take(width) << code_bits;
            code_bits += width;
        }
        let digits: &[u32] = match range.radix {
            3 => &decode_trits(code),
            5 => &decode_quints(code),
            _ => &[],
        };
        for (value, digit) in group.iter_mut().zip(digits) {
            *value |= digit << range.bits;
        }
    }
    values.truncate(count as usize);
    values
}
