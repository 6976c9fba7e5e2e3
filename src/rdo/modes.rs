//! BC7's blocks. All but those of three subsets lend their bytes.

use super::scheme::*;
use super::tuning::{self, Tuning};
use crate::bc7::tables::{PARTITIONS, TABLES};
use crate::common::shader::declare_words;
use crate::common::*;

pub(super) struct Modes;

/// A style. With two subsets it has the second one's anchor and texels, which saves a table.
const MODE: BitField = BitField::lowest(3);
const VARIANT: BitField = MODE.next(6);
const ANCHOR: BitField = VARIANT.next(4);
const SECOND_SUBSET: BitField = ANCHOR.next(16);

/// The variant of mode 4 in which the colours have the longer indices.
const FINE_COLOURS: u32 = 4;

/// What an entropy coder saves on the endpoints of a channel that does not vary, such as opaque alpha.
const FLAT_SAVING: u32 = 14;

/// The first set of indices in modes 4 and 5.
const FIRST_SET_BITS: u32 = 31;

/// A column of the mode table, with a nibble for each mode, which spares a donor a load.
macro_rules! nibbles {
    ($field:ident) => {
        const {
            let (mut nibbles, mut mode) = (0, 0);
            while mode < 8 {
                nibbles |= (TABLES.modes[mode].$field as u32) << (4 * mode);
                mode += 1;
            }
            nibbles
        }
    };
}

macro_rules! column {
    ($field:ident, $mode:expr) => {
        nibbles!($field) >> ($mode << 2) & 15
    };
}

/// The columns, for the shader.
pub(super) fn declare_columns() -> String {
    declare_words(&[
        ("SUBSETS", nibbles!(subsets)),
        ("VARIANT_BITS", nibbles!(variant_bits)),
        ("COLOR_BITS", nibbles!(color_bits)),
        ("ALPHA_BITS", nibbles!(alpha_bits)),
        ("P_BITS", nibbles!(p_bits)),
        ("INDEX_BITS", nibbles!(index_bits)),
        ("SECOND_INDEX_BITS", nibbles!(second_index_bits)),
    ])
}

/// What a block's first bits say.
#[derive(Clone, Copy)]
struct Layout<S: Simd> {
    mode: Word<S>,
    variant: Word<S>,
    /// As [`join_masks`] packs them, and a bit for each anchor.
    masks: Word<S>,
    anchors: Word<S>,
}

#[inline]
#[simd]
fn read_layout<S: Simd>(first: Word<S>) -> Layout<S> {
    let mode = (!first & (first - 1) & 127).count_ones();
    let variant = first >> (mode + 1) & ((1 << column!(variant_bits, mode)) - 1);
    let subsets = column!(subsets, mode);
    // With one subset this is some valid row.
    let row = (subsets & 1) * PARTITIONS as u32 + variant;
    let anchors = subsets.eq(1).select(0, row.look_up(|row| TABLES.anchors[row]));
    let masks = subsets.eq(1).select(0, row.look_up(|row| TABLES.masks[row]));
    Layout { mode, variant, masks, anchors: 1 | 1 << (anchors >> 8 & 15) | 1 << (anchors >> 16) }
}

#[inline(always)]
fn style_layout<S: Simd>(style: Word<S>) -> Layout<S> {
    Layout {
        mode: MODE.read(style),
        variant: VARIANT.read(style),
        masks: SECOND_SUBSET.read(style),
        anchors: 1 | 1 << ANCHOR.read(style),
    }
}

/// The channel that modes 4 and 5 store apart. In the other modes it is alpha too.
#[inline(always)]
fn channel_apart<S: Simd>(mode: Word<S>, variant: Word<S>) -> Word<S> {
    (mode >> 1).eq(2).select((variant + 3) & 3, 3)
}

/// Whether a part takes the second set of indices.
#[inline(always)]
fn is_second<S: Simd>(mode: Word<S>, variant: Word<S>, index: u32) -> Flag<S> {
    (mode >> 1).eq(2) & (variant.has(FINE_COLOURS) ^ (index == 1))
}

#[inline]
#[simd]
fn part_in<S: Simd>(simd: S, layout: &Layout<S>, index: u32) -> Part<S, 4> {
    let Layout { mode, variant, masks, anchors } = *layout;
    let (splits, apart) = ((mode >> 1).eq(2), channel_apart(mode, variant));
    let mask = (splits & (index == 1)).select(FULL_MASK, subset_mask(masks, simd.splat(index)));
    let has_parity = column!(p_bits, mode).ne(0);
    let bits = (splits & (index == 1)).select(column!(alpha_bits, mode), column!(color_bits, mode));
    let index_bits = is_second(mode, variant, index)
        .select(column!(second_index_bits, mode), column!(index_bits, mode));
    let has = |channel: usize| !splits | (apart.eq(channel as u32) ^ (index == 0));
    Part {
        mask,
        channels: Vec4::from_fn(simd, |channel| has(channel).to_float()),
        steps: ((1 << index_bits) - 1).to_float(),
        anchor: anchors & mask,
        bits: Vector([(bits + has_parity.to_word()).to_float(); 4]),
        has_parity,
        is_opaque: mode.lt(4),
    }
}

/// Where the indices start.
#[inline(always)]
fn first_index<S: Simd>(mode: Word<S>) -> Word<S> {
    let endpoint = 3 * column!(color_bits, mode) + column!(alpha_bits, mode);
    let subset = 2 * endpoint + column!(p_bits, mode);
    mode + 1 + column!(variant_bits, mode) + column!(subsets, mode) * subset
}

/// Where a part's fields are, in bits.
struct Places<S: Simd> {
    /// Of each channel's start. Its end follows.
    ends: [Word<S>; 4],
    parities: [Word<S>; 2],
    levels: Word<S>,
}

#[inline]
#[simd]
fn places_of<S: Simd>(simd: S, layout: &Layout<S>, index: u32) -> Places<S> {
    let (Layout { mode, variant, .. }, subsets) = (*layout, column!(subsets, layout.mode));
    let (color_bits, p_bits) = (column!(color_bits, mode), column!(p_bits, mode));
    let (first, apart) = (mode + 1 + column!(variant_bits, mode), channel_apart(mode, variant));
    let subset = subsets.eq(1).select(0, index);
    let mut ends = [simd.splat(0); 4];
    for (channel, place) in (0..).zip(&mut ends) {
        // A rotation exchanges a colour with alpha.
        let slot =
            apart.eq(channel).select(3, if channel == 3 { apart } else { simd.splat(channel) });
        *place = first + 2 * color_bits * (subsets * slot + subset);
    }
    let parity = first_index(mode) - (subsets - subset) * p_bits;
    let levels = first_index(mode) + is_second(mode, variant, index).select(FIRST_SET_BITS, 0);
    Places { ends, parities: [parity, parity + (p_bits >> 1)], levels }
}

/// Up to 8 bits of a block.
#[inline]
#[simd]
fn field<S: Simd>(at: Word<S>, width: Word<S>, block: &[Word<S>; 4]) -> Word<S> {
    let [a, b, c, d] = *block;
    let [low, high] =
        at.has(64).select(at.has(32).select([d, d], [c, d]), at.has(32).select([b, c], [a, b]));
    (low >> (at & 31) | high << 1 << (!at & 31)) & ((1 << width) - 1)
}

/// `block` with the bits of `value` set from `at` on.
#[inline]
#[simd]
fn with_field<S: Simd>(at: Word<S>, value: Word<S>, mut block: [Word<S>; 4]) -> [Word<S>; 4] {
    let (low, high) = (value << (at & 31), value >> 1 >> (!at & 31));
    for (index, word) in (0..).zip(&mut block) {
        *word = *word | (at >> 5).eq(index).select(low, ((at >> 5) + 1).eq(index).select(high, 0));
    }
    block
}

#[simd]
fn unpack<S: Simd>(simd: S, block: [Word<S>; 4], index: u32) -> (Part<S, 4>, Values<S>) {
    let layout = read_layout(block[0]);
    let part = part_in(simd, &layout, index);
    let places = places_of(simd, &layout, index);
    let (bits, parity_bits) = (part.bits[0].to_word(), part.has_parity.to_word());
    let (width, zero) = (bits - parity_bits, simd.splat(0));
    let mut values = Values { ends: [zero; 2], levels: [zero; 2] };
    for (side, end) in (0..).zip(&mut values.ends) {
        let parity = field(places.parities[side as usize], parity_bits, &block);
        for channel in 0..4 {
            let code = field(places.ends[channel] + side * width, width, &block);
            let high = (code << parity_bits | parity) << (8 - bits);
            let value = part.channels[channel].gt(0.0).select(high | high >> bits, 0);
            *end = *end | value << (8 * channel as u32);
        }
        *end = *end | part.is_opaque.select(OPAQUE, 0);
    }
    let (mut at, index_bits) = (places.levels, part.steps.to_word().count_ones());
    for texel in 0..16 {
        let width = index_bits - (layout.anchors >> texel & 1);
        let level = part.mask.has(1 << texel).select(field(at, width, &block), 0);
        add_level(&mut values.levels, texel, level);
        at = at + width;
    }
    (part, values)
}

#[simd]
fn pack<S: Simd>(coding: &Coding<S>) -> [Word<S>; 4] {
    let layout = style_layout(coding.style);
    let zero = coding.splat(0);
    let mut block = [(layout.variant << 1 | 1) << layout.mode, zero, zero, zero];
    for (index, values) in (0..).zip(&coding.parts) {
        let part = part_in(coding.token(), &layout, index);
        let places = places_of(coding.token(), &layout, index);
        let (bits, parity_bits) = (part.bits[0].to_word(), part.has_parity.to_word());
        let width = bits - parity_bits;
        for (side, &end) in (0..).zip(&values.ends) {
            let end = part.mask.ne(0).select(end & !part.is_opaque.select(OPAQUE, 0), 0);
            block =
                with_field(places.parities[side as usize], end >> (8 - bits) & parity_bits, block);
            for channel in 0..4 {
                let code = (end >> (8 * channel as u32) & 255) >> (8 - width);
                block = with_field(places.ends[channel] + side * width, code, block);
            }
        }
        let (mut at, index_bits) = (places.levels, part.steps.to_word().count_ones());
        for texel in 0..16 {
            block = with_field(at, level_of(values.levels, texel), block);
            at = at + index_bits - (layout.anchors >> texel & 1);
        }
    }
    block
}

impl Scheme<4> for Modes {
    const WORDS: usize = 4;
    const PARTS: usize = 2;
    const FULL_WEIGHT: u32 = 64;
    const FRESH_STYLES: &[u32] = &[5, 6];
    const TUNING: Tuning = tuning::MODES;

    #[inline(always)]
    fn style_of<S: Simd>(block: [Word<S>; 4], _: bool) -> Word<S> {
        let Layout { mode, variant, masks, anchors } = read_layout(block[0]);
        let subsets = column!(subsets, mode);
        let anchor = subsets.eq(2).select(anchors - 2, 0).count_ones();
        let style = MODE.pack(mode)
            | VARIANT.pack(variant)
            | ANCHOR.pack(anchor)
            | SECOND_SUBSET.pack(masks & FULL_MASK);
        subsets.eq(3).select(NO_STYLE, style)
    }

    #[inline(always)]
    fn unpack<S: Simd>(block: [Word<S>; 4], index: u32, _: bool) -> (Part<S, 4>, Values<S>) {
        unpack(block[0].token(), block, index)
    }

    #[inline(always)]
    fn part_of<S: Simd>(style: Word<S>, index: u32) -> Part<S, 4> {
        part_in(style.token(), &style_layout(style), index)
    }

    #[inline(always)]
    fn allows<S: Simd>(values: Values<S>) -> Flag<S> {
        values.ends[0].splat(true)
    }

    #[inline(always)]
    fn head_bits<S: Simd>(coding: &Coding<S>) -> Word<S> {
        let mode = MODE.read(coding.style);
        let [first, second] = coding.parts;
        let is_flat = mode
            .eq(6)
            .select((first.ends[0] ^ first.ends[1]) >> 24, second.ends[0] ^ second.ends[1])
            .eq(0);
        first_index(mode) - is_flat.select(FLAT_SAVING, 0)
    }

    #[inline(always)]
    fn pack<S: Simd>(coding: &Coding<S>, _: bool) -> [Word<S>; 4] {
        pack(coding)
    }
}
