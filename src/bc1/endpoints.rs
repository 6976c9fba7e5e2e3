//! From levels to RGB565 endpoints, and from endpoints back to levels.
//!
//! A level counts the steps from the first endpoint to the second. For fixed levels the error of a
//! channel is a quadratic in its two endpoints. Rounding them separately can move the whole palette
//! by half a step of RGB565, so one is rounded and the other is fitted again to make up for it.
//! That also gives a solid colour its best pair of endpoints, with no table.

use crate::common::*;

/// The largest value of each field of RGB565.
pub(super) const TOP_565: [f32; 3] = [31.0, 63.0, 31.0];

/// Eighths of a step of RGB565 in one code value.
const EIGHTHS_565: [f32; 3] = [249.0 / 256.0, 253.0 / 128.0, 249.0 / 256.0];

/// Sixteenths of a code value in one step of RGB565: near 16 * 255 / 31 and 16 * 255 / 63.
const SIXTEENTHS_565: [f32; 3] = [1053.0 / 8.0, 259.0 / 4.0, 1053.0 / 8.0];

/// A little over one step of RGB565, in the units of [`positions_on_axis`]. A block with less
/// contrast starts on its middle levels.
const FAINT_RANGE: f32 = 1200.0;

/// RGB565 endpoints, and two bits of level for each texel.
#[derive(Clone, Copy)]
pub(crate) struct ColourFit<S: Simd> {
    pub ends: Line<S, 3>,
    pub levels: Word<S>,
    /// The squared error. The one-pass fit does not measure it, and gives 0.
    pub error: Float<S>,
}

varying!(ColourFit { ends, levels, error });

/// All that least squares needs to know about the texels and their levels.
#[derive(Clone, Copy)]
pub(super) struct LevelMoments<S: Simd> {
    pub count: Float<S>,
    /// The sum of the levels, and of their squares.
    pub total: Float<S>,
    pub squares: Float<S>,
    /// The sum of the colours, and of the colours times the levels, in eighths of a step of RGB565.
    pub colours: Vec3<S>,
    pub weighted: Vec3<S>,
}

varying!(LevelMoments { count, total, squares, colours, weighted });

/// Texels that are left out of `count` and `sums` must have level 0.
#[simd]
pub(super) fn level_moments<S: Simd>(
    block: &Block<S, 3>,
    sums: Vec3<S>,
    count: Float<S>,
    levels: Plane<S>,
) -> LevelMoments<S> {
    LevelMoments {
        count,
        total: levels.sum(),
        squares: levels.dot(levels),
        colours: (sums * EIGHTHS_565).round(),
        weighted: (weighted_sums(block, levels) * EIGHTHS_565).round(),
    }
}

/// The least-squares first endpoint plus `eighths / 8`, rounded down and not clamped. If all levels
/// are equal, the mean stands for it.
#[simd]
pub(super) fn fit_start<S: Simd>(m: &LevelMoments<S>, eighths: f32) -> Vec3<S> {
    let is_flat = (m.count * m.squares).eq(m.total * m.total);
    let (total, squares) = (is_flat.select(0.0, m.total), is_flat.select(1.0, m.squares));
    let spread = m.count * squares - total * total;
    small_quotients(m.colours * squares - m.weighted * total + spread * eighths, 8.0 * spread)
}

/// The best second endpoint to go with `start`.
#[simd]
pub(super) fn fit_end<S: Simd>(m: &LevelMoments<S>, start: Vec3<S>, steps: f32) -> Vec3<S> {
    let squares = m.squares.max(1.0);
    let rest = (m.weighted - start * (8.0 * m.total)) * steps;
    (start + small_quotients(rest + 4.0 * squares, 8.0 * squares)).clamp(0.0, TOP_565)
}

/// For each texel, the level of the nearest colour between two RGB565 endpoints.
#[simd]
pub(super) fn palette_levels<S: Simd>(
    block: &Block<S, 3>,
    ends: Line<S, 3>,
    steps: f32,
) -> Plane<S> {
    // In sixteenths of a code value: whole ones would misplace levels that are only 1.35 apart.
    let start = (ends.start * SIXTEENTHS_565).round();
    let span = (ends.end * SIXTEENTHS_565).round() - start;
    let axis = (span * 0.0625).round();
    let reach = (span.dot(axis) * 0.0625).round().max(1.0);
    let offset = (0.5 * reach - start.dot(axis) * (steps * 0.0625)).floor();
    divided_levels(project(block, axis), steps, offset, reach, steps)
}

/// Where each texel lies along the principal axis of the colours. A code value is 32 to 110 units.
#[simd]
pub(crate) fn positions_on_axis<S: Simd>(block: &Block<S, 3>) -> Plane<S> {
    project(block, principal_axis(&block_moments(block).spread()))
}

/// Levels to start from. They are inset a little, because the extreme texels are rarely the best
/// endpoints. A block whose contrast is near one step of RGB565 gets only the middle levels, which
/// lie closer together than endpoints can; a solid one gets level 1.
#[simd]
pub(super) fn first_levels<S: Simd>(along: Plane<S>, steps: f32) -> Plane<S> {
    let (low, high) = (along.lowest(), along.highest());
    let range = (high - low).max(FAINT_RANGE);
    let gain = 2.0 * steps + 1.0;
    let offset = (steps + 1.0) * range - (0.5 * gain * (low + high)).floor() - 1.0;
    divided_levels(along, gain, offset, 2.0 * range, steps)
}
