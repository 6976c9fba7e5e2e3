//! WGSL's `bool`.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use fearless_simd::{Select, SimdMask};

use super::{Broadcast, ExtractToken, Float, Simd, Varying, Word};

/// A condition for each block.
#[derive(Clone, Copy)]
pub(crate) struct Flag<S: Simd>(pub(super) S::mask32s);

impl<S: Simd> Flag<S> {
    #[inline(always)]
    pub fn select<T: Broadcast<S>>(
        self,
        if_true: T,
        if_false: impl Broadcast<S, Lanes = T::Lanes>,
    ) -> T::Lanes {
        Varying::blend(self, &if_true.broadcast(self.token()), &if_false.broadcast(self.token()))
    }

    /// Whether it holds for some block.
    #[inline(always)]
    pub fn any(self) -> bool {
        self.0.any_true()
    }

    /// Whether it holds for every block.
    #[inline(always)]
    pub fn all(self) -> bool {
        self.0.all_true()
    }

    /// Whether it holds for one block.
    #[inline(always)]
    pub fn lane(&self, lane: usize) -> bool {
        self.0.test(lane)
    }

    #[inline(always)]
    pub fn to_float(self) -> Float<S> {
        self.select(1.0, 0.0)
    }

    #[inline(always)]
    pub fn to_word(self) -> Word<S> {
        self.select(1, 0)
    }
}

macro_rules! logic {
    ($($operator:ident :: $method:ident),*) => {$(
        impl<S: Simd, T: Broadcast<S, Lanes = Self>> $operator<T> for Flag<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: T) -> Self {
                Self(self.0.$method(other.broadcast(self.token()).0))
            }
        }
    )*};
}

logic!(BitAnd::bitand, BitOr::bitor, BitXor::bitxor);

impl<S: Simd> Not for Flag<S> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl<S: Simd> Broadcast<S> for bool {
    type Lanes = Flag<S>;

    #[inline(always)]
    fn broadcast(self, simd: S) -> Flag<S> {
        Flag(SimdMask::splat(simd, self))
    }
}

impl<S: Simd> Varying for Flag<S> {
    type S = S;

    #[inline(always)]
    fn blend(flag: Self, if_true: &Self, if_false: &Self) -> Self {
        Self(flag.0.select(if_true.0, if_false.0))
    }
}

impl<S: Simd> ExtractToken for Flag<S> {
    type S = S;

    #[inline(always)]
    fn token(&self) -> S {
        self.0.token()
    }
}
