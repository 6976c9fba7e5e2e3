//! From floats to the small whole numbers that the search works on.
//!
//! BC6H interpolates the bit patterns of half floats, here called codes, which grow with the
//! logarithm of the value. They have 15 bits and a sign, too many to multiply exactly. So a block
//! is moved to its centre and scaled by a power of two until it fits in 11 bits. No mode has
//! endpoints finer than a thousandth of the block's range, so nothing that matters is lost.

use crate::reference::common::*;

/// The code of 65504, the largest half float.
pub(super) const LARGEST_CODE: f32 = 31743.0;

/// How a block's codes map to working units.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub is_signed: bool,
    pub centre: Vec4,
    /// Working units in a code: a power of two, 1 at most.
    pub scale: f32,
    /// The power of two that brings working units to -128 to 128, for covariances.
    pub coarse_scale: f32,
    /// A bit for each texel that must stay black.
    pub blacks: u32,
}

/// The nearest half float's code, with ties to even. Magnitudes stop at 65504.
#[inline(always)]
fn half_code(value: f32, is_signed: bool) -> f32 {
    let bits = value.to_bits() as i32;
    let size = if is_signed { bits & 0x7fff_ffff } else { bits }.clamp(0, 0x477f_e000);
    let normal = (size + ((size >> 13) & 1) + (0xfff - (112 << 23))) >> 13;
    // Below 2^-14 codes are linear in the value, and above it they fall behind that line.
    let denormal = (f32::from_bits(size as u32) * 16_777_216.0).round_ties_even();
    let code = lesser(denormal, greater(normal as f32, 1024.0));
    if bits < 0 { -code } else { code }
}

/// A NaN becomes the lowest other value of the plane, where it stretches no line, or else 0.
#[inline(always)]
fn half_codes(values: Plane, is_signed: bool) -> Plane {
    let codes = Plane::from_fn(|i| half_code(values[i], is_signed));
    let low = Plane::from_fn(|i| if values[i].is_nan() { 65536.0 } else { codes[i] }).lowest();
    let stand_in = if low > LARGEST_CODE { 0.0 } else { low };
    Plane::from_fn(|i| if values[i].is_nan() { stand_in } else { codes[i] })
}

/// The block in working units, from -1024 to 1024.
#[inline(always)]
pub(super) fn frame_block(floats: &Block, is_signed: bool) -> (Block, Frame) {
    let r = half_codes(floats.r, is_signed);
    let g = half_codes(floats.g, is_signed);
    let b = half_codes(floats.b, is_signed);
    let low = vec4(r.lowest(), g.lowest(), b.lowest(), 0.0);
    let high = vec4(r.highest(), g.highest(), b.highest(), 0.0);
    let centre = ((low + high) * 0.5).floor();
    let range = (high - low).highest();
    let scale = lesser(fitting_scale(range, 11), 1.0);
    let coarse_scale = lesser(fitting_scale(range * scale, 8), 1.0);

    // Beside negative values black lies inside the line, where no endpoint can hold it.
    let rows = pack_rows((r + g + b).below(1.0), 1);
    let blacks = rows[0] | rows[1] << 4 | rows[2] << 8 | rows[3] << 12;
    let blacks = if low.lowest() < 0.0 { 0 } else { blacks };
    let block = Block {
        r: ((r - centre[0]) * scale + 0.5).floor(),
        g: ((g - centre[1]) * scale + 0.5).floor(),
        b: ((b - centre[2]) * scale + 0.5).floor(),
        a: Plane::ZERO,
    };
    (block, Frame { is_signed, centre, scale, coarse_scale, blacks })
}

#[inline(always)]
pub(super) fn to_working_units(frame: &Frame, codes: Vec4) -> Vec4 {
    ((codes - frame.centre) * frame.scale + 0.5).floor()
}

/// The block from -128 to 128.
#[inline(always)]
pub(super) fn coarse_block(block: &Block, frame: &Frame) -> Block {
    let scale = frame.coarse_scale;
    let (r, g, b) =
        ((block.r * scale).floor(), (block.g * scale).floor(), (block.b * scale).floor());
    Block { r, g, b, a: Plane::ZERO }
}
