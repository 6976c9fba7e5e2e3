//! Four colours for texels to choose from, as every mode but the planar one has.

use super::words::place_of;
use crate::common::*;

/// Above the error of any fit.
pub(super) const NO_FIT: f32 = EXACT_LIMIT / 2.0;

/// With a texel, a colour gives their squared distance less the texel's square.
#[derive(Clone, Copy)]
pub(super) struct Palette<S: Simd> {
    biases: Vec4<S>,
    /// Minus twice each colour.
    factors: [Vec3<S>; 4],
}

varying!(Palette { biases, factors });

/// A block but for its indices. Those in `second_texels` choose from the second palette.
#[derive(Clone, Copy)]
pub(super) struct Choice<S: Simd> {
    pub high: Word<S>,
    pub palettes: [Palette<S>; 2],
    pub second_texels: Word<S>,
}

varying!(Choice { high, palettes, second_texels });

#[inline]
#[simd]
pub(super) fn make_palette<S: Simd>(steps: Vec4<S>, bases: [Vec3<S>; 4]) -> Palette<S> {
    let simd = steps.token();
    let colors = Matrix::<S, 4, 3>::from_fn(simd, |i| (bases[i] + steps[i]).clamp(0.0, 255.0));
    let biases = Vec4::from_fn(simd, |i| colors[i].dot(colors[i]));
    Palette { biases, factors: colors.map(|color| color * -2.0).0 }
}

/// A few products of bytes are exact.
#[inline(always)]
fn distances<S: Simd>(palette: &Palette<S>, texel: Vec3<S>) -> Vec4<S> {
    Vec4::from_fn(texel.token(), |i| {
        let [r, g, b] = palette.factors[i].0;
        let red = texel[R].inexact_mul_add(r, palette.biases[i]);
        texel[B].inexact_mul_add(b, texel[G].inexact_mul_add(g, red))
    })
}

/// It leaves out the squares of the texels.
#[simd]
pub(super) fn palette_error<S: Simd, const N: usize>(
    palette: &Palette<S>,
    texels: &Matrix<S, 3, N>,
) -> Float<S> {
    Vector::<S, N>::from_fn(texels.token(), |i| distances(palette, texels.row(i)).lowest()).sum()
}

/// The indices of the whole block, with their high bits above their low ones.
#[simd]
pub(super) fn palette_indices<S: Simd>(block: &Block<S, 3>, palette: &Palette<S>) -> Word<S> {
    let mut bits = block.splat(0);
    for texel in 0..16 {
        let index = lowest_channel(distances(palette, block.row(texel)));
        bits = bits | (index & 1 | index >> 1 << 16) << place_of(texel);
    }
    bits
}

/// A colour moves up or down, along grey or in one channel.
pub(super) const COLOR_MOVES: u32 = 8;

/// No move, for an `index` past those.
pub(super) fn color_move(index: u32) -> [f32; 3] {
    let (axis, sign) = (index as usize / 2, if index.is_multiple_of(2) { 1.0 } else { -1.0 });
    std::array::from_fn(|channel| if axis == 0 || axis == channel + 1 { sign } else { 0.0 })
}

/// A table or a spacing, which moves up at `first` and down after that.
#[inline(always)]
pub(super) fn index_move<S: Simd>(value: Word<S>, index: u32, first: u32) -> Word<S> {
    match index.checked_sub(first) {
        Some(0) => (value + 1).min(7),
        Some(1) => value.max(1) - 1,
        _ => value,
    }
}

/// The first of `count` tables or spacings around the one after `below`.
#[inline(always)]
pub(super) fn window_start<S: Simd>(below: Word<S>, count: u32) -> Word<S> {
    ((below + 1).max(count / 2) - count / 2).min(8 - count)
}
