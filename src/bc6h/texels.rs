//! From floats to the small whole numbers that the search works on.
//!
//! BC6H interpolates the bit patterns of half floats, here called codes, which grow with the
//! logarithm of the value. They have 15 bits and a sign, too many to multiply exactly. So a block
//! is moved to its centre and scaled by a power of two until it fits in 11 bits. No mode has
//! endpoints finer than a thousandth of the block's range, so nothing that matters is lost.

use crate::common::*;

/// The code of 65504, the largest half float.
pub(super) const LARGEST_CODE: f32 = 31743.0;

/// The codes between two powers of two. As many lie below the least normal value, 2^-14.
const CODES_PER_STOP: f32 = 1024.0;

/// So many more codes add at most a quarter to a normal value.
const QUARTER_CODES: f32 = CODES_PER_STOP / 4.0;

/// How a block's codes map to working units.
#[derive(Clone, Copy)]
pub(super) struct Frame<S: Simd> {
    pub is_signed: bool,
    pub centre: Vec3<S>,
    /// Working units in a code: a power of two, 1 at most.
    pub scale: Float<S>,
    /// The power of two that brings working units to -128 to 128, for covariances.
    pub coarse_scale: Float<S>,
    /// A bit for each texel that must stay black.
    pub blacks: Word<S>,
    /// The headrooms: for each channel, how far above 0 and below it a wide value may lie.
    pub above: Vec3<S>,
    pub below: Vec3<S>,
}

/// Above every code.
const NOT_A_NUMBER: f32 = 65536.0;

/// A half float has ten bits of fraction and an exponent whose bias is 15.
const DROPPED_BITS: u32 = FRACTION_BITS - 10;
const EXCESS_BIAS: f32 = (EXPONENT_BIAS - 15) as f32;

/// Denormal codes count in units of 2^-24.
const DENORMAL_SCALE: f32 = (1 << 24) as f32;

const SIGN_BIT: u32 = 1 << 31;

/// The nearest half float's code, with ties to even. Magnitudes stop at 65504.
#[inline]
#[simd]
fn half_code<S: Simd>(value: Float<S>, is_signed: bool) -> Float<S> {
    let (bits, is_negative) = (value.to_bits() & !SIGN_BIT, value.to_bits().has(SIGN_BIT));
    let size = bits.min(65504_f32.to_bits());
    let under_half: u32 = (1 << (DROPPED_BITS - 1)) - 1;
    let rounded = (size + (size >> DROPPED_BITS & 1) + under_half) >> DROPPED_BITS;
    let normal = rounded.to_float() - EXCESS_BIAS * CODES_PER_STOP;
    // Below 2^-14 codes are linear in the value, and above it they fall behind that line.
    let denormal = (Float::from_bits(size) * DENORMAL_SCALE).round();
    let code = denormal.min(normal.max(CODES_PER_STOP));
    let code = is_negative.select(code * if is_signed { -1.0 } else { 0.0 }, code);
    bits.gt(f32::INFINITY.to_bits()).select(NOT_A_NUMBER, code)
}

/// A NaN becomes the lowest other value of the plane, where it stretches no line, or else 0.
#[simd]
fn half_codes<S: Simd>(values: &Plane<S>, is_signed: bool) -> Plane<S> {
    let codes = values.map(|value| half_code(value, is_signed));
    let low = codes.lowest();
    let stand_in = low.eq(NOT_A_NUMBER).select(0.0, low);
    codes.map(|code| code.eq(NOT_A_NUMBER).select(stand_in, code))
}

/// A decoder multiplies a wide value by 31/64, or 31/32 if signed, and rounds towards 0. These are
/// the least wide values that give `codes`, which are not negative.
#[inline]
#[simd]
pub(super) fn wide_sizes<S: Simd>(codes: Vec3<S>, is_signed: bool) -> Vec3<S> {
    let size = codes * if is_signed { 1.0 } else { 2.0 };
    size + small_quotients(size + 30.0, 31.0)
}

/// A wide value that decodes to at most a quarter more than the code `peak`, or 0 if that is
/// negative. Denormal codes are linear in the value.
#[simd]
fn headroom<S: Simd>(peak: Vec3<S>, is_signed: bool) -> Vec3<S> {
    let size = peak.max(0.0);
    wide_sizes(size + (size * 0.25).floor().min(QUARTER_CODES), is_signed)
}

/// The block in working units, from -1024 to 1024.
#[simd]
pub(super) fn frame_block<S: Simd>(floats: &Block<S>, is_signed: bool) -> (Block<S, 3>, Frame<S>) {
    let simd = floats.token();
    let codes = Block::<S, 3>::from_fn(simd, |channel| half_codes(&floats[channel], is_signed));
    let low = Vec3::from_fn(simd, |channel| codes[channel].lowest());
    let high = Vec3::from_fn(simd, |channel| codes[channel].highest());
    let centre = ((low + high) * 0.5).floor();
    let range = (high - low).highest();
    let scale = fitting_scale(range, 11).min(1.0);
    let coarse_scale = fitting_scale(range * scale, 8).min(1.0);

    // Beside negative values black lies inside the line, where no endpoint can hold it.
    let blacks = plane_mask((codes[R] + codes[G] + codes[B]).below(1.0));
    let blacks = low.lowest().lt(0.0).select(0, blacks);
    let block = Block::from_fn(simd, |i| ((codes[i] - centre[i]) * scale + 0.5).floor());
    let (above, below) = (headroom(high, is_signed), headroom(-low, is_signed));
    (block, Frame { is_signed, centre, scale, coarse_scale, blacks, above, below })
}

#[simd]
pub(super) fn to_working_units<S: Simd>(codes: Vec3<S>, frame: &Frame<S>) -> Vec3<S> {
    ((codes - frame.centre) * frame.scale + 0.5).floor()
}

/// The block from -128 to 128.
#[simd]
pub(super) fn coarse_block<S: Simd>(block: &Block<S, 3>, frame: &Frame<S>) -> Block<S, 3> {
    block.map(|values| (values * frame.coarse_scale).floor())
}
