//! What each size of grid would lose of the texels' places along their lines.
//!
//! A row of texels that a row of weights cannot hold has a part along each of the misfits for that
//! many weights. The squares of those parts are the error of the best fit, without any fitting.

use super::lines::*;
use super::scatter::share;
use super::totals::{Strip, Texels};
use crate::astc::shortlist::DEAREST;
use crate::astc::spread::leading_bits;
use crate::astc::tables::infill::{Misfit, misfits};
use crate::common::*;

pub(super) struct Detail<S: Simd> {
    /// By the number of columns of weights less one, and by the number of rows less one.
    across: Strip<S>,
    down: Strip<S>,
    /// The ends of each line.
    pub low: Vec3<S>,
    pub high: Vec3<S>,
}

impl<S: Simd> Detail<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let (strip, ends) = (simd.splat([0.0; MOST_SIDE]), simd.splat([0.0; MOST_LINES]));
        Self { across: strip, down: strip, low: ends, high: ends }
    }

    /// Detail that changes fast in both directions counts twice, which does no harm.
    #[inline(always)]
    pub fn grid_loss(&self, width: u32, height: u32) -> Float<S> {
        self.across[width as usize - 1] + self.down[height as usize - 1]
    }
}

#[simd]
fn add_misfits<S: Simd>(simd: S, losses: &mut Strip<S>, places: &[Float<S>], misfits: &[Misfit]) {
    // The sums and the differences of the strip's two halves.
    let mut folded = [simd.splat([0.0; MOST_SIDE / 2]); 2];
    for i in 0..places.len().div_ceil(2) {
        let (near, far) = (places[i], places[places.len() - 1 - i]);
        (folded[0][i], folded[1][i]) = (near + far, near - far);
    }
    for Misfit { weights, mirror, first_half } in misfits {
        let part = folded[usize::from(*mirror < 0.0)].dot(*first_half).round();
        losses[weights - 1] = losses[weights - 1] + part * part;
    }
}

/// Adds a plane of weights, for the blocks that have it.
#[simd]
pub(super) fn add_detail<S: Simd>(
    texels: &Texels<'_, S>,
    detail: &mut Detail<S>,
    (waves, has_plane): (&Waves<S>, Flag<S>),
    rulers: &[Ruler<S>],
) {
    let (simd, side, misfits) = (texels.token(), texels.side(), misfits(texels.footprint));
    let mut rows = [simd.splat([0.0; MOST_SIDE]); MOST_SIDE];
    for x in 0..side {
        let mut column = simd.splat([0.0; MOST_SIDE]);
        for (y, row) in rows[..side].iter_mut().enumerate() {
            let members = waves.members(x, y);
            let place = has_plane.select(position(texels.at(x, y), rulers, members), 0.0);
            (column[y], row[x]) = (place, place);
            for (line, is_member) in members[..rulers.len()].iter().enumerate() {
                let own = is_member.select(place, 0.0);
                detail.low[line] = detail.low[line].min(own);
                detail.high[line] = detail.high[line].max(own);
            }
        }
        add_misfits(simd, &mut detail.down, &column.0[..side], misfits);
    }
    for row in &rows[..side] {
        add_misfits(simd, &mut detail.across, &row.0[..side], misfits);
    }
}

/// Some texels along a `distance_ruler`.
#[derive(Clone, Copy)]
pub(super) struct Stretch<S: Simd> {
    pub count: Float<S>,
    /// The sum of the squares of their places.
    pub energy: Float<S>,
    pub low: Float<S>,
    pub high: Float<S>,
}

varying!(Stretch { count, energy, low, high });

/// A sixteenth of the sum of the texels' distances from one end times those from the other. Rounding
/// to weights costs in step with that: texels at the ends cost nothing.
#[simd]
pub(super) fn interior<S: Simd>(stretch: Stretch<S>) -> Float<S> {
    let ends = leading_bits((-stretch.low * stretch.high * 0.0625).floor());
    (ends * stretch.count - (stretch.energy * 0.0625).floor()).clamp(0.0, DEAREST)
}

/// Where least squares will put the ends. Few levels draw them in, the more so the more texels lie
/// between.
#[simd]
pub(super) fn likely_ends<S: Simd>(stretch: Stretch<S>, levels: Float<S>) -> Vector<S, 2> {
    let span = stretch.high - stretch.low;
    // At most a 64th of the count times the span squared is interior.
    let most = (leading_bits(span * span) * stretch.count * (1.0 / 64.0)).floor();
    let drawn_in = small_quotient(share(interior(stretch), most), levels) * (1.0 / 256.0);
    (Vector([stretch.low, stretch.high]) * (1.0 - drawn_in)).round()
}

/// The line between two readings of a `distance_ruler`, in sixteenths.
#[simd]
pub(super) fn line_between<S: Simd>(
    ends: Vector<S, 2>,
    axis: Vec4<S>,
    mean: Vec4<S>,
    zoom: Float<S>,
) -> Line<S> {
    let unit = axis * (16.0 * inverse_scale(zoom * zoom));
    Line {
        start: mean + (unit * ends[0]).round() * 0.0625,
        end: mean + (unit * ends[1]).round() * 0.0625,
    }
}
