//! The sums over the decoded weights, which give both the least-squares lines and the error of any
//! others without another pass over the texels.

use super::grid::Grid;
use super::lines::Waves;
use super::scatter::{centred, nearest_quotients};
use super::survey::Survey;
use super::totals::Texels;
use crate::common::*;

/// Half a span goes up to this many sixteenths, which keeps its product with the weights exact.
const LONGEST_REACH: f32 = 3584.0;

/// For one line, the sums of its texels' weights, of their squares, and of weight times texel.
#[derive(Clone, Copy)]
pub(super) struct Tally<S: Simd> {
    weights: Float<S>,
    squares: Float<S>,
    products: Vec4<S>,
}

varying!(Tally { weights, squares, products });

impl<S: Simd> Tally<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self { weights: simd.splat(0.0), squares: simd.splat(0.0), products: simd.splat([0.0; 4]) }
    }
}

/// Adds a plane of weights, for the blocks that have it. A weight is less than a byte, so its
/// products are exact.
#[simd]
pub(super) fn tally_plane<S: Simd>(
    texels: &Texels<'_, S>,
    tallies: &mut [Tally<S>],
    (waves, has_plane): (&Waves<S>, Flag<S>),
    grid: &Grid<S>,
) {
    for x in 0..texels.side() {
        let between = grid.columns_around(x);
        for y in 0..texels.side() {
            let (texel, weight) = (texels.at(x, y), grid.infill(&between, y));
            for (tally, is_member) in tallies.iter_mut().zip(waves.members(x, y)) {
                let own = (is_member & has_plane).select(weight, 0.0);
                tally.weights = own.inexact_mul_add(1.0, tally.weights);
                tally.squares = own.inexact_mul_add(own, tally.squares);
                tally.products =
                    texel.zip(tally.products, |value, sum| own.inexact_mul_add(value, sum));
            }
        }
    }
}

/// A [`Tally`] by channel, with the sums of the texels themselves.
pub(super) struct Sums<S: Simd> {
    count: Float<S>,
    texels: Vec4<S>,
    weights: Vec4<S>,
    squares: Vec4<S>,
    products: Vec4<S>,
}

/// The sums of a partition, in which `channel` has those of the `second` plane.
#[simd]
pub(super) fn partition_sums<S: Simd>(
    line: &Survey<S>,
    [own, second]: [Tally<S>; 2],
    channel: Word<S>,
) -> Sums<S> {
    let simd = channel.token();
    let is_apart = |i: usize| channel.eq(i as u32);
    Sums {
        // A block that lacks the partition goes through it with zeros.
        count: line.count.max(1.0),
        texels: line.sums,
        weights: Vec4::from_fn(simd, |i| is_apart(i).select(second.weights, own.weights)),
        squares: Vec4::from_fn(simd, |i| is_apart(i).select(second.squares, own.squares)),
        products: Vec4::from_fn(simd, |i| is_apart(i).select(second.products[i], own.products[i])),
    }
}

/// Half the span of a least-squares line, in sixteenths.
#[inline]
#[simd]
fn half_span<S: Simd>(moment: Float<S>, spread: Float<S>) -> Float<S> {
    let scale = fitting_scale(spread, 11);
    let divisor = (spread.max(1.0) * scale).round();
    let most = LONGEST_REACH * divisor;
    let scaled = (moment * (512.0 * scale)).round().clamp(-most, most);
    quotient(scaled + (0.5 * divisor).floor(), divisor)
}

/// In sixteenths and not clamped. If the weights are all equal, both ends are the mean.
#[simd]
pub(super) fn ideal_line<S: Simd>(simd: S, sums: &Sums<S>) -> Line<S> {
    let Sums { count, texels, weights, squares, products } = *sums;
    let moment = centred(products, weights, texels, count);
    let spread = centred(squares, weights, weights, count);
    let reach = Vec4::from_fn(simd, |i| half_span(moment[i], spread[i]));
    let mean = nearest_quotients(texels, count);
    let off_middle = (reach * (weights - 32.0 * count) * (1.0 / 32.0)).round();
    let middle =
        mean * 16.0 + nearest_quotients((texels - mean * count) * 16.0 - off_middle, count);
    Line { start: (middle - reach) * 0.0625, end: (middle + reach) * 0.0625 }
}

/// What a partition adds to a channel's squared error, beside the squares of its texels, in 256ths.
/// The terms wrap, and only their total over the block is in range.
#[inline(always)]
pub(super) fn error_term<S: Simd>(sums: &Sums<S>, line: &Line<S>, channel: usize) -> Word<S> {
    let start = line.start[channel].to_word();
    let (span, squares) = (line.end[channel].to_word() - start, sums.squares[channel].to_word());
    let flat = start * (start * sums.count.to_word() - 2 * sums.texels[channel].to_word());
    let slope = span * (sums.products[channel].to_word() - start * sums.weights[channel].to_word());
    256 * flat - 8 * slope
        + span * span * (squares >> 4)
        + ((span * span * (squares & 15) + 15) >> 4)
}
