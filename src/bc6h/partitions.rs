//! Ranking the 32 partitions without fitting them.
//!
//! What a region's best line misses is the sum of the two smaller eigenvalues of its scatter
//! matrix. The sum of the matrix's 2x2 minors over its trace is close to that, and needs no axis.
//! The second region's sums are taken, and the first region's are what is left of the block's.

use super::tables::TABLES;
use super::texels::Frame;
use crate::common::*;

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
    let per_texel = eighths * small_quotient(count.splat(2048.0), count);
    (per_texel * inverse_scale(scale) * (1.0 / 1024.0)).floor()
}

/// The four likeliest partitions, best first, each in the low five bits under its score.
#[simd]
pub(super) fn rank_partitions<S: Simd>(
    coarse: &Block<S, 3>,
    whole: &Moments<S, 3>,
) -> [Word<S>; 4] {
    let mut leaders = [coarse.splat(NOTHING); 4];
    for (partition, entry) in (0..).zip(TABLES.partitions) {
        let second = masked_moments(coarse, entry & 0xffff);
        let first = whole.without(&second);
        let score = likely_error(&first.spread(), first.count)
            + likely_error(&second.spread(), second.count);
        enter(&mut leaders, score.to_word() << 5 | partition);
    }
    leaders
}

/// Whether a leader's likely error is a quarter above `error`, which is in working units.
#[simd]
pub(super) fn is_hopeless<S: Simd>(leader: Word<S>, error: Float<S>, frame: &Frame<S>) -> Flag<S> {
    let coarse_error = error * (16.0 * frame.coarse_scale * frame.coarse_scale);
    (4 * (leader >> 5)).gt(5 * coarse_error.to_word())
}
