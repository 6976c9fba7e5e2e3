//! Counts how often each of a format's modes is used.

use std::collections::BTreeMap;

use super::codec;
use crate::CompressedTexture;

/// How many blocks have one value of one property.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BlockCount {
    /// What the blocks differ in, such as `mode` or `partitions`.
    pub property: &'static str,
    /// Which of its values these blocks have.
    pub value: String,
    /// How many blocks have it, over all levels and layers.
    pub blocks: u64,
}

impl CompressedTexture {
    /// How often each mode of the format is used, in order of property and then value.
    pub fn block_statistics(&self) -> Vec<BlockCount> {
        let format = self.format();
        let describe = codec(format.family()).describe;
        let mut counts = BTreeMap::new();
        for block in self.levels().iter().flat_map(|level| level.chunks_exact(format.block_bytes()))
        {
            for (property, value) in describe(format, block) {
                // Numbers sort by their value, and before words.
                let order = value.parse().unwrap_or(u32::MAX);
                *counts.entry((property, order, value)).or_insert(0) += 1;
            }
        }
        counts
            .into_iter()
            .map(|((property, _, value), blocks)| BlockCount { property, value, blocks })
            .collect()
    }
}
