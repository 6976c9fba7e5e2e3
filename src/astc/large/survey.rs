//! What the moments say about each line of a shape.

use super::detail::*;
use super::lines::{MOST_LINES, Ruler};
use super::scatter::*;
use super::shape::{Shape, next_partition};
use super::totals::Texels;
use crate::astc::classes::{ColorCosts, Traits, class_costs};
use crate::astc::shortlist::DEAREST;
use crate::astc::spread::*;
use crate::common::*;

/// The variance below which an offset is likely to reach.
const SHORT_VARIANCE: f32 = 96.0;

/// For 256 texels.
const COLOR_COSTS: ColorCosts = ColorCosts { scaled: 24.0, direct: 48.0, contracted: 28.0 };

/// A third, or just over, in few bits.
const THIRD: f32 = 11.0 / 32.0;

/// One line. All of it is zero in a block that lacks the line.
#[derive(Clone, Copy)]
pub(super) struct Survey<S: Simd> {
    pub count: Float<S>,
    pub sums: Vec4<S>,
    /// It reads the zoomed distance from the mean, along the principal axis.
    pub ruler: Ruler<S>,
    /// The sums of the squares of those distances, and of the distances from the line.
    energy: Float<S>,
    pub off_line: Float<S>,
    /// For each endpoint class: what it costs that the line has to be grey, or go through black.
    pub detours: Vec4<S>,
    /// For each class: the cost of rounding the endpoints, for each squared step, in 256ths.
    pub across: Vec4<S>,
    pub is_short: Flag<S>,
    pub is_opaque: Flag<S>,
}

varying!(Survey { count, sums, ruler, energy, off_line, detours, across, is_short, is_opaque });

pub(super) struct Lines<S: Simd> {
    pub each: [Survey<S>; MOST_LINES],
    pub detail: Detail<S>,
}

impl<S: Simd> Lines<S> {
    #[inline(always)]
    pub fn stretch(&self, line: usize) -> Stretch<S> {
        let Survey { count, energy, .. } = self.each[line];
        Stretch { count, energy, low: self.detail.low[line], high: self.detail.high[line] }
    }
}

#[simd]
fn no_line<S: Simd>(simd: S) -> Survey<S> {
    let (zero, zeros, no) = (simd.splat(0.0), simd.splat([0.0; 4]), simd.splat(false));
    Survey {
        count: zero,
        sums: zeros,
        ruler: Ruler { axis: zeros, bias: zero },
        energy: zero,
        off_line: zero,
        detours: zeros,
        across: zeros,
        is_short: no,
        is_opaque: no,
    }
}

/// What it costs a line that it goes through black, and that it is grey.
#[simd]
fn detours<S: Simd>(spread: &Matrix<S, 4>, totals: &Moments<S>, zoom: Float<S>) -> Vector<S, 2> {
    let Moments { count, sums, .. } = *totals;
    // The mean's squared distance from grey is a third of its channels' squared differences.
    let tints = nearest_quotients(sums - vec4(sums[G], sums[B], sums[R], sums[A]), count);
    let tint = zoomed(leading_bits(tints.dot(tints)) * (count * THIRD + 1.0).floor(), zoom);
    let grey = zoomed(off_direction(spread, sums.splat(RGB) * AXIS_LENGTH), zoom) + tint;
    Vector([zoomed(off_direction(spread, ray(sums, 7)), zoom), grey])
}

/// The line through texels with these moments, in the channels that are `kept`.
#[simd]
fn survey_line<S: Simd>(kept: Vec4<S>, totals: &Moments<S>, zoom: Float<S>) -> Survey<S> {
    let (Moments { count, sums, .. }, spread) = (*totals, scatter(kept.token(), totals));
    let own_spread = keep_channels(&spread, kept);
    let left = residuals(&own_spread);
    let off_line = zoomed(left.all_channels, zoom);
    let avoidable = detours(&spread, totals, zoom) - zoomed(left.without_channel[A], zoom);
    // A colour channel with a plane of its own needs endpoints of its own.
    let [scaled, grey] = kept.dot(RGB).eq(3.0).select(avoidable, [DEAREST; 2]).0;

    let is_opaque = sums[A].eq(255.0 * count);
    let is_short = diagonal(&spread).highest().lt(SHORT_VARIANCE * count);
    let traits = Traits { count, sums, is_short, is_opaque };
    let [detours, across] = class_costs(traits, [grey, scaled, sums.splat(DEAREST)], &COLOR_COSTS);
    Survey {
        count,
        sums,
        ruler: distance_ruler(&own_spread, mean_of(sums, count), zoom),
        energy: zoomed(diagonal(&own_spread).sum(), zoom) - off_line,
        off_line,
        detours: detours.clamp(0.0, DEAREST),
        across: across * count,
        is_short,
        is_opaque,
    }
}

#[simd]
pub(super) fn survey_lines<S: Simd>(
    texels: &Texels<'_, S>,
    shape: &Shape<S>,
    zoom: Float<S>,
) -> Lines<S> {
    let (simd, count, apart) = (texels.token(), shape.most_lines(), only_channel(shape.channel));
    let (mut each, mut rest) = ([no_line(simd); MOST_LINES], texels.totals);
    for (index, line) in each[..count].iter_mut().enumerate() {
        let is_second_plane = shape.is_dual() & (index == 1);
        let totals = next_partition(texels, shape, index, &mut rest);
        let survey = survey_line(is_second_plane.select(apart, 1.0 - apart), &totals, zoom);
        *line = (shape.has_partition(index) | is_second_plane).select(survey, *line);
    }
    let (rulers, mut detail) = (each.map(|line| line.ruler), Detail::new(simd));
    for plane in 0..shape.most_planes() {
        let (waves, has_plane) = shape.plane(plane);
        add_detail(texels, &mut detail, (&waves, has_plane), &rulers[..count]);
    }
    Lines { each, detail }
}
