//! EAC for every frame: a few tables that differ most, each stretched over the block's range.

use super::eac_levels::*;
use super::palette::NO_FIT;
use crate::common::*;

const TRIES: [Try; 5] = [USUAL_TRY, FINE_TRY, (2, 26.0), (15, 18.0), (11, 18.0)];

/// The longest range for which alpha takes [`FINE_TRY`].
const FINE_RANGE: f32 = 8.0;

/// It takes no credit for clamping.
#[inline(always)]
fn rough_error<S: Simd>(values: &Plane<S>, levels: &Levels<S>) -> Float<S> {
    let (far, [a, b, c, d]) = ((*values - levels.middle()).abs(), levels.distances().0);
    let errors = off_pair(&far, a, b).min(off_pair(&far, c, d));
    errors.dot(errors)
}

#[simd]
pub(super) fn encode_channel<S: Simd>(values: &Plane<S>) -> [Word<S>; 2] {
    let (simd, ends) = (values.token(), [values.lowest(), values.highest()]);
    let (mut best, mut least) = (spanning(simd, ends, TRIES[0]), simd.splat(NO_FIT));
    for attempt in TRIES {
        let levels = spanning(simd, ends, attempt);
        let error = rough_error(values, &levels);
        (best, least) = (error.lt(least).select(levels, best), least.min(error));
    }
    pack_levels(values, &best)
}

/// Beside a colour block there is no time to compare tables.
#[simd]
pub(super) fn encode_alpha<S: Simd>(values: &Plane<S>) -> [Word<S>; 2] {
    let (simd, ends) = (values.token(), [values.lowest(), values.highest()]);
    let (fine, usual) = (spanning(simd, ends, FINE_TRY), spanning(simd, ends, USUAL_TRY));
    pack_levels(values, &(ends[1] - ends[0]).le(FINE_RANGE).select(fine, usual))
}
