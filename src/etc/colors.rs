//! The colours that ETC2 stores, and the steps along grey that it adds to them.

use super::tables::{LARGE_STEPS, SMALL_STEPS};
use crate::common::*;

/// The second colour of a differential block is this far from the first at most, in codes.
pub(super) const LEAST_DELTA: f32 = -4.0;
pub(super) const MOST_DELTA: f32 = 3.0;

/// A third, in so few bits that its product with a sum of texels is exact.
pub(super) const THIRD: f32 = 85.0 / 256.0;

/// Codes of four bits or five.
#[derive(Clone, Copy)]
pub(super) struct Precision<S: Simd> {
    pub top: Float<S>,
    /// Codes for each unit of value, in few enough bits to multiply by.
    density: Float<S>,
    /// A code times this, rounded down, is the code with its bits repeated.
    step: Float<S>,
}

impl<S: Simd> Precision<S> {
    #[inline(always)]
    pub fn new(has_five_bits: Flag<S>) -> Self {
        Self {
            top: has_five_bits.select(31.0, 15.0),
            density: has_five_bits.select(249.0 / 2048.0, 241.0 / 4096.0),
            step: has_five_bits.select(8.25, 17.0),
        }
    }

    /// For a colour in eighths.
    #[inline(always)]
    pub fn nearest_codes(&self, color: Vec3<S>) -> Vec3<S> {
        (color * self.density + 0.5).floor().clamp(0.0, self.top)
    }

    #[inline(always)]
    pub fn widen(&self, codes: Vec3<S>) -> Vec3<S> {
        (codes * self.step).floor()
    }
}

/// Whether a differential block can hold two colours, which are in eighths.
#[simd]
pub(super) fn is_within_delta<S: Simd>(first: Vec3<S>, second: Vec3<S>) -> Flag<S> {
    let bits = Precision::new(first.splat(true));
    let deltas = bits.nearest_codes(second) - bits.nearest_codes(first);
    deltas.lowest().ge(LEAST_DELTA) & deltas.highest().le(MOST_DELTA)
}

#[inline(always)]
pub(super) fn byte_at<S: Simd>(bytes: [u8; 8], index: Word<S>) -> Float<S> {
    let all = u64::from_le_bytes(bytes);
    (index.ge(4).select((all >> 32) as u32, all as u32) >> (8 * (index & 3)) & 255).to_float()
}

/// The small and the large step of a table.
#[inline(always)]
pub(super) fn modifiers<S: Simd>(table: Word<S>) -> (Float<S>, Float<S>) {
    (byte_at(SMALL_STEPS, table), byte_at(LARGE_STEPS, table))
}

/// The last table, below the very last, whose large step is within `reach`. That is a sum of three
/// channels, as all brightness here is.
#[simd]
pub(super) fn table_within<S: Simd>(reach: Float<S>) -> Word<S> {
    let mut table = reach.splat(0);
    for &step in &LARGE_STEPS[1..7] {
        table = table + reach.ge(3.0 * f32::from(step)).to_word();
    }
    table
}
