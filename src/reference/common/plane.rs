//! A block as four planes. The shader's element-wise plane functions are methods of [`Lanes`].

use super::{Lanes, Vec4, audit, vec4};

/// One value for each texel of a block, in rows from the top.
pub(crate) type Plane = Lanes<16>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Block {
    pub r: Plane,
    pub g: Plane,
    pub b: Plane,
    pub a: Plane,
}

impl Block {
    #[inline(always)]
    pub fn from_fn(channel: impl Fn(usize) -> Plane) -> Self {
        Self { r: channel(0), g: channel(1), b: channel(2), a: channel(3) }
    }
}

/// 1 for the texels whose bit is set in the low 16 bits of `mask`, and 0 for the others.
#[inline(always)]
pub(crate) fn mask_plane(mask: u32) -> Plane {
    Plane::from_fn(|i| if mask & (1 << i) != 0 { 1.0 } else { 0.0 })
}

/// Each row of levels below 2^bits as one number, with the left texel in the low bits. `bits <= 6`.
#[inline(always)]
pub(crate) fn pack_rows(levels: Plane, bits: u32) -> [u32; 4] {
    let shifted = levels * Plane::from_fn(|i| (1 << (bits * (i as u32 % 4))) as f32);
    let row = |y: usize| {
        (shifted[4 * y] + shifted[4 * y + 1]) + (shifted[4 * y + 2] + shifted[4 * y + 3])
    };
    Vec4::from_fn(row).to_u32()
}

#[inline(always)]
pub(crate) fn channel_sums(block: &Block) -> Vec4 {
    vec4(block.r.sum(), block.g.sum(), block.b.sum(), block.a.sum())
}

/// For each channel, the sum of its values times `weights`.
#[inline(always)]
pub(crate) fn weighted_sums(block: &Block, weights: Plane) -> Vec4 {
    vec4(block.r.dot(weights), block.g.dot(weights), block.b.dot(weights), block.a.dot(weights))
}

#[inline(always)]
#[track_caller]
pub(crate) fn project(block: &Block, axis: Vec4) -> Plane {
    let terms = [block.r * axis[0], block.g * axis[1], block.b * axis[2], block.a * axis[3]];
    if cfg!(debug_assertions) {
        audit::check_any_order(&(axis * 255.0).0);
    }
    (terms[0] + terms[1]) + (terms[2] + terms[3])
}
