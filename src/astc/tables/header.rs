//! Reading what a block says about its own layout, and telling legal blocks from illegal ones.

use super::block_mode::BlockMode;
use super::range::Range;
use crate::common::BitField;

/// The fields that every block starts with. The count is of the partitions after the first.
const BLOCK_MODE: BitField = BitField::lowest(11);
pub(crate) const PARTITION_COUNT: BitField = BLOCK_MODE.next(2);

/// What follows with one partition.
pub(crate) const ENDPOINT_MODE: BitField = PARTITION_COUNT.next(4);
pub(crate) const WHOLE_HEADER_BITS: u32 = ENDPOINT_MODE.end();

/// What follows with more. The selector is 0 if they share an endpoint mode, and otherwise one more
/// than their lower class.
pub(crate) const SEED: BitField = PARTITION_COUNT.next(10);
pub(crate) const CLASS_SELECTOR: BitField = SEED.next(2);
pub(crate) const ENDPOINT_MODES: BitField = CLASS_SELECTOR.next(4);
pub(crate) const SPLIT_HEADER_BITS: u32 = ENDPOINT_MODES.end();

/// The low nine bits of a void-extent block.
pub(crate) const VOID_EXTENT_MARK: u32 = 0x1fc;

/// A block has at most nine pairs of endpoint values.
pub(crate) const MOST_PAIRS: usize = 9;

/// Endpoint modes that differ take three bits each. So many of those lie just below the weights.
pub(crate) const fn extra_mode_bits(partitions: u32) -> u32 {
    3 * partitions - 4
}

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
        if field(block, 0, 9) == VOID_EXTENT_MARK {
            return is_legal_void_extent(block).then_some(Self::VoidExtent);
        }
        let mode = BlockMode::from_field(BLOCK_MODE.read(block as u32), footprint)?;
        let partitions = PARTITION_COUNT.read(block as u32) + 1;
        let (endpoint_modes, bits) = endpoint_modes(block, partitions, mode.weight_bits())?;
        let values = endpoint_modes.iter().copied().map(value_count).sum();
        if values > 2 * MOST_PAIRS as u32 || partitions * mode.planes == 8 {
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
    let head = block as u32;
    if partitions == 1 {
        return Some((vec![ENDPOINT_MODE.read(head)], WHOLE_HEADER_BITS));
    }
    let Some(lower_class) = CLASS_SELECTOR.read(head).checked_sub(1) else {
        return Some((vec![ENDPOINT_MODES.read(head); partitions as usize], SPLIT_HEADER_BITS));
    };
    let extra_bits = extra_mode_bits(partitions);
    let extra = field(block, 128_u32.checked_sub(weight_bits + extra_bits)?, extra_bits);
    let fields = ENDPOINT_MODES.read(head) | extra << 4;
    let mode = |i| 4 * (lower_class + (fields >> i & 1)) + (fields >> (partitions + 2 * i) & 3);
    Some(((0..partitions).map(mode).collect(), SPLIT_HEADER_BITS + extra_bits))
}
