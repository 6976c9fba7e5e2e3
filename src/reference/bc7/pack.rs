//! A fitted candidate, and its 128 bits. Every mode has the same fields in the same order, so one
//! writer serves all, with the widths from the mode table.

use super::part::Fit;
use super::search::Candidate;
use crate::tables::bc7::TABLES;

#[derive(Clone, Copy)]
pub(super) struct Encoding {
    pub candidate: Candidate,
    /// For each part, a byte for each channel.
    pub starts: [u32; 3],
    pub ends: [u32; 3],
    /// Four bits for each texel.
    pub levels: [u32; 2],
    /// The same for the channel that modes 4 and 5 store apart.
    pub separate_levels: [u32; 2],
    pub error: f32,
}

impl Encoding {
    #[inline(always)]
    pub fn empty(candidate: Candidate, error: f32) -> Self {
        Self {
            candidate,
            starts: [0; 3],
            ends: [0; 3],
            levels: [0; 2],
            separate_levels: [0; 2],
            error,
        }
    }

    #[inline(always)]
    pub fn add(&mut self, index: usize, fit: &Fit, splits_channels: bool) {
        [self.starts[index], self.ends[index]] = fit.endpoints;
        let levels = if splits_channels && index == 1 {
            &mut self.separate_levels
        } else {
            &mut self.levels
        };
        *levels = [levels[0] | fit.levels[0], levels[1] | fit.levels[1]];
        self.error += fit.error;
    }
}

pub(super) fn pack(encoding: &Encoding) -> [u32; 4] {
    let Encoding { candidate: Candidate { mode: number, variant }, mut starts, mut ends, .. } =
        *encoding;
    let mode = TABLES.modes[number as usize];
    let subsets = usize::from(mode.subsets);
    let mut level_sets = [encoding.levels, encoding.separate_levels];
    if mode.second_index_bits > 0 {
        (starts[0], ends[0]) = (rotate(starts, variant), rotate(ends, variant));
        if variant >= 4 {
            level_sets.reverse();
        }
    }

    let mut bits = put(0, 1 << number, number + 1);
    bits = put(bits, variant, mode.variant_bits.into());
    for channel in 0..4 {
        let width = if channel < 3 { mode.color_bits } else { mode.alpha_bits }.into();
        let shift = 8 * channel + mode.p_bits.min(1);
        for subset in 0..subsets {
            bits = put(put(bits, starts[subset] >> shift, width), ends[subset] >> shift, width);
        }
    }
    for subset in 0..subsets {
        bits = put(bits, starts[subset] & 1 | ends[subset] << 1, mode.p_bits.into());
    }
    let anchors =
        if subsets > 1 { TABLES.anchors[(subsets - 2) * 64 + variant as usize] } else { 0 };
    let anchor_mask = 1 | 1 << (anchors >> 8 & 15) | 1 << (anchors >> 16);
    for (levels, width) in level_sets.into_iter().zip([mode.index_bits, mode.second_index_bits]) {
        for texel in 0..if width > 0 { 16 } else { 0 } {
            let level = levels[texel / 8] >> (4 * (texel % 8));
            bits = put(bits, level, u32::from(width) - (anchor_mask >> texel & 1));
        }
    }
    [bits as u32, (bits >> 32) as u32, (bits >> 64) as u32, (bits >> 96) as u32]
}

/// One endpoint of both parts, with alpha in the place of the channel that is stored apart.
fn rotate([together, alone, _]: [u32; 3], variant: u32) -> u32 {
    let shift = 8 * ((variant + 3) & 3);
    let colors = together & !(255 << shift) | (together >> 24) << shift;
    colors & 0xff_ffff | (alone >> shift) << 24
}

/// Shifts the low `width` bits of `value` in at the top. After 128 bits the first is at the bottom.
fn put(bits: u128, value: u32, width: u32) -> u128 {
    bits >> width | (u128::from(value) << 1) << (127 - width)
}
