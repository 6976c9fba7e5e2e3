//! EAC at `balanced` and `best`: every table, with multipliers and bases around those that span the
//! block.

use super::eac_levels::*;
use super::palette::NO_FIT;
use crate::Quality;
use crate::common::*;

#[simd]
fn levels_error<S: Simd>(values: &Plane<S>, levels: &Levels<S>) -> Float<S> {
    let [lower, upper] = levels.values();
    let below = off_pair(values, lower[1], lower[0]).min(off_pair(values, lower[3], lower[2]));
    let above = off_pair(values, upper[0], upper[1]).min(off_pair(values, upper[2], upper[3]));
    let errors = below.min(above);
    errors.dot(errors)
}

/// The first `count` of 0, -1, 1, -2 and so on.
fn alternating(count: i32) -> impl Iterator<Item = f32> {
    (0..count).map(|turn| ((turn + 1) / 2 * if turn % 2 == 0 { 1 } else { -1 }) as f32)
}

#[simd]
pub(super) fn encode_channel<S: Simd>(values: &Plane<S>, quality: Quality) -> [Word<S>; 2] {
    let (multipliers, bases) = if quality == Quality::Best { (3, 37) } else { (2, 5) };
    let (simd, ends) = (values.token(), [values.lowest(), values.highest()]);
    let (mut best, mut least) = (spanning(simd, ends, FINE_TRY), simd.splat(NO_FIT));
    let whole_tables = (0..16).map(|table| (table, 2.0 * table_steps(table)[3]));
    for attempt @ (_, span) in [FINE_TRY].into_iter().chain(whole_tables) {
        // The multipliers lie to both sides of the one that would span the block.
        let first = spanning(simd, ends, attempt);
        let toward = (first.multiplier * span).gt(ends[1] - ends[0]).select(1.0, -1.0);
        for change in alternating(multipliers) {
            let mut levels = first;
            levels.multiplier = (first.multiplier + toward * change).clamp(1.0, MOST_MULTIPLIER);
            let coarse = simd.splat(quality != Quality::Best).select(levels.multiplier, 1.0);
            let (base, stride) = (central_base(ends, levels.multiplier), (0.5 * coarse).ceil());
            for shift in alternating(bases) {
                levels.base = (base + stride * shift).clamp(0.0, 255.0);
                let error = levels_error(values, &levels);
                (best, least) = (error.lt(least).select(levels, best), least.min(error));
            }
        }
        if least.eq(0.0).all() {
            break;
        }
    }
    pack_levels(values, &best)
}
