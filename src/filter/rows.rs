//! One row of a filter's result.

use std::array::from_fn;

use super::footprint::Footprint;
use super::{Mixing, Tap, hdr, ldr};
use crate::common::*;
use crate::vocabulary::Edits;

/// The rows of a source that a row of the result covers, with their weights, and the columns.
pub(super) struct Cover<'a, T, const N: usize> {
    pub rows: [&'a [[T; 4]]; N],
    pub down: [u32; N],
    pub columns: &'a [Tap],
}

/// A texel of `row` in each lane. Those past the edge repeat the edge.
#[inline(always)]
fn gather<S: Simd>(simd: S, row: &[[u8; 4]], x: impl Fn(usize) -> usize) -> Word<S> {
    Word::from_fn(simd, |lane| u32::from_ne_bytes(row[x(lane).min(row.len() - 1)]))
}

#[inline(always)]
fn store<S: Simd>(texel: ldr::Texel<S>, result: &mut [u8]) {
    result.copy_from_slice(&Word::from_channels(texel).bytes()[..result.len()]);
}

#[simd]
pub(super) fn edit_bytes<S: Simd>(
    simd: S,
    row: &[[u8; 4]],
    (edits, mixing): (&Edits, Mixing),
    result: &mut [u8],
) {
    let lanes = Word::<S>::LANES;
    for (texels, result) in row.chunks(lanes).zip(result.chunks_mut(4 * lanes)) {
        let [texels] = match texels.len() == lanes {
            true => Word::load(simd, texels.as_flattened()),
            false => [gather(simd, texels, |lane| lane)],
        };
        store(ldr::edited(texels.channels(), edits, mixing), result);
    }
}

#[simd]
pub(super) fn resample_bytes<S: Simd, const N: usize>(
    simd: S,
    cover: &Cover<'_, u8, N>,
    mixing: Mixing,
    result: &mut [u8],
) {
    let (lanes, zero) = (Word::<S>::LANES, simd.splat(0));
    for (taps, result) in cover.columns.chunks(lanes).zip(result.chunks_mut(4 * lanes)) {
        let tap = |lane: usize| taps[lane.min(taps.len() - 1)];
        let [first, last] = [0, lanes - 1].map(|lane| usize::from(tap(lane).first));
        // Between mip levels, each tap starts two texels after the one before.
        let is_regular = last == first + 2 * (lanes - 1) && last + N < cover.rows[0].len();
        let mut footprint =
            Footprint { texels: [[[zero; 4]; N]; N], across: [zero; N], down: [zero; N] };
        for step in 0..N {
            footprint.down[step] = simd.splat(cover.down[step]);
            footprint.across[step] = match N {
                2 => simd.splat(Tap::TOTAL / 2),
                _ => Word::from_fn(simd, |lane| tap(lane).weight(step)),
            };
            for (texels, row) in footprint.texels.iter_mut().zip(cover.rows) {
                let words = match is_regular {
                    true => Word::load::<2>(simd, row[first + step..].as_flattened())[0],
                    false => gather(simd, row, |lane| tap(lane).at(step)),
                };
                texels[step] = words.channels();
            }
        }
        store(ldr::average(footprint, mixing), result);
    }
}

pub(super) fn resample_floats<const N: usize>(
    Cover { rows, down, columns }: &Cover<'_, f32, N>,
    mixing: Mixing,
    result: &mut [f32],
) {
    for (tap, result) in columns.iter().zip(result.as_chunks_mut().0) {
        let texels = rows.map(|row| from_fn(|step| row[tap.at(step).min(row.len() - 1)]));
        let footprint = Footprint { texels, across: from_fn(|step| tap.weight(step)), down: *down };
        *result = hdr::average(&footprint, mixing);
    }
}
