//! Ranking the 32 partitions without fitting them.
//!
//! What a region's best line misses is the sum of the two smaller eigenvalues of its scatter
//! matrix. The sum of the matrix's 2x2 minors over its trace is close to that, and needs no axis.
//! The second region's sums are taken, and the first region's are what is left of the block's.

use super::tables::{PARTITIONS, SECOND_MASK, TABLES};
use super::texels::Frame;
use crate::common::*;

/// A [`likely_error`] over the number of its partition.
pub(super) type Leader<S> = Key<S, { PARTITIONS.ilog2() as usize }>;

/// 16 times the squared error that a region is likely to keep: what its line misses, and a 64th of
/// its variation for the gaps between eight levels.
#[simd]
fn likely_error<S: Simd>(spread: &Matrix<S, 3>, count: Float<S>) -> Float<S> {
    let scale = fitting_scale(diagonal(spread).sum(), 11);
    let variances = (diagonal(spread) * scale).trunc();
    let crosses = (Vector([spread[R][G], spread[G][B], spread[B][R]]) * scale).trunc();
    let [r, g, b] = variances.0;
    let trace = variances.sum().max(1.0);
    let minors = (variances.dot(Vector([g, b, r])) - crosses.dot(crosses)).max(0.0);
    let eighths = quotient(8.0 * minors, trace) + (trace * 0.125).floor();
    // From eighths to sixteenths, over the count, to ten binary places.
    let per_texel = eighths * small_quotient(count.splat(2.0 * 1024.0), count);
    (per_texel * inverse_scale(scale) * (1.0 / 1024.0)).floor()
}

/// The four likeliest partitions, best first.
#[simd]
pub(super) fn rank_partitions<S: Simd>(
    coarse: &Block<S, 3>,
    whole: &Moments<S, 3>,
) -> [Leader<S>; 4] {
    let mut leaders = [Leader::nothing(coarse.token()); 4];
    for (partition, entry) in (0_u32..).zip(TABLES.partitions) {
        let second = masked_moments(coarse, SECOND_MASK.read(entry));
        let first = whole.without(&second);
        let score = likely_error(&first.spread(), first.count)
            + likely_error(&second.spread(), second.count);
        enter(&mut leaders, Leader::new(score.to_word(), partition));
    }
    leaders
}

/// Whether a leader's likely error is a quarter above `error`, which is in working units.
#[simd]
pub(super) fn is_hopeless<S: Simd>(
    leader: Leader<S>,
    error: Float<S>,
    frame: &Frame<S>,
) -> Flag<S> {
    let coarse_error = error * (16.0 * frame.coarse_scale * frame.coarse_scale);
    (4 * leader.cost()).gt(5 * coarse_error.to_word())
}
