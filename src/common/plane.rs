//! A block as planes. The shader's element-wise plane functions are methods of [`Vector`].

use super::*;

/// One value for each texel of a block, in rows from the top.
pub(crate) type Plane<S> = Vector<S, 16>;

/// A plane for each of `C` channels. Where a shader passes zeros for a channel, it is left out.
pub(crate) type Block<S, const C: usize = 4> = Matrix<S, C, 16>;

/// The places of the channels, in a block or in a colour.
pub(crate) const R: usize = 0;
pub(crate) const G: usize = 1;
pub(crate) const B: usize = 2;
pub(crate) const A: usize = 3;

pub(crate) const ALL_TEXELS: [f32; 16] = [1.0; 16];

/// The same as a mask, which has a bit for each texel.
pub(crate) const FULL_MASK: u32 = 0xffff;

/// The sum of a channel that is 255 in every texel.
pub(crate) const FULL_SUM: f32 = 16.0 * 255.0;

#[simd]
pub(crate) fn without_alpha<S: Simd>(block: &Block<S>) -> Block<S, 3> {
    Matrix([block[R], block[G], block[B]])
}

/// 1 for the texels whose bit is set in the low 16 bits of `mask`, and 0 for the others.
#[inline]
#[simd]
pub(crate) fn mask_plane<S: Simd>(mask: Word<S>) -> Plane<S> {
    Plane::from_fn(mask.token(), |texel| mask.has(1 << texel).to_float())
}

/// The inverse of [`mask_plane`].
#[inline]
#[simd]
pub(crate) fn plane_mask<S: Simd>(members: Plane<S>) -> Word<S> {
    members.dot(std::array::from_fn(|texel| (1 << texel) as f32)).to_word()
}

/// The texels of a mask that is the same for every block.
pub(crate) fn texels_in(mask: u32) -> impl Iterator<Item = usize> {
    let mut rest = mask as u16;
    std::iter::from_fn(move || {
        let texel = (rest != 0).then(|| rest.trailing_zeros() as usize);
        rest &= rest.wrapping_sub(1);
        texel
    })
}

/// A partition's masks in one word: those of its second subset and, above it, its third.
pub(crate) const fn join_masks(second: u16, third: u16) -> u32 {
    second as u32 | (third as u32) << 16
}

/// The masks of all three subsets, from [`join_masks`].
#[inline(always)]
pub(crate) const fn subset_masks(masks: u32) -> [u32; 3] {
    [!(masks | masks >> 16) & FULL_MASK, masks & FULL_MASK, masks >> 16]
}

/// One of the [`subset_masks`], where each block has a partition of its own.
#[inline]
#[simd]
pub(crate) fn subset_mask<S: Simd>(masks: Word<S>, subset: Word<S>) -> Word<S> {
    let later = subset.eq(1).select(masks, masks >> 16);
    subset.eq(0).select(!(masks | masks >> 16), later) & FULL_MASK
}

/// Each row of levels below 2^bits as one number, with the left texel in the low bits. `bits <= 6`.
#[inline]
#[simd]
pub(crate) fn pack_rows<S: Simd>(levels: Plane<S>, bits: impl Integer<S>) -> [Word<S>; 4] {
    let place = (1 << levels.splat(bits)).to_float();
    let places = vec4(levels.splat(1.0), place, place * place, place * place * place);
    Vec4::from_fn(levels.token(), |y| texel_row(&levels, y).dot(places)).to_words()
}

/// Sixteen levels of two bits, with the first texel in the low bits.
#[inline]
#[simd]
pub(crate) fn pack_pairs<S: Simd>(levels: Plane<S>) -> Word<S> {
    let rows = pack_rows(levels, 2);
    rows[0] | rows[1] << 8 | rows[2] << 16 | rows[3] << 24
}

/// Sixteen levels of up to four bits, eight in each word.
#[inline]
#[simd]
pub(crate) fn pack_halves<S: Simd>(levels: Plane<S>, bits: impl Integer<S>) -> [Word<S>; 2] {
    let (rows, width) = (pack_rows(levels, bits), 4 * levels.splat(bits));
    [rows[0] | rows[1] << width, rows[2] | rows[3] << width]
}

/// Up to four whole numbers below 256, with the first in the low bits.
#[inline]
#[simd]
pub(crate) fn pack_bytes<S: Simd, const N: usize>(values: Vector<S, N>) -> Word<S> {
    let mut packed = values.splat(0);
    for (place, byte) in (0..).zip(values.to_words()) {
        packed = packed | byte << (8 * place);
    }
    packed
}

#[inline(always)]
pub(crate) fn texel_row<S: Simd>(plane: &Plane<S>, y: usize) -> Vec4<S> {
    Vector([plane[4 * y], plane[4 * y + 1], plane[4 * y + 2], plane[4 * y + 3]])
}

#[inline]
#[simd]
pub(crate) fn channel_sums<S: Simd, const C: usize>(block: &Block<S, C>) -> Vector<S, C> {
    Vector::from_fn(block.token(), |channel| block[channel].sum())
}

/// For each channel, the sum of its values times `weights`.
#[inline]
#[simd]
pub(crate) fn weighted_sums<S: Simd, const C: usize>(
    block: &Block<S, C>,
    weights: Plane<S>,
) -> Vector<S, C> {
    Vector::from_fn(block.token(), |channel| block[channel].dot(weights))
}

#[inline]
#[simd]
pub(crate) fn project<S: Simd, const C: usize>(
    block: &Block<S, C>,
    axis: Vector<S, C>,
) -> Plane<S> {
    if cfg!(debug_assertions) {
        // The sum is checked for the brightest texel too, which this block may lack.
        axis.dot(255.0);
    }
    block.transform(axis)
}
