//! The bits of a BC6H block with two regions.

use super::one_region::{fields, join_fields};
use super::tables::{ANCHOR, MODE_NUMBER, TABLES};
use super::two_regions::*;
use crate::common::*;

/// `value` without the bit at `position`, which is 0.
#[simd]
fn without_bit<S: Simd>(value: Word<S>, position: Word<S>) -> Word<S> {
    value - ((value >> (position + 1)) << position)
}

/// The index bits, as the block's last two words.
#[simd]
fn pack_two_region_indices<S: Simd>(levels: Plane<S>, anchor: Word<S>) -> [Word<S>; 2] {
    let [top, bottom] = pack_halves(levels, 3);
    let (is_in_top, position) = (anchor.lt(8), 3 * (anchor & 7) + 2);
    let top = without_bit(is_in_top.select(without_bit(top, position), top), top.splat(2));
    let bottom = is_in_top.select(bottom << 8, without_bit(bottom, position) << 9);
    [top << 18, top >> 14 | bottom]
}

/// A block whose stray bits are not yet in their places. Only the winning block needs them there.
#[derive(Clone, Copy)]
pub(super) struct Draft<S: Simd> {
    pub words: [Word<S>; 4],
    /// In the order of [`TABLES`]`.stray_positions`.
    pub strays: Word<S>,
}

varying!(Draft { strays, words });

/// `entry` is the partition's entry in the table.
#[simd]
pub(super) fn pack_two_regions<S: Simd>(
    fit: &TwoRegions<S>,
    partition: Word<S>,
    entry: Word<S>,
) -> Draft<S> {
    let (second, anchor) = (mask_plane(entry), ANCHOR.read(entry));
    let swaps = [fit.levels[0].ge(4.0), fit.levels.pick(anchor).ge(4.0)];
    let flipped = (1.0 - second) * swaps[0].to_float() + second * swaps[1].to_float();
    let indices = pack_two_region_indices((flipped * 7.0 - fit.levels).abs(), anchor);

    let lines = [fit.stored[0].swapped_if(swaps[0]), fit.stored[1].swapped_if(swaps[1])];
    let Mode { number, bits, limits } = fit.mode;
    let origin = number.eq(WHOLE_MODE).select([0.0; 3], lines[0].start);
    let mut moduli = (limits * 2.0).min(64.0).to_words();
    // Red has the extra bit whether or not it needed it.
    moduli[R] = (number.eq(RED_MODE_11) | number.eq(RED_MODE_8)).select(2 * moduli[G], moduli[R]);
    let e0 = fields(lines[0].start, [1 << bits; 3]);
    let e1 = fields(lines[0].end - origin, moduli);
    let e2 = fields(lines[1].start - origin, moduli);
    let e3 = fields(lines[1].end - origin, moduli);

    let rest = [e1[R] | (e2[G] & 15) << 6, e1[G] | (e3[G] & 15) << 6, e1[B] | (e2[B] & 15) << 6];
    let head = join_fields(number, e0, rest);
    let third_word = head[2] | e2[R] << 1 | e3[R] << 7 | partition << 13 | indices[0];
    let strays = e2[G] >> 4
        | (e3[G] >> 4) << 2
        | (e2[B] >> 4) << 4
        | e3[B] << 6
        | (e0[R] >> 10) << 12
        | (e0[G] >> 10) << 13
        | (e0[B] >> 10) << 14;
    Draft { words: [head[0], head[1], third_word, indices[1]], strays }
}

#[simd]
pub(super) fn place_strays<S: Simd>(draft: &Draft<S>) -> [Word<S>; 4] {
    let placed = each_lane(draft.token(), |lane| {
        // Modes 0 and 1 have two bits, but the next three are strays and so are still 0.
        let mode = MODE_NUMBER.read(draft.words[0].lane(lane));
        let positions = TABLES.stray_positions[mode as usize];
        let strays = u128::from(draft.strays.lane(lane));
        (0..).zip(positions).fold(0, |bits, (stray, place)| bits | (strays >> stray & 1) << place)
    });
    let words = draft.words;
    [words[0] | placed[0], words[1] | placed[1], words[2] | placed[2], words[3]]
}
