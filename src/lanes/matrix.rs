//! WGSL's matrices, of any size.

use std::ops::Index;

use super::{Broadcast, ExtractToken, Simd, Vector};

/// `C` columns of `N` floats for each block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Matrix<S: Simd, const C: usize, const N: usize = C>(pub [Vector<S, N>; C]);

impl<S: Simd, const C: usize, const N: usize> Matrix<S, C, N> {
    #[inline(always)]
    pub fn from_fn(simd: S, mut column: impl FnMut(usize) -> Vector<S, N>) -> Self {
        simd.vectorize(
            #[inline(always)]
            || {
                let mut columns = [[0.0; N].broadcast(simd); C];
                for (index, place) in columns.iter_mut().enumerate() {
                    *place = column(index);
                }
                Self(columns)
            },
        )
    }

    #[inline(always)]
    pub fn map(&self, change: impl Fn(Vector<S, N>) -> Vector<S, N>) -> Self {
        Self::from_fn(self.token(), |index| change(self[index]))
    }

    #[inline(always)]
    pub fn row(&self, index: usize) -> Vector<S, C> {
        Vector::from_fn(self.token(), |column| self[column][index])
    }

    /// WGSL's `matrix * v`.
    #[inline(always)]
    pub fn transform(&self, v: Vector<S, C>) -> Vector<S, N> {
        Vector::from_fn(self.token(), |index| self.row(index).dot(v))
    }
}

impl<S: Simd, const C: usize, const N: usize> Index<usize> for Matrix<S, C, N> {
    type Output = Vector<S, N>;

    #[inline(always)]
    fn index(&self, column: usize) -> &Vector<S, N> {
        &self.0[column]
    }
}

impl<S: Simd, const C: usize, const N: usize> ExtractToken for Matrix<S, C, N> {
    type S = S;

    #[inline(always)]
    fn token(&self) -> S {
        self[0].token()
    }
}
