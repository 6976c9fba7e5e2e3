//! The bits of a BC6H block with two regions.

use super::one_region::{fields, join_fields, swapped_if};
use super::two_regions::*;
use crate::reference::common::*;
use crate::tables::bc6h::TABLES;

/// `value` without the bit at `position`, which is 0.
#[inline(always)]
fn without_bit(value: u32, position: u32) -> u32 {
    value - ((value >> (position + 1)) << position)
}

/// The index bits, as the block's last two words.
#[inline(always)]
fn pack_two_region_indices(levels: Plane, anchor: u32) -> [u32; 2] {
    let rows = pack_rows(levels, 3);
    let (mut top, mut bottom) = (rows[0] | rows[1] << 12, rows[2] | rows[3] << 12);
    if anchor < 8 {
        top = without_bit(top, 3 * anchor + 2);
    } else {
        bottom = without_bit(bottom, 3 * (anchor - 8) + 2);
    }
    top = without_bit(top, 2);
    [top << 18, top >> 14 | bottom << if anchor < 8 { 8 } else { 9 }]
}

/// A block whose stray bits are not yet in their places. Only the winning block needs them there.
#[derive(Clone, Copy)]
pub(super) struct Draft {
    pub words: [u32; 4],
    pub mode: u32,
    /// In the order of [`TABLES`]`.stray_positions`.
    pub strays: u32,
}

#[inline(always)]
pub(super) fn pack_two_regions(fit: &TwoRegions, partition: u32) -> Draft {
    let entry = TABLES.partitions[partition as usize];
    let (second, anchor) = (mask_plane(entry), entry >> 16);
    let swaps = [fit.levels[0] >= 4.0, fit.levels[anchor as usize] >= 4.0];
    let flipped = (-second + 1.0) * f32::from(swaps[0]) + second * f32::from(swaps[1]);
    let indices = pack_two_region_indices((flipped * 7.0 - fit.levels).abs(), anchor);

    let lines = [swapped_if(fit.stored[0], swaps[0]), swapped_if(fit.stored[1], swaps[1])];
    let Mode { number, bits, limits } = fit.mode;
    // Mode 30 stores all four endpoints whole.
    let origin = if number == 30 { Vec4::ZERO } else { lines[0].start };
    let mut moduli = (limits * 2.0).min(64.0);
    if number == 2 || number == 18 {
        // Red has the extra bit whether or not it needed it.
        moduli[0] = 2.0 * moduli[1];
    }
    let e0 = fields(lines[0].start, Vec4::splat((1 << bits) as f32));
    let e1 = fields(lines[0].end - origin, moduli);
    let e2 = fields(lines[1].start - origin, moduli);
    let e3 = fields(lines[1].end - origin, moduli);

    let rest = [e1[0] | (e2[1] & 15) << 6, e1[1] | (e3[1] & 15) << 6, e1[2] | (e2[2] & 15) << 6];
    let mut words = join_fields(number, e0, rest);
    words[2] |= e2[0] << 1 | e3[0] << 7 | partition << 13 | indices[0];
    words[3] = indices[1];
    let strays = e2[1] >> 4
        | (e3[1] >> 4) << 2
        | (e2[2] >> 4) << 4
        | e3[2] << 6
        | (e0[0] >> 10) << 12
        | (e0[1] >> 10) << 13
        | (e0[2] >> 10) << 14;
    Draft { words, mode: number, strays }
}

#[inline(always)]
pub(super) fn place_strays(draft: &Draft) -> [u32; 4] {
    let mut words = draft.words;
    for (stray, position) in TABLES.stray_positions[draft.mode as usize].into_iter().enumerate() {
        words[position as usize / 32] |= (draft.strays >> stray & 1) << (position % 32);
    }
    words
}
