//! WGSL's vectors, of any length.

use std::ops::{Add, Index, IndexMut, Mul, Neg, Sub};

use super::{Broadcast, ExtractToken, Flag, Float, Scalar, Simd, Varying, Word, audit};

/// `N` floats for each block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vector<S: Simd, const N: usize>(pub [Float<S>; N]);

pub(crate) type Vec3<S> = Vector<S, 3>;
pub(crate) type Vec4<S> = Vector<S, 4>;

#[inline(always)]
pub(crate) fn vec4<S: Simd>(
    x: Float<S>,
    y: impl Scalar<S>,
    z: impl Scalar<S>,
    w: impl Scalar<S>,
) -> Vec4<S> {
    Vector([x, y.broadcast(x.token()), z.broadcast(x.token()), w.broadcast(x.token())])
}

/// The right side of a vector operation: a vector, or a scalar for all its elements.
pub(crate) trait Operand<S: Simd, const N: usize>: Copy {
    fn element(&self, simd: S, index: usize) -> Float<S>;
}

impl<S: Simd, const N: usize> Vector<S, N> {
    /// The loop is compiled on its own, and so is simplified before it is inlined. Forcing it
    /// inline would multiply the build time.
    #[inline(always)]
    pub fn from_fn(simd: S, mut element: impl FnMut(usize) -> Float<S>) -> Self {
        simd.vectorize(
            #[inline(always)]
            || {
                let mut elements = [0.0.broadcast(simd); N];
                for (index, place) in elements.iter_mut().enumerate() {
                    *place = element(index);
                }
                Self(elements)
            },
        )
    }

    #[inline(always)]
    pub fn map(&self, change: impl Fn(Float<S>) -> Float<S>) -> Self {
        Self::from_fn(self.token(), |i| change(self[i]))
    }

    #[inline(always)]
    pub fn zip(
        &self,
        other: impl Operand<S, N>,
        combine: impl Fn(Float<S>, Float<S>) -> Float<S>,
    ) -> Self {
        Self::from_fn(self.token(), |i| combine(self[i], other.element(self.token(), i)))
    }

    #[inline(always)]
    pub fn floor(&self) -> Self {
        self.map(Float::floor)
    }

    #[inline(always)]
    pub fn trunc(&self) -> Self {
        self.map(Float::trunc)
    }

    #[inline(always)]
    pub fn round(&self) -> Self {
        self.map(Float::round)
    }

    #[inline(always)]
    pub fn abs(&self) -> Self {
        self.map(Float::abs)
    }

    #[inline(always)]
    pub fn min(&self, other: impl Operand<S, N>) -> Self {
        self.zip(other, Float::min)
    }

    #[inline(always)]
    pub fn max(&self, other: impl Operand<S, N>) -> Self {
        self.zip(other, Float::max)
    }

    #[inline(always)]
    pub fn clamp(&self, low: impl Operand<S, N>, high: impl Operand<S, N>) -> Self {
        self.max(low).min(high)
    }

    /// 1 where `self < other`, and 0 elsewhere.
    #[inline(always)]
    pub fn below(&self, other: impl Operand<S, N>) -> Self {
        self.zip(other, |a, b| a.lt(b).to_float())
    }

    /// 1 where `self > other`, and 0 elsewhere.
    #[inline(always)]
    pub fn above(&self, other: impl Operand<S, N>) -> Self {
        self.zip(other, |a, b| a.gt(b).to_float())
    }

    #[inline(always)]
    #[track_caller]
    pub fn sum(&self) -> Float<S> {
        if cfg!(debug_assertions) {
            audit::check_any_order(&self.0);
        }
        self.reduce(|a, b| Float(a.0 + b.0))
    }

    #[inline(always)]
    #[track_caller]
    pub fn dot(&self, other: impl Operand<S, N>) -> Float<S> {
        if cfg!(debug_assertions) {
            return (*self * other).sum();
        }
        let simd = self.token();
        simd.vectorize(
            #[inline(always)]
            || {
                // A plane's products go in two chains, which halves the wait for the last.
                let chains = if N > 4 { 2 } else { 1 };
                let mut totals = [self[0]; 2];
                for i in 0..N {
                    let (factor, total) = (other.element(simd, i), &mut totals[i % chains]);
                    *total = match i < chains {
                        true => Float(self[i].0 * factor.0),
                        false => self[i].inexact_mul_add(factor, *total),
                    };
                }
                if chains == 2 { Float(totals[0].0 + totals[1].0) } else { totals[0] }
            },
        )
    }

    #[inline(always)]
    pub fn lowest(&self) -> Float<S> {
        self.reduce(Float::min)
    }

    #[inline(always)]
    pub fn highest(&self) -> Float<S> {
        self.reduce(Float::max)
    }

    /// Each block's element at its own `index`, or the last if there is none.
    #[inline(always)]
    pub fn pick(&self, index: Word<S>) -> Float<S> {
        let mut picked = self[N - 1];
        for i in 0..N - 1 {
            picked = index.eq(i as u32).select(self[i], picked);
        }
        picked
    }

    /// Elements that hold whole numbers from 0 to 2^24, as integers.
    #[inline(always)]
    #[track_caller]
    pub fn to_words(self) -> [Word<S>; N] {
        debug_assert!(self.highest().le(16_777_216.0).all(), "{self:?} is out of range");
        let mut words = [0.broadcast(self.token()); N];
        for (word, element) in words.iter_mut().zip(&self.0) {
            *word = element.to_word();
        }
        words
    }

    #[inline(always)]
    fn reduce(&self, combine: impl Fn(Float<S>, Float<S>) -> Float<S>) -> Float<S> {
        self.token().vectorize(
            #[inline(always)]
            || {
                if N == 1 {
                    return self[0];
                }
                // Two chains take turns, so that neither waits for its last step.
                let (mut waiting, mut latest) = (self[0], self[1]);
                for i in 2..N {
                    (waiting, latest) = (latest, combine(waiting, self[i]));
                }
                combine(waiting, latest)
            },
        )
    }
}

macro_rules! arithmetic {
    ($($operator:ident :: $method:ident, $check:ident;)*) => {$(
        impl<S: Simd, const N: usize, T: Operand<S, N>> $operator<T> for Vector<S, N> {
            type Output = Self;

            #[inline(always)]
            #[track_caller]
            fn $method(self, other: T) -> Self {
                if cfg!(debug_assertions) {
                    audit::$check(&self.0, &self.zip(other, |_, b| b).0);
                }
                self.zip(other, |a, b| Float(a.0.$method(b.0)))
            }
        }
    )*};
}

arithmetic! {
    Add::add, check_sums;
    Sub::sub, check_differences;
    Mul::mul, check_products;
}

impl<S: Simd, const N: usize> Sub<Vector<S, N>> for f32 {
    type Output = Vector<S, N>;

    #[inline(always)]
    #[track_caller]
    fn sub(self, other: Vector<S, N>) -> Vector<S, N> {
        -other + self
    }
}

impl<S: Simd, const N: usize> Neg for Vector<S, N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self.map(Float::neg)
    }
}

impl<S: Simd, const N: usize> Index<usize> for Vector<S, N> {
    type Output = Float<S>;

    #[inline(always)]
    fn index(&self, index: usize) -> &Float<S> {
        &self.0[index]
    }
}

impl<S: Simd, const N: usize> IndexMut<usize> for Vector<S, N> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut Float<S> {
        &mut self.0[index]
    }
}

macro_rules! operands {
    ($($type:ty => |$this:ident, $index:pat_param| $element:expr;)*) => {$(
        impl<S: Simd, const N: usize> Operand<S, N> for $type {
            #[inline(always)]
            fn element(&self, simd: S, $index: usize) -> Float<S> {
                let $this = self;
                $element.broadcast(simd)
            }
        }
    )*};
}

operands! {
    f32 => |scalar, _| *scalar;
    Float<S> => |scalar, _| *scalar;
    [f32; N] => |vector, index| vector[index];
    Vector<S, N> => |vector, index| vector[index];
}

impl<S: Simd, const N: usize> Broadcast<S> for [f32; N] {
    type Lanes = Vector<S, N>;

    #[inline(always)]
    fn broadcast(self, simd: S) -> Vector<S, N> {
        Vector::from_fn(simd, |i| self[i].broadcast(simd))
    }
}

impl<S: Simd, const N: usize> Varying for Vector<S, N> {
    type S = S;

    #[inline(always)]
    fn blend(flag: Flag<S>, if_true: &Self, if_false: &Self) -> Self {
        Self::from_fn(flag.token(), |i| flag.select(if_true[i], if_false[i]))
    }
}

impl<S: Simd, const N: usize> ExtractToken for Vector<S, N> {
    type S = S;

    #[inline(always)]
    fn token(&self) -> S {
        self[0].token()
    }
}
