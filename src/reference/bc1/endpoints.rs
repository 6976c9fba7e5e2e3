//! From levels to RGB565 endpoints, and from endpoints back to levels.
//!
//! A level counts the steps from the first endpoint to the second. For fixed levels the error of a
//! channel is a quadratic in its two endpoints. Rounding them separately can move the whole palette
//! by half a step of RGB565, so one is rounded and the other is fitted again to make up for it.
//! That also gives a solid colour its best pair of endpoints, with no table.

use crate::reference::common::*;

/// The largest value of each field of RGB565.
pub(crate) const TOP_565: Vec4 = vec4(31.0, 63.0, 31.0, 0.0);

/// Eighths of a step of RGB565 in one code value.
const EIGHTHS_565: Vec4 = vec4(249.0 / 256.0, 253.0 / 128.0, 249.0 / 256.0, 0.0);

/// RGB565 endpoints, and two bits of level for each texel.
#[derive(Clone, Copy)]
pub(crate) struct ColourFit {
    pub ends: Line,
    pub levels: u32,
    /// The squared error. The one-pass fit does not measure it, and gives 0.
    pub error: f32,
}

/// All that least squares needs to know about the texels and their levels.
#[derive(Clone, Copy)]
pub(crate) struct LevelMoments {
    pub steps: f32,
    pub count: f32,
    /// The sum of the levels, and of their squares.
    pub total: f32,
    pub squares: f32,
    /// The sum of the colours, and of the colours times the levels, in eighths of a step of RGB565.
    pub colours: Vec4,
    pub weighted: Vec4,
}

/// Texels that are left out of `count` and `sums` must have level 0.
#[inline(always)]
pub(crate) fn level_moments(
    block: &Block,
    sums: Vec4,
    count: f32,
    levels: Plane,
    steps: f32,
) -> LevelMoments {
    let weighted = vec4(block.r.dot(levels), block.g.dot(levels), block.b.dot(levels), 0.0);
    LevelMoments {
        steps,
        count,
        total: levels.sum(),
        squares: levels.dot(levels),
        colours: (sums * EIGHTHS_565).round(),
        weighted: (weighted * EIGHTHS_565).round(),
    }
}

/// The least-squares first endpoint plus `eighths / 8`, rounded down and not clamped. If all levels
/// are equal, the mean stands for it.
#[inline(always)]
pub(crate) fn fit_start(m: &LevelMoments, eighths: f32) -> Vec4 {
    let is_flat = m.count * m.squares == m.total * m.total;
    let (total, squares) = if is_flat { (0.0, 1.0) } else { (m.total, m.squares) };
    let spread = m.count * squares - total * total;
    small_quotients(m.colours * squares - m.weighted * total + spread * eighths, 8.0 * spread)
}

/// The best second endpoint to go with `start`.
#[inline(always)]
pub(crate) fn fit_end(m: &LevelMoments, start: Vec4) -> Vec4 {
    let squares = greater(m.squares, 1.0);
    let rest = (m.weighted - start * (8.0 * m.total)) * m.steps;
    (start + small_quotients(rest + 4.0 * squares, 8.0 * squares)).clamp(0.0, TOP_565)
}

/// For each texel, the level of the nearest colour between two RGB565 endpoints.
#[inline(always)]
pub(crate) fn palette_levels(block: &Block, ends: Line, steps: f32) -> Plane {
    // In sixteenths of a code value: whole ones would misplace levels that are only 1.35 apart.
    let sixteenths = vec4(1053.0 / 8.0, 259.0 / 4.0, 1053.0 / 8.0, 0.0);
    let start = (ends.start * sixteenths).round();
    let span = (ends.end * sixteenths).round() - start;
    let axis = (span * 0.0625).round();
    let reach = greater((span.dot(axis) * 0.0625).round_ties_even(), 1.0);
    let offset = (0.5 * reach - mul(start.dot(axis), steps * 0.0625)).floor();
    divided_levels(project_colours(block, axis), steps, offset, reach, steps)
}

/// [`project`] without alpha.
#[inline(always)]
pub(crate) fn project_colours(block: &Block, axis: Vec4) -> Plane {
    block.r * axis[0] + block.g * axis[1] + block.b * axis[2]
}

/// Where each texel lies along the principal axis of the colours. A code value is 32 to 110 units.
#[inline(always)]
pub(crate) fn positions_on_axis(block: &Block) -> Plane {
    let colours = Block { a: Plane::ZERO, ..*block };
    project_colours(block, principal_axis(&covariance(&colours, colour_sums(block))))
}

#[inline(always)]
pub(crate) fn colour_sums(block: &Block) -> Vec4 {
    vec4(block.r.sum(), block.g.sum(), block.b.sum(), 0.0)
}

/// Levels to start from. They are inset a little, because the extreme texels are rarely the best
/// endpoints. A block whose contrast is near one step of RGB565 gets only the middle levels, which
/// lie closer together than endpoints can; a solid one gets level 1.
#[inline(always)]
pub(crate) fn first_levels(along: Plane, steps: f32) -> Plane {
    let (low, high) = (along.lowest(), along.highest());
    let range = greater(high - low, 1200.0);
    let gain = 2.0 * steps + 1.0;
    let offset = (steps + 1.0) * range - (0.5 * gain * (low + high)).floor() - 1.0;
    divided_levels(along, gain, offset, 2.0 * range, steps)
}
