//! The plane of colour that fits a block best.

use std::array::from_fn;

use crate::common::*;

/// Green has seven bits, and red and blue six.
const TOP: [f32; 3] = [63.0, 127.0, 63.0];
const DENSITY: [f32; 3] = [253.0 / 1024.0, 255.0 / 512.0, 253.0 / 1024.0];
const STEP: [f32; 3] = [4.0625, 2.015625, 4.0625];

/// A block is a gentle gradient if its squared distance from a plane is below this.
const GENTLE_RESIDUAL: f32 = 12.0;

const RAMP: [f32; 4] = [-3.0, -1.0, 1.0, 3.0];

/// The sum of the squares of [`RAMP`] over a block.
const RAMP_SQUARES: f32 = 80.0;

/// For each channel: the sum of the texels, and those sums weighted by [`RAMP`] across and down.
#[derive(Clone, Copy)]
pub(super) struct Slopes<S: Simd> {
    pub sums: Vec3<S>,
    pub across: Vec3<S>,
    pub down: Vec3<S>,
    /// Of all channels.
    pub squares: Float<S>,
}

varying!(Slopes { sums, across, down, squares });

#[simd]
pub(super) fn slopes_of<S: Simd>(block: &Block<S, 3>) -> Slopes<S> {
    let simd = block.token();
    Slopes {
        sums: channel_sums(block),
        across: weighted_sums(block, simd.splat(from_fn::<_, 16, _>(|texel| RAMP[texel % 4]))),
        down: weighted_sums(block, simd.splat(from_fn::<_, 16, _>(|texel| RAMP[texel / 4]))),
        squares: Vec3::from_fn(simd, |channel| block[channel].dot(block[channel])).sum(),
    }
}

/// The squared distance of the texels from their mean.
#[inline(always)]
pub(super) fn variation<S: Simd>(slopes: &Slopes<S>) -> Float<S> {
    slopes.squares - (slopes.sums * slopes.sums * 0.0625).floor().sum()
}

/// Steps of grey would band in such a block, even where their error is lower.
#[simd]
pub(super) fn is_gentle<S: Simd>(slopes: &Slopes<S>) -> Flag<S> {
    // The limits keep the sums exact, and only steep or noisy blocks reach them.
    let (across, down) = (slopes.across.abs().min(1023.0), slopes.down.abs().min(1023.0));
    let explained = across.dot(across) + down.dot(down);
    let all = RAMP_SQUARES * variation(slopes).min(131_072.0);
    (all - explained).lt(RAMP_SQUARES * GENTLE_RESIDUAL) & (2.0 * explained).gt(all)
}

/// The codes of the least-squares corners, which are first moved by `bias` codes.
#[simd]
pub(super) fn planar_codes<S: Simd>(slopes: &Slopes<S>, bias: Vec3<S>) -> Matrix<S, 3> {
    // In sixteenths: the rise over four texels is a tenth of a weighted sum.
    const TO_RISE: f32 = 205.0 / 128.0;
    let (across, down) = ((slopes.across * TO_RISE).round(), (slopes.down * TO_RISE).round());
    let origin = (slopes.sums - (across + down) * 0.375).round();
    let corners = Matrix([origin, origin + across, origin + down]);
    corners.map(|corner| (corner * DENSITY * 0.0625 + (bias + 0.5)).floor())
}

#[inline(always)]
pub(super) fn storable<S: Simd>(codes: &Matrix<S, 3>) -> Matrix<S, 3> {
    codes.map(|corner| corner.clamp(0.0, TOP))
}

/// The origin, and the rises across and down.
#[inline(always)]
pub(super) fn planar_rises<S: Simd>(codes: &Matrix<S, 3>) -> [Vec3<S>; 3] {
    let [origin, across, down] = codes.map(|corner| (corner * STEP).floor()).0;
    [origin, across - origin, down - origin]
}
