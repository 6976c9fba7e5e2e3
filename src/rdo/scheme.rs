//! What the search knows of a format: a block is a few parts, each of which is a line and a level
//! on it for each of its texels. The line's bytes are the block's head, and the levels' its tail.

use super::tuning::Tuning;
use crate::common::*;

/// The most parts of a block that others can copy from, and of any block.
pub(super) const LENDING_PARTS: usize = 2;
pub(super) const MOST_PARTS: u32 = 3;

/// The style of a block that lends nothing, and of a cell with no block.
pub(super) const NO_STYLE: u32 = 0;

/// An endpoint's alpha of 255.
pub(super) const OPAQUE: u32 = 0xff00_0000;

/// The texels and channels of a part, and how it is stored.
#[derive(Clone, Copy)]
pub(super) struct Part<S: Simd, const C: usize> {
    pub mask: Word<S>,
    /// 1 for the channels that it has, and 0 for the others.
    pub channels: Vector<S, C>,
    pub steps: Float<S>,
    /// The bit of the texel whose level must be in the lower half, if there is one.
    pub anchor: Word<S>,
    /// Of an endpoint, with any parity bit.
    pub bits: Vector<S, C>,
    /// Whether an endpoint's channels share their lowest bit.
    pub has_parity: Flag<S>,
    /// Whether it stores no alpha, which then is 255.
    pub is_opaque: Flag<S>,
}

/// The values of a part.
#[derive(Clone, Copy)]
pub(super) struct Values<S: Simd> {
    /// The start and the end as they decode, a byte for each channel.
    pub ends: [Word<S>; 2],
    /// Four bits for each texel, and zeros for those of other parts.
    pub levels: [Word<S>; 2],
}

impl<S: Simd> Varying for Values<S> {
    type S = S;

    #[inline(always)]
    fn blend(flag: Flag<S>, if_true: &Self, if_false: &Self) -> Self {
        let ends = flag.select(if_true.ends, if_false.ends);
        Self { ends, levels: flag.select(if_true.levels, if_false.levels) }
    }
}

/// A block, taken apart.
#[derive(Clone, Copy)]
pub(super) struct Coding<S: Simd> {
    /// The mode and the partition. Heads and tails of one style fit each other.
    pub style: Word<S>,
    pub parts: [Values<S>; LENDING_PARTS],
}

varying!(Coding { style, parts });

/// A kind of block with `C` channels. One of 8 bytes leaves the last two words unused.
pub(super) trait Scheme<const C: usize> {
    const WORDS: usize;
    /// How many parts a style has at most.
    const PARTS: usize;
    /// The weight of a line's end.
    const FULL_WEIGHT: u32;
    /// The styles in which a block is fitted afresh. Their parts have all texels or none.
    const FRESH_STYLES: &[u32] = &[];
    const TUNING: Tuning;

    fn style_of<S: Simd>(block: [Word<S>; 4], is_signed: bool) -> Word<S>;

    /// Whether the block must stay as it is.
    #[inline(always)]
    fn is_fixed<S: Simd>(block: [Word<S>; 4]) -> Flag<S> {
        block[0].splat(false)
    }

    /// One of the [`MOST_PARTS`] of any block. Those that it lacks have no texels.
    fn unpack<S: Simd>(block: [Word<S>; 4], index: u32, is_signed: bool)
    -> (Part<S, C>, Values<S>);

    fn part_of<S: Simd>(style: Word<S>, index: u32) -> Part<S, C>;

    /// Whether these endpoints leave the block in its style.
    fn allows<S: Simd>(values: Values<S>) -> Flag<S>;

    /// The bits of a head that matches nothing.
    fn head_bits<S: Simd>(coding: &Coding<S>) -> Word<S>;

    fn pack<S: Simd>(coding: &Coding<S>, is_signed: bool) -> [Word<S>; 4];
}

/// An endpoint's channels, from a byte for each.
#[inline(always)]
pub(super) fn split_bytes<S: Simd, const C: usize>(end: Word<S>) -> Vector<S, C> {
    Vector::from_fn(end.token(), |channel| (end >> (8 * channel as u32) & 255).to_float())
}

#[inline(always)]
pub(super) fn level_of<S: Simd>(levels: [Word<S>; 2], texel: u32) -> Word<S> {
    levels[texel as usize / 8] >> (4 * (texel % 8)) & 15
}

#[inline(always)]
pub(super) fn add_level<S: Simd>(levels: &mut [Word<S>; 2], texel: u32, level: Word<S>) {
    let half = &mut levels[texel as usize / 8];
    *half = *half | level << (4 * (texel % 8));
}
