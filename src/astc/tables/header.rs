//! Reading what a block says about its own layout, and telling legal blocks from illegal ones.

use super::block_mode::BlockMode;
use super::range::Range;

pub(crate) enum BlockKind {
    /// One colour, in the upper 64 bits.
    VoidExtent,
    Weighted(Header),
}

pub(crate) struct Header {
    pub mode: BlockMode,
    /// One for each partition.
    pub endpoint_modes: Vec<u32>,
    pub color_range: Range,
    /// The bits that the fields take, beside the choice of the second plane's channel.
    #[cfg_attr(not(feature = "containers"), expect(dead_code, reason = "only decoding needs it"))]
    pub bits: u32,
}

pub(crate) fn field(block: u128, first: u32, width: u32) -> u32 {
    (block >> first) as u32 & ((1 << width) - 1)
}

/// How many values an endpoint mode reads.
pub(crate) fn value_count(endpoint_mode: u32) -> u32 {
    endpoint_mode / 4 * 2 + 2
}

impl BlockKind {
    /// `None` for an illegal block.
    pub fn of(block: u128, footprint: (u32, u32)) -> Option<Self> {
        if field(block, 0, 9) == 0x1fc {
            return is_legal_void_extent(block).then_some(Self::VoidExtent);
        }
        let mode = BlockMode::from_field(field(block, 0, 11), footprint)?;
        let partitions = field(block, 11, 2) + 1;
        let (endpoint_modes, bits) = endpoint_modes(block, partitions, mode.weight_bits())?;
        let values = endpoint_modes.iter().copied().map(value_count).sum();
        if values > 18 || partitions * mode.planes == 8 {
            return None;
        }
        let color_range = mode.color_range(bits, values)?;
        Some(Self::Weighted(Header { mode, endpoint_modes, color_range, bits }))
    }
}

fn is_legal_void_extent(block: u128) -> bool {
    let [low_s, high_s, low_t, high_t] = [12, 25, 38, 51].map(|first| field(block, first, 13));
    let has_no_extent = low_s & high_s & low_t & high_t == 0x1fff;
    field(block, 10, 2) == 3 && (has_no_extent || (low_s < high_s && low_t < high_t))
}

/// The endpoint mode of each partition, and the bits that the block's header takes with them.
fn endpoint_modes(block: u128, partitions: u32, weight_bits: u32) -> Option<(Vec<u32>, u32)> {
    if partitions == 1 {
        return Some((vec![field(block, 13, 4)], 17));
    }
    let Some(lower_class) = field(block, 23, 2).checked_sub(1) else {
        return Some((vec![field(block, 25, 4); partitions as usize], 29));
    };
    // What does not fit into the header lies just below the weights.
    let extra_bits = 3 * partitions - 4;
    let extra = field(block, 128_u32.checked_sub(weight_bits + extra_bits)?, extra_bits);
    let fields = field(block, 25, 4) | extra << 4;
    let mode = |i| 4 * (lower_class + (fields >> i & 1)) + (fields >> (partitions + 2 * i) & 3);
    Some(((0..partitions).map(mode).collect(), 29 + extra_bits))
}
