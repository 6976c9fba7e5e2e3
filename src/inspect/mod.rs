//! Counts how often each of a format's modes is used.

mod astc;
mod bc1;
mod bc4;
mod bc6h;
mod bc7;
mod imtc;

use std::collections::BTreeMap;

use crate::{CompressedTexture, Format};

/// The properties of one block, such as `("mode", "6")`. Any bytes have a description.
type Description = Vec<(&'static str, String)>;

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

fn describe(format: Format, block: &[u8]) -> Description {
    match format {
        Format::Bc1 => bc1::describe(block),
        Format::Bc3 => bc4::describe(block, &["alpha mode"], false),
        Format::Bc4 | Format::Bc4Signed => bc4::describe(block, &["mode"], format != Format::Bc4),
        Format::Bc5 | Format::Bc5Signed => {
            bc4::describe(block, &["red mode", "green mode"], format != Format::Bc5)
        }
        Format::Astc4x4 => astc::describe(block),
        Format::Bc6h | Format::Bc6hSigned => bc6h::describe(block),
        Format::Imtc => imtc::describe(block),
        Format::Bc7 => bc7::describe(block),
    }
}
