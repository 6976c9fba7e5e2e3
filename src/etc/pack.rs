//! The bits of an ETC2 colour block, as its high and low word.
//!
//! T, H and planar blocks are differential ones whose red, green or blue overflows. So each has
//! spare bits, which are set to force that overflow and to rule out one in an earlier channel.

use super::colors::{LEAST_DELTA, MOST_DELTA};
use crate::common::*;

/// The bit that all but individual blocks have.
const DIFFERENTIAL: u32 = 2;

/// A byte of the form `...aa.bb`, filled in so that its five bits plus its three leave their range.
#[inline(always)]
fn overflowing<S: Simd>(byte: Word<S>) -> Word<S> {
    byte | ((byte >> 3 & 3) + (byte & 3)).ge(4).select(0xe0, 0x04)
}

/// A byte of seven bits, with the top one set so that they do not.
#[inline(always)]
fn contained<S: Simd>(byte: Word<S>) -> Word<S> {
    byte | (byte & 4) << 5
}

#[inline(always)]
fn high_word<S: Simd>(bytes: [Word<S>; 4]) -> Word<S> {
    bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3]
}

#[simd]
pub(super) fn pack_halves<S: Simd>(
    is_differential: Flag<S>,
    [first, second]: [Vec3<S>; 2],
    tables: [Word<S>; 2],
    flips: Flag<S>,
) -> Word<S> {
    debug_assert!({
        let deltas = is_differential.select(second - first, [0.0; 3]);
        (deltas.lowest().ge(LEAST_DELTA) & deltas.highest().le(MOST_DELTA)).all()
    });
    let mode = is_differential.select(DIFFERENTIAL, 0) | flips.to_word();
    let mut bytes = [tables[0] << 5 | tables[1] << 2 | mode; 4];
    for ((byte, a), b) in bytes.iter_mut().zip(first.to_words()).zip(second.to_words()) {
        *byte = is_differential.select(a << 3 | (b - a) & 7, a << 4 | b);
    }
    high_word(bytes)
}

/// The corners are the origin, and the colours four texels across and down from it.
#[simd]
pub(super) fn pack_planar<S: Simd>(corners: &Matrix<S, 3>) -> [Word<S>; 2] {
    let (o, h, v) = (corners[0].to_words(), corners[1].to_words(), corners[2].to_words());
    let high = high_word([
        contained(o[R] << 1 | o[G] >> 6),
        contained((o[G] & 63) << 1 | o[B] >> 5),
        overflowing(o[B] & 24 | o[B] >> 1 & 3),
        (o[B] & 1) << 7 | h[R] >> 1 << 2 | DIFFERENTIAL | h[R] & 1,
    ]);
    [high, h[G] << 25 | h[B] << 19 | v[R] << 13 | v[G] << 6 | v[B]]
}

#[simd]
pub(super) fn pack_t<S: Simd>(first: Vec3<S>, second: Vec3<S>, spacing: Word<S>) -> Word<S> {
    let (a, b) = (first.to_words(), second.to_words());
    let last = b[B] << 4 | spacing >> 1 << 2 | DIFFERENTIAL | spacing & 1;
    high_word([overflowing(a[R] >> 2 << 3 | a[R] & 3), a[G] << 4 | a[B], b[R] << 4 | b[G], last])
}

/// The lowest bit of `spacing` is in the order of the colours.
#[simd]
pub(super) fn pack_h<S: Simd>(first: Vec3<S>, second: Vec3<S>, spacing: Word<S>) -> Word<S> {
    let (a, b) = (first.to_words(), second.to_words());
    high_word([
        contained(a[R] << 3 | a[G] >> 1),
        overflowing((a[G] & 1) << 4 | a[B] & 8 | a[B] >> 1 & 3),
        (a[B] & 1) << 7 | b[R] << 3 | b[G] >> 1,
        (b[G] & 1) << 7 | b[B] << 3 | spacing & 4 | DIFFERENTIAL | spacing >> 1 & 1,
    ])
}
