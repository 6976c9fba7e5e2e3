//! The texels of a large block, and the sums over some of them.

use crate::astc::tables::footprint::Footprint;
use crate::common::*;

/// A value for each texel of a row or a column, or for each size of grid.
pub(super) type Strip<S> = Vector<S, MOST_SIDE>;

// So no sum of products of bytes needs a check.
const _: () = assert!((MOST_SIDE * MOST_SIDE * 255 * 255) < EXACT_LIMIT as usize);

pub(super) struct Texels<'a, S: Simd> {
    block: &'a LargeBlock<S>,
    pub footprint: Footprint,
    pub totals: Moments<S>,
}

impl<'a, S: Simd> Texels<'a, S> {
    #[inline(always)]
    pub fn new(block: &'a LargeBlock<S>) -> Self {
        let simd = block.columns[0][0].token();
        let totals = totals_where(simd, block, |_, _| simd.splat(true));
        Self { block, footprint: Footprint { side: block.side }, totals }
    }

    #[inline(always)]
    pub fn side(&self) -> usize {
        self.footprint.side
    }

    #[inline(always)]
    pub fn at(&self, x: usize, y: usize) -> Vec4<S> {
        unpack_bytes(self.block.columns[x][y])
    }

    /// How many texels equal the one above them.
    #[inline(always)]
    pub fn count_repeats(&self) -> Word<S> {
        let mut repeats = self.splat(0);
        for column in &self.block.columns[..self.side()] {
            for pair in column[..self.side()].windows(2) {
                repeats = repeats + pair[0].eq(pair[1]).to_word();
            }
        }
        repeats
    }

    #[inline(always)]
    pub fn totals_where(&self, is_member: impl Fn(usize, usize) -> Flag<S>) -> Moments<S> {
        totals_where(self.token(), self.block, is_member)
    }
}

impl<S: Simd> ExtractToken for Texels<'_, S> {
    type S = S;

    #[inline(always)]
    fn token(&self) -> S {
        self.totals.count.token()
    }
}

#[inline(always)]
pub(super) fn unpack_bytes<S: Simd>(bytes: Word<S>) -> Vec4<S> {
    Vec4::from_fn(bytes.token(), |i| (bytes >> (8 * i as u32) & 255).inexact_to_float())
}

#[simd]
fn totals_where<S: Simd>(
    simd: S,
    block: &LargeBlock<S>,
    is_member: impl Fn(usize, usize) -> Flag<S>,
) -> Moments<S> {
    let (mut count, mut sums) = (simd.splat(0), simd.splat([0.0; 4]));
    let mut products = [sums; 4];
    for x in 0..block.side {
        for y in 0..block.side {
            let is_member = is_member(x, y);
            let texel = unpack_bytes(is_member.select(block.columns[x][y], 0));
            (count, sums) = (count + is_member.to_word(), sums + texel);
            for (i, column) in products.iter_mut().enumerate() {
                for k in 0..=i {
                    column[k] = texel[i].inexact_mul_add(texel[k], column[k]);
                }
            }
        }
    }
    let column = |i: usize| Vec4::from_fn(simd, |k| products[i.max(k)][i.min(k)]);
    Moments { count: count.to_float(), sums, products: Matrix::from_fn(simd, column) }
}
