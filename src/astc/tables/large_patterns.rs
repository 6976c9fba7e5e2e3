//! The partition patterns of a block of 5x5 texels or more.

use std::collections::HashSet;

use super::footprint::Footprint;
use super::pattern::{Wave, partition, waves};
use crate::common::BitField;

pub(crate) const SEEDS: usize = 1024;

/// A word has a field for each of three waves, with room for their sum over a block.
pub(crate) const WAVE: BitField = BitField::lowest(10);

pub(super) struct LargePattern {
    /// The waves' starts, their steps across and down, and the seed.
    pub entry: [u32; 4],
    /// The samples in the second partition, and those in the third.
    pub masks: [u32; 2],
}

/// Each way to split a block into so many partitions, none of them empty. Those with the shortest
/// borders come first, as edges in pictures are mostly simple. Their number is a multiple of four.
pub(super) fn large_patterns(footprint: Footprint, partitions: u32) -> Vec<LargePattern> {
    let side = footprint.side;
    let (size, mut seen, mut found) = ((side as u32, side as u32), HashSet::new(), Vec::new());
    for seed in 0..SEEDS as u32 {
        let at = |texel: usize| ((texel % side) as u32, (texel / side) as u32);
        let owners: Vec<_> =
            (0..side * side).map(|texel| partition(seed, partitions, size, at(texel))).collect();
        // A partition is named by its first texel, so that the order of their numbers does not count.
        let firsts = (0..partitions).map(|index| owners.iter().position(|&owner| owner == index));
        let Some(firsts) = firsts.collect::<Option<Vec<_>>>() else { continue };
        if seen.insert(owners.iter().map(|&owner| firsts[owner as usize]).collect::<Vec<_>>()) {
            let masks = [1, 2].map(|index| sample_mask(footprint, &owners, index));
            let entry = entry(waves(seed, partitions, size), seed);
            found.push((border_length(&owners, side), LargePattern { entry, masks }));
        }
    }
    found.sort_by_key(|&(length, _)| length);
    found.truncate(found.len() / 4 * 4);
    found.into_iter().map(|(_, pattern)| pattern).collect()
}

fn border_length(owners: &[u32], side: usize) -> usize {
    let across = owners.chunks(side).flat_map(|row| row.iter().zip(&row[1..]));
    across.chain(owners.iter().zip(&owners[side..])).filter(|(a, b)| a != b).count()
}

fn sample_mask(footprint: Footprint, owners: &[u32], index: u32) -> u32 {
    let (side, samples) = (footprint.side, footprint.column_samples());
    (0..side)
        .flat_map(|x| (0..samples).map(move |sample| (x, sample)))
        .filter(|&(x, sample)| owners[footprint.sample_row(x, sample) * side + x] == index)
        .map(|(x, sample)| footprint.sample_bit(x, sample))
        .sum()
}

fn entry(waves: impl Iterator<Item = Wave>, seed: u32) -> [u32; 4] {
    let mut entry = [0, 0, 0, seed];
    for (index, Wave { start, steps }) in (0..).zip(waves) {
        for (word, value) in entry.iter_mut().zip([start, steps.0, steps.1]) {
            *word |= WAVE.nth(index).pack_plain(value);
        }
    }
    entry
}
