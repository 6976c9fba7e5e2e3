//! The alpha that a BC7 block decodes to.

use super::partitions::TWO_SUBSETS;
use super::tables::TABLES;

pub(crate) fn decode(block: u128) -> [u8; 16] {
    let number = block.trailing_zeros();
    let Some(mode) = TABLES.modes.get(number as usize).filter(|mode| mode.alpha_bits > 0) else {
        return [if number < 8 { 255 } else { 0 }; 16];
    };
    let field = |first: u32, bits: u32| (block >> first) as u32 & ((1 << bits) - 1);
    let [subsets, variant_bits, color_bits, alpha_bits, p_bits, first_bits, second_bits] = [
        mode.subsets,
        mode.variant_bits,
        mode.color_bits,
        mode.alpha_bits,
        mode.p_bits,
        mode.index_bits,
        mode.second_index_bits,
    ]
    .map(u32::from);
    let variant = field(number + 1, variant_bits);
    let endpoints_at = number + 1 + variant_bits;
    let p_bits_at = endpoints_at + 2 * subsets * (3 * color_bits + alpha_bits);
    let indices_at = p_bits_at + subsets * p_bits;

    // A rotation stores alpha in the place of a colour.
    let channel = if second_bits > 0 { (variant + 3) & 3 } else { 3 };
    let endpoint = |index: u32| {
        let (bits, p_bit) = (if channel == 3 { alpha_bits } else { color_bits }, p_bits / 2);
        let high = field(endpoints_at + 2 * subsets * color_bits * channel + bits * index, bits);
        let value = (high << p_bit | field(p_bits_at + index, p_bit)) << (8 - bits - p_bit);
        value | value >> (bits + p_bit)
    };
    let has_second_indices = second_bits > 0 && (channel == 3) != (variant >= 4);
    let (mut at, index_bits) = match has_second_indices {
        true => (indices_at + 16 * first_bits - 1, second_bits),
        false => (indices_at, first_bits),
    };
    let partition = (subsets == 2).then(|| TWO_SUBSETS[variant as usize]);
    let (mask, anchor) = partition.map_or((0, 0), |two| (two.masks[1], two.anchors[1].into()));
    std::array::from_fn(|texel| {
        let bits = index_bits - u32::from(texel == 0 || texel == anchor);
        let top = (1 << index_bits) - 1;
        let weight = (64 * field(at, bits) + top / 2) / top;
        at += bits;
        let start = 2 * u32::from(mask >> texel & 1);
        ((endpoint(start) * (64 - weight) + endpoint(start + 1) * weight + 32) >> 6) as u8
    })
}
