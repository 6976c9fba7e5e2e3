//! EAC: one channel as a base, a multiplier and one of 16 tables of steps.
//!
//! The eight levels lie in pairs around half a multiplier below the base.

use super::tables::EAC_STEPS;
use super::words::swap_bytes;
use crate::common::*;

pub(super) const MOST_MULTIPLIER: f32 = 15.0;

/// A table, and how many multipliers of it should span a block.
pub(super) type Try = (usize, f32);

/// The one that suits most blocks, and the one whose inner levels have no gaps.
pub(super) const USUAL_TRY: Try = (9, 20.0);
pub(super) const FINE_TRY: Try = (13, 6.0);

#[derive(Clone, Copy)]
pub(super) struct Levels<S: Simd> {
    pub base: Float<S>,
    pub multiplier: Float<S>,
    table: Word<S>,
    /// How far each pair is from the middle, in multipliers.
    steps: Vec4<S>,
}

varying!(Levels { base, multiplier, table, steps });

pub(super) fn table_steps(table: usize) -> [f32; 4] {
    EAC_STEPS[table].map(|step| f32::from(step) + 0.5)
}

/// The base that centres levels on the values from `low` to `high`.
#[inline(always)]
pub(super) fn central_base<S: Simd>([low, high]: [Float<S>; 2], multiplier: Float<S>) -> Float<S> {
    (0.5 * (low + high + multiplier) + 0.5).floor()
}

/// Centred levels, with a multiplier for each `span` of the range.
#[simd]
pub(super) fn spanning<S: Simd>(simd: S, ends: [Float<S>; 2], (table, span): Try) -> Levels<S> {
    let range = ends[1] - ends[0];
    let nearest = small_quotient(range + (0.5 * span).floor(), simd.splat(span));
    // The largest reaches both ends with any table, which keeps a cut-out exact.
    let multiplier = range.eq(255.0).select(MOST_MULTIPLIER, nearest.clamp(1.0, MOST_MULTIPLIER));
    let base = central_base(ends, multiplier).min(255.0);
    Levels {
        base,
        multiplier,
        table: simd.splat(table as u32),
        steps: simd.splat(table_steps(table)),
    }
}

impl<S: Simd> Levels<S> {
    #[inline(always)]
    pub fn middle(&self) -> Float<S> {
        self.base - 0.5 * self.multiplier
    }

    #[inline(always)]
    pub fn distances(&self) -> Vec4<S> {
        self.steps * self.multiplier
    }

    /// The lower four levels and the upper four, each from the middle outward.
    #[inline(always)]
    pub fn values(&self) -> [Vec4<S>; 2] {
        [
            (-self.distances() + self.middle()).max(0.0),
            (self.distances() + self.middle()).min(255.0),
        ]
    }
}

/// How far each of `values` is from the nearer of two levels, by folding at their middle.
#[inline(always)]
pub(super) fn off_pair<S: Simd>(values: &Plane<S>, low: Float<S>, high: Float<S>) -> Plane<S> {
    ((*values - 0.5 * (high + low)).abs() - 0.5 * (high - low)).abs()
}

/// Of levels that are clamped alike the outermost is taken, which is 0 or 1 in eleven bits too.
#[simd]
pub(super) fn pack_levels<S: Simd>(values: &Plane<S>, levels: &Levels<S>) -> [Word<S>; 2] {
    let [lower, upper] = levels.values();
    let middle = 0.5 * (lower[0] + upper[0]) + levels.base.eq(255.0).select(-0.25, 0.25);
    let mut indices = values.above(middle) * 4.0;
    for i in 0..3 {
        let (below, above) = (0.5 * (lower[i] + lower[i + 1]), 0.5 * (upper[i] + upper[i + 1]));
        indices = indices + values.map(|value| (value.le(below) | value.ge(above)).to_float());
    }
    let rows = Matrix::<S, 4>::from_fn(values.token(), |y| texel_row(&indices, y));
    let [a, b, c, d] = rows.transform(values.splat([512.0, 64.0, 8.0, 1.0])).to_words();
    let head = (16.0 * levels.base + levels.multiplier).to_word() << 4 | levels.table;
    swap_bytes([head << 16 | a << 4 | b >> 8, b << 24 | c << 12 | d])
}
