//! Short vectors of floats, standing for WGSL's. A debug build checks that every operator is exact.

use std::ops::{Add, Index, IndexMut, Mul, Neg, Sub};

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
        Self::from_fn(|i| self[i].abs())
    }

    #[inline(always)]
    pub fn min(self, other: impl Into<Self>) -> Self {
        let other = other.into();
        Self::from_fn(|i| lesser(self[i], other[i]))
    }

    #[inline(always)]
    pub fn max(self, other: impl Into<Self>) -> Self {
        let other = other.into();
        Self::from_fn(|i| greater(self[i], other[i]))
    }

    #[inline(always)]
    pub fn clamp(self, low: impl Into<Self>, high: impl Into<Self>) -> Self {
        self.max(low).min(high)
    }

    /// 1 where `self < other`, and 0 elsewhere.
    #[inline(always)]
    pub fn below(self, other: impl Into<Self>) -> Self {
        let other = other.into();
        Self::from_fn(|i| if self[i] < other[i] { 1.0 } else { 0.0 })
    }

    #[inline(always)]
    #[track_caller]
    pub fn sum(self) -> f32 {
        if cfg!(debug_assertions) {
            audit::check_any_order(&self.0);
        }
        self.reduce(|a, b| a + b)
    }

    #[inline(always)]
    #[track_caller]
    pub fn dot(self, other: Self) -> f32 {
        (self * other).sum()
    }

    #[inline(always)]
    pub fn lowest(self) -> f32 {
        self.reduce(lesser)
    }

    #[inline(always)]
    pub fn highest(self) -> f32 {
        self.reduce(greater)
    }

    /// Lanes that hold whole numbers from 0 to 2^24, as integers.
    #[inline(always)]
    pub fn to_u32(self) -> [u32; N] {
        let mut whole = [0; N];
        for (whole, lane) in whole.iter_mut().zip(self.0) {
            debug_assert!((0.0..=16_777_216.0).contains(&lane), "{lane} is out of range");
            *whole = lane as i32 as u32;
        }
        whole
    }

    /// Folds the upper half onto the lower until one lane is left, which vectorises.
    #[inline(always)]
    fn reduce(mut self, combine: impl Fn(f32, f32) -> f32) -> f32 {
        const { assert!(N.is_power_of_two() && N <= 16) };
        for half in [8, 4, 2, 1] {
            if half < N {
                for i in 0..half {
                    self.0[i] = combine(self[i], self[i + half]);
                }
            }
        }
        self[0]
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
        Self::from_fn(|i| -self[i])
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
        Self::from_fn(|i| self[i] + other[i])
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
        Self::from_fn(|i| self[i] * other[i])
    }
}
