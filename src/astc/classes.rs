//! What each endpoint class is expected to cost a line, at any block size.

use crate::common::*;

/// How far from mid-grey the mean may lie with blue contraction undone, for both ends to be likely
/// to stay in range too.
const CONTRACTIBLE_REACH: f32 = 100.0;

/// Measured costs of a squared step of the endpoints' range, by what they store.
const LUMINANCE_COST: f32 = 12.0;
const ALPHA_COST: f32 = 18.0;

/// Those that differ between small and large blocks.
pub(super) struct ColorCosts {
    pub scaled: f32,
    pub direct: f32,
    pub contracted: f32,
}

/// What is left of those with an offset, which halves the step.
const OFFSET_SHARE: f32 = 3.0 / 8.0;

/// A line through `count` texels with these `sums`.
pub(super) struct Traits<S: Simd> {
    pub count: Float<S>,
    pub sums: Vec4<S>,
    /// Whether base plus offset is likely to reach.
    pub is_short: Flag<S>,
    pub is_opaque: Flag<S>,
}

/// For each class: its detour, out of those of a line that is `grey`, is `scaled` to go through
/// black, or is `barred`; and the cost of rounding its endpoints, for each squared step.
#[inline(always)]
pub(super) fn class_costs<S: Simd>(
    Traits { count, sums, is_short, is_opaque }: Traits<S>,
    [grey, scaled, barred]: [Float<S>; 3],
    costs: &ColorCosts,
) -> [Vec4<S>; 2] {
    let expanded = (sums * 2.0 - sums[B] - 127.5 * count).abs();
    let contracts = expanded[R].max(expanded[G]).lt(CONTRACTIBLE_REACH * count);
    let color = contracts.select(costs.contracted, costs.direct);
    let offset = is_short.select(OFFSET_SHARE, 1.0);
    let opaque = [
        vec4(grey, scaled, 0.0, 0.0),
        vec4(sums.splat(LUMINANCE_COST), costs.scaled, color * offset, color * offset),
    ];
    let with_alpha = [
        vec4(barred, grey, scaled, 0.0),
        vec4(
            sums.splat(0.0),
            (LUMINANCE_COST + ALPHA_COST) * offset,
            costs.scaled + ALPHA_COST,
            (color + ALPHA_COST) * offset,
        ),
    ];
    is_opaque.select(opaque, with_alpha)
}
