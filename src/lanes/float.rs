//! WGSL's `f32`. A debug build checks that every operator is exact, and there is none for division.

use std::ops::{Add, Mul, Neg, Sub};

use fearless_simd::{Bytes, SimdBase, SimdFloat};

use super::number::number;
use super::{Broadcast, ExtractToken, Flag, Simd, Varying, Word, audit};

/// A float for each block.
#[derive(Clone, Copy)]
pub(crate) struct Float<S: Simd>(pub(super) S::f32s);

number!(Float, f32, Scalar);

impl<S: Simd> Float<S> {
    #[cfg(test)]
    pub fn lane(&self, lane: usize) -> f32 {
        self.0[lane]
    }

    #[inline(always)]
    pub fn floor(self) -> Self {
        Self(self.0.floor())
    }

    #[inline(always)]
    pub fn ceil(self) -> Self {
        Self(self.0.ceil())
    }

    #[inline(always)]
    pub fn trunc(self) -> Self {
        Self(self.0.trunc())
    }

    /// Ties go to even, as in WGSL.
    #[inline(always)]
    pub fn round(self) -> Self {
        Self(self.0.round_ties_even())
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    pub fn clamp(self, low: impl Scalar<S>, high: impl Scalar<S>) -> Self {
        self.max(low).min(high)
    }

    /// A quotient that may be rounded. The caller must show that this cannot change its result.
    #[inline(always)]
    pub fn inexact_div(self, divisor: impl Scalar<S>) -> Self {
        Self(self.0 / divisor.broadcast(self.token()).0)
    }

    /// `self * factor + term`, which may be rounded too.
    #[inline(always)]
    pub fn inexact_mul_add(self, factor: impl Scalar<S>, term: impl Scalar<S>) -> Self {
        Self(self.0.mul_add(factor.broadcast(self.token()).0, term.broadcast(self.token()).0))
    }

    #[inline(always)]
    pub fn inexact_sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    #[inline(always)]
    pub fn is_whole(self) -> Flag<S> {
        self.floor().eq(self)
    }

    /// The whole part of a number from 0 to 2^31. Outside that, WGSL saturates and this would not.
    #[inline(always)]
    #[track_caller]
    pub fn to_word(self) -> Word<S> {
        debug_assert!((self.ge(0.0) & self.lt(2_147_483_648.0)).all(), "{self:?} is out of range");
        Word(self.0.to_int::<S::i32s>().bitcast())
    }

    #[inline(always)]
    pub fn to_bits(self) -> Word<S> {
        Word(self.0.bitcast())
    }

    #[inline(always)]
    pub fn from_bits(bits: Word<S>) -> Self {
        Self(bits.0.bitcast())
    }
}

macro_rules! arithmetic {
    ($($operator:ident :: $method:ident, $check:ident;)*) => {$(
        impl<S: Simd, T: Scalar<S>> $operator<T> for Float<S> {
            type Output = Self;

            #[inline(always)]
            #[track_caller]
            fn $method(self, other: T) -> Self {
                let other = other.broadcast(self.token());
                if cfg!(debug_assertions) {
                    audit::$check(&[self], &[other]);
                }
                Self(self.0.$method(other.0))
            }
        }

        impl<S: Simd> $operator<Float<S>> for f32 {
            type Output = Float<S>;

            #[inline(always)]
            #[track_caller]
            fn $method(self, other: Float<S>) -> Float<S> {
                self.broadcast(other.token()).$method(other)
            }
        }
    )*};
}

arithmetic! {
    Add::add, check_sums;
    Sub::sub, check_differences;
    Mul::mul, check_products;
}

impl<S: Simd> Neg for Float<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}
