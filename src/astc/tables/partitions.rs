//! The partition patterns of a 4x4 block, and the way from any split of its texels to the nearest.

use std::collections::HashSet;

use super::header::SEED;
use super::pattern::partition;
use crate::common::{BitField, FULL_MASK, subset_masks};

/// How many different patterns there are with two partitions, and with two or three.
pub(crate) const PAIR_PATTERNS: usize = 437;
pub(crate) const PATTERNS: usize = PAIR_PATTERNS + 329;

/// The bits of a pattern's index.
pub(crate) const PATTERN_BITS: u32 = PATTERNS.next_power_of_two().ilog2();

/// An entry of [`nearest_patterns`] is a run of so many such fields.
const NEAREST: usize = 3;
pub(crate) const NEAREST_PATTERN: BitField = BitField::lowest(PATTERN_BITS);

/// While that table is made, how many texels are on the wrong side stands above each index.
const DISTANCE: BitField = NEAREST_PATTERN.next(16);

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Pattern {
    /// The texels of the second partition in the low 16 bits, and those of the third in the high.
    pub masks: u32,
    /// What a block stores.
    pub seed: u32,
}

fn masks(seed: u32, partitions: u32) -> u32 {
    let bit = |texel: u32| match partition(seed, partitions, (4, 4), (texel % 4, texel / 4)) {
        0 => 0,
        index => 1 << (texel + 16 * (index - 1)),
    };
    (0..16).map(bit).sum()
}

/// Each way to split a block into so many partitions, none of them empty, with its first seed.
pub(super) fn distinct_patterns(partitions: u32) -> Vec<Pattern> {
    let mut seen = HashSet::new();
    let is_new = |&Pattern { masks, .. }: &Pattern| {
        let mut sets = subset_masks(masks);
        sets.sort_unstable();
        sets[3 - partitions as usize] != 0 && seen.insert(sets)
    };
    (0..=SEED.largest())
        .map(|seed| Pattern { masks: masks(seed, partitions), seed })
        .filter(is_new)
        .collect()
}

/// For each 16-bit mask, the indices of the two-partition `patterns` that put the fewest texels on
/// the wrong side, with the nearest in the low bits.
pub(super) fn nearest_patterns(patterns: &[Pattern]) -> Vec<u32> {
    // Hamming distance is a sum over bits. So after the nearest patterns are known for masks that
    // differ from them in the lower bits only, one more bit takes a merge with one neighbour.
    const FAR: u32 = DISTANCE.pack_plain(1024);
    let mut nearest = vec![[FAR; NEAREST]; 1 << 16];
    for (index, pattern) in (0..).zip(patterns) {
        nearest[pattern.masks as usize][0] = index;
        nearest[(pattern.masks ^ FULL_MASK) as usize][0] = index;
    }
    for bit in (0..16).map(|place| 1 << place) {
        for mask in (0..1 << 16).filter(|mask| mask & bit == 0) {
            let (clear, set) = (nearest[mask], nearest[mask | bit]);
            (nearest[mask], nearest[mask | bit]) = (merge(clear, set), merge(set, clear));
        }
    }
    let field =
        |(place, key): (u32, u32)| NEAREST_PATTERN.nth(place).pack_plain(NEAREST_PATTERN.read(key));
    nearest.into_iter().map(|keys| (0..).zip(keys).map(field).sum()).collect()
}

/// The lowest of `keys`, which are a distance over an index, and of `others` one texel further.
fn merge(mut keys: [u32; NEAREST], others: [u32; NEAREST]) -> [u32; NEAREST] {
    for other in others {
        let mut key = other + DISTANCE.pack_plain(1);
        for place in &mut keys {
            (*place, key) = (key.min(*place), key.max(*place));
        }
    }
    keys
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_patterns_are_those_of_a_full_search() {
        let patterns = distinct_patterns(2);
        let nearest = nearest_patterns(&patterns);
        for mask in (0..1_u32 << 16).step_by(37) {
            let wrong = |pattern: &Pattern| (pattern.masks ^ mask).count_ones();
            let mut all: Vec<_> =
                patterns.iter().map(|p| wrong(p).min(16 - wrong(p))).zip(0_u32..).collect();
            all.sort_unstable();
            assert_eq!(nearest[mask as usize], all[0].1 | all[1].1 << 10 | all[2].1 << 20);
        }
    }
}
