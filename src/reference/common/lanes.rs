//! Short vectors of floats, standing for WGSL's. A debug build checks that every operator is exact.

use std::ops::{Add, Index, IndexMut, Mul, Neg, Sub};

use wide::f32x4;

use super::audit;

/// `N` floats that are operated on together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lanes<const N: usize>(pub [f32; N]);

pub(crate) type Vec4 = Lanes<4>;

#[inline(always)]
pub(crate) const fn vec4(x: f32, y: f32, z: f32, w: f32) -> Vec4 {
    Lanes([x, y, z, w])
}

impl<const N: usize> Lanes<N> {
    pub const ZERO: Self = Self::splat(0.0);

    #[inline(always)]
    pub const fn splat(value: f32) -> Self {
        Self([value; N])
    }

    /// Unlike `std::array::from_fn`, this always inlines, and so is compiled with AVX2.
    #[inline(always)]
    pub fn from_fn(mut lane: impl FnMut(usize) -> f32) -> Self {
        let mut lanes = Self::ZERO;
        for index in 0..N {
            lanes.0[index] = lane(index);
        }
        lanes
    }

    /// Applies `operation` to four lanes at a time. Left to find the vectors in long chains of
    /// scalar code, the compiler spends half its instructions on shuffles.
    ///
    /// Forcing this inline would copy it before it is simplified, and triple the build time.
    #[inline]
    fn zip(mut self, other: Self, operation: impl Fn(f32x4, f32x4) -> f32x4) -> Self {
        for quad in 0..N.div_ceil(4) {
            let result = operation(self.quad(quad), other.quad(quad)).to_array();
            let length = (N - 4 * quad).min(4);
            self.0[4 * quad..][..length].copy_from_slice(&result[..length]);
        }
        self
    }

    /// Four lanes, with zeros past the last.
    #[inline(always)]
    fn quad(&self, quad: usize) -> f32x4 {
        let (mut lanes, length) = ([0.0; 4], (N - 4 * quad).min(4));
        lanes[..length].copy_from_slice(&self.0[4 * quad..][..length]);
        f32x4::from_array(lanes)
    }

    #[inline(always)]
    pub fn floor(self) -> Self {
        Self::from_fn(|i| self[i].floor())
    }

    #[inline(always)]
    pub fn trunc(self) -> Self {
        Self::from_fn(|i| self[i].trunc())
    }

    /// Ties go to even, as in WGSL.
    #[inline(always)]
    pub fn round(self) -> Self {
        Self::from_fn(|i| self[i].round_ties_even())
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.zip(self, |a, _| a.abs())
    }

    #[inline(always)]
    pub fn min(self, other: impl Into<Self>) -> Self {
        self.zip(other.into(), f32x4::fast_min)
    }

    #[inline(always)]
    pub fn max(self, other: impl Into<Self>) -> Self {
        self.zip(other.into(), f32x4::fast_max)
    }

    #[inline(always)]
    pub fn clamp(self, low: impl Into<Self>, high: impl Into<Self>) -> Self {
        self.max(low).min(high)
    }

    /// 1 where `self < other`, and 0 elsewhere.
    #[inline(always)]
    pub fn below(self, other: impl Into<Self>) -> Self {
        self.zip(other.into(), |a, b| a.simd_lt(b) & f32x4::ONE)
    }

    #[inline(always)]
    #[track_caller]
    pub fn sum(self) -> f32 {
        if cfg!(debug_assertions) {
            audit::check_any_order(&self.0);
        }
        self.reduce(f32x4::add)
    }

    #[inline(always)]
    #[track_caller]
    pub fn dot(self, other: Self) -> f32 {
        (self * other).sum()
    }

    #[inline(always)]
    pub fn lowest(self) -> f32 {
        self.reduce(f32x4::fast_min)
    }

    #[inline(always)]
    pub fn highest(self) -> f32 {
        self.reduce(f32x4::fast_max)
    }

    /// Lanes that hold whole numbers from 0 to 2^24, as integers.
    #[inline(always)]
    pub fn to_u32(self) -> [u32; N] {
        debug_assert!(self.0.iter().all(|lane| (0.0..=16_777_216.0).contains(lane)), "{self:?}");
        // `as` would saturate, one lane at a time.
        let converted = self.zip(self, |a, _| bytemuck::cast(a.fast_trunc_int()));
        let mut whole = [0; N];
        whole.copy_from_slice(bytemuck::cast_slice(&converted.0));
        whole
    }

    /// Folds the upper half onto the lower until one lane is left.
    #[inline]
    fn reduce(self, combine: impl Fn(f32x4, f32x4) -> f32x4) -> f32 {
        const { assert!(N == 4 || N == 8 || N == 16) };
        let four = match N {
            4 => self.quad(0),
            8 => combine(self.quad(0), self.quad(1)),
            _ => combine(combine(self.quad(0), self.quad(2)), combine(self.quad(1), self.quad(3))),
        };
        let two = combine(four.interleave_low(four), four.interleave_high(four));
        combine(two, two.interleave_high(two)).to_array()[0]
    }
}

/// One instruction, where `f32::min` spends three on NaN.
#[inline(always)]
pub(crate) fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(crate) fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

impl<const N: usize> From<f32> for Lanes<N> {
    #[inline(always)]
    fn from(value: f32) -> Self {
        Self::splat(value)
    }
}

impl<const N: usize> Index<usize> for Lanes<N> {
    type Output = f32;

    #[inline(always)]
    fn index(&self, lane: usize) -> &f32 {
        &self.0[lane]
    }
}

impl<const N: usize> IndexMut<usize> for Lanes<N> {
    #[inline(always)]
    fn index_mut(&mut self, lane: usize) -> &mut f32 {
        &mut self.0[lane]
    }
}

impl<const N: usize> Neg for Lanes<N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self.zip(self, |a, _| -a)
    }
}

impl<const N: usize, T: Into<Self>> Add<T> for Lanes<N> {
    type Output = Self;

    #[inline(always)]
    #[track_caller]
    fn add(self, other: T) -> Self {
        let other = other.into();
        if cfg!(debug_assertions) {
            audit::check_sums(&self.0, &other.0);
        }
        self.zip(other, f32x4::add)
    }
}

impl<const N: usize, T: Into<Self>> Sub<T> for Lanes<N> {
    type Output = Self;

    #[inline(always)]
    #[track_caller]
    fn sub(self, other: T) -> Self {
        self.add(other.into().neg())
    }
}

impl<const N: usize, T: Into<Self>> Mul<T> for Lanes<N> {
    type Output = Self;

    #[inline(always)]
    #[track_caller]
    fn mul(self, other: T) -> Self {
        let other = other.into();
        if cfg!(debug_assertions) {
            audit::check_products(&self.0, &other.0);
        }
        self.zip(other, f32x4::mul)
    }
}
