//! The covariance of a block's channels, or of some of its texels.

use super::*;

/// The sums over some texels that give their covariance.
#[derive(Clone, Copy)]
pub(crate) struct Moments<S: Simd, const C: usize = 4> {
    pub count: Float<S>,
    pub sums: Vector<S, C>,
    /// Of each channel times each.
    pub products: Matrix<S, C>,
}

impl<S: Simd, const C: usize> Moments<S, C> {
    /// The covariance, times the square of the number of texels.
    #[inline(always)]
    pub fn spread(&self) -> Matrix<S, C> {
        let Self { count, sums, products } = self;
        Matrix::from_fn(count.token(), |channel| products[channel] * *count - *sums * sums[channel])
    }

    /// The moments of the texels that are not in `part`.
    #[inline(always)]
    pub fn without(&self, part: &Self) -> Self {
        let products = Matrix::from_fn(self.count.token(), |i| self.products[i] - part.products[i]);
        Self { count: self.count - part.count, sums: self.sums - part.sums, products }
    }
}

#[simd]
fn channel_products<S: Simd, const C: usize>(block: &Block<S, C>) -> Matrix<S, C> {
    let mut products = [block.splat([0.0; C]); C];
    for column in 0..C {
        for row in 0..=column {
            let product = block[column].dot(block[row]);
            (products[column][row], products[row][column]) = (product, product);
        }
    }
    Matrix(products)
}

#[simd]
pub(crate) fn block_moments<S: Simd, const C: usize>(block: &Block<S, C>) -> Moments<S, C> {
    let (sums, products) = (channel_sums(block), channel_products(block));
    Moments { count: block.splat(16.0), sums, products }
}

/// The moments of the texels that are 1 in `members`.
#[simd]
pub(crate) fn subset_moments<S: Simd, const C: usize>(
    block: &Block<S, C>,
    members: Plane<S>,
) -> Moments<S, C> {
    Moments { count: members.sum(), ..block_moments(&block.map(|values| values * members)) }
}

/// The same for a mask that all blocks share, so that only its texels need be visited.
#[inline]
#[simd]
pub(crate) fn masked_moments<S: Simd, const C: usize>(
    block: &Block<S, C>,
    mask: u32,
) -> Moments<S, C> {
    let mut sums = block.splat([0.0; C]);
    let mut products = Matrix([sums; C]);
    for texel in texels_in(mask) {
        let own = block.row(texel);
        sums = sums + own;
        products = Matrix::from_fn(block.token(), |channel| products[channel] + own * own[channel]);
    }
    Moments { count: block.splat(mask.count_ones() as f32), sums, products }
}

#[inline(always)]
pub(crate) fn diagonal<S: Simd, const C: usize>(matrix: &Matrix<S, C>) -> Vector<S, C> {
    Vector::from_fn(matrix.token(), |i| matrix[i][i])
}

/// A covariance, rescaled to whole numbers below 2^bits.
#[inline]
#[simd]
pub(crate) fn narrow_matrix<S: Simd, const C: usize>(
    matrix: &Matrix<S, C>,
    bits: u32,
) -> Matrix<S, C> {
    let scale = fitting_scale(diagonal(matrix).highest(), bits);
    matrix.map(|column| (column * scale).trunc())
}

/// The covariance of the channels that are 1 in `kept`.
#[inline]
#[simd]
pub(crate) fn keep_channels<S: Simd>(spread: &Matrix<S, 4>, kept: Vec4<S>) -> Matrix<S, 4> {
    Matrix::from_fn(kept.token(), |channel| spread[channel] * kept * kept[channel])
}

/// 1 for `channel` and 0 for the others.
#[inline]
#[simd]
pub(crate) fn only_channel<S: Simd>(channel: Word<S>) -> Vec4<S> {
    Vec4::from_fn(channel.token(), |i| channel.eq(i as u32).to_float())
}

/// For each channel, the sum of the covariance's 2x2 minors that it is part of.
#[inline]
#[simd]
pub(crate) fn channel_minors<S: Simd>(spread: &Matrix<S, 4>) -> Vec4<S> {
    let variances = diagonal(spread);
    variances * variances.sum() - Vec4::from_fn(spread.token(), |i| spread[i].dot(spread[i]))
}

/// Whether every alpha is 0 or 255: only those values have a square of 255 times themselves.
#[inline]
#[simd]
pub(crate) fn has_binary_alpha<S: Simd>(spread: &Matrix<S, 4>, sums: Vec4<S>) -> Flag<S> {
    spread[A][A].eq(sums[A] * (FULL_SUM - sums[A]))
}

/// The first channel that has the lowest of `values`.
#[inline]
#[simd]
pub(crate) fn lowest_channel<S: Simd>(values: Vec4<S>) -> Word<S> {
    let (lowest, mut channel) = (values.lowest(), values.splat(3));
    for i in (0..3).rev() {
        channel = values[i].eq(lowest).select(i as u32, channel);
    }
    channel
}
