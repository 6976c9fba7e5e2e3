//! Individual and differential blocks: each half is a base colour and a table of steps along grey.

use super::colors::*;
use super::effort::Effort;
use super::pack::pack_halves;
use super::palette::*;
use crate::common::*;

/// The texels of the first and the second half: side by side, and flipped.
pub(super) const HALVES: [[[usize; 8]; 2]; 2] = [
    [[0, 1, 4, 5, 8, 9, 12, 13], [2, 3, 6, 7, 10, 11, 14, 15]],
    [[0, 1, 2, 3, 4, 5, 6, 7], [8, 9, 10, 11, 12, 13, 14, 15]],
];

const HALF_MOVES: u32 = COLOR_MOVES + 2;

type Half<S> = Matrix<S, 3, 8>;

#[derive(Clone, Copy)]
struct HalfFit<S: Simd> {
    codes: Vec3<S>,
    table: Word<S>,
    error: Float<S>,
}

varying!(HalfFit { codes, table, error });

#[derive(Clone, Copy)]
pub(super) struct Halves<S: Simd> {
    pub error: Float<S>,
    fits: [HalfFit<S>; 2],
    is_differential: Flag<S>,
    flips: Flag<S>,
}

varying!(Halves { error, fits, is_differential, flips });

#[inline]
#[simd]
fn half_palette<S: Simd>(codes: Vec3<S>, table: Word<S>, bits: &Precision<S>) -> Palette<S> {
    let (small, large) = modifiers(table);
    make_palette(vec4(small, large, -small, -large), [bits.widen(codes); 4])
}

/// Where a search starts: a base in eighths, and how far the texels reach from it.
#[simd]
fn guess_half<S: Simd>(half: &Half<S>) -> (Vec3<S>, Float<S>) {
    let sums = Vec3::from_fn(half.token(), |channel| half[channel].sum());
    let brightness = half[R] + half[G] + half[B];
    let (low, high) = (brightness.lowest(), brightness.highest());
    // Between the mean and the middle of the range.
    let shift = ((2.0 * (high + low) - 0.5 * sums.sum()) * THIRD).round();
    ((sums + shift) * 0.125, 0.5 * (high - low))
}

/// Keeps a base and table if they are better, and says whether they were for any block.
#[inline]
#[simd]
fn try_half<S: Simd>(
    half: &Half<S>,
    best: &mut HalfFit<S>,
    (codes, table): (Vec3<S>, Word<S>),
    bits: &Precision<S>,
) -> bool {
    let error = palette_error(&half_palette(codes, table, bits), half);
    let gains = error.lt(best.error);
    *best = gains.select(HalfFit { codes, table, error }, *best);
    gains.any()
}

/// The best base from `low` to `high`. It scans tables and places along grey, and then moves the best
/// of those for as long as that gains.
#[simd]
fn search_half<S: Simd>(
    half: &Half<S>,
    bits: &Precision<S>,
    [low, high]: [Vec3<S>; 2],
    effort: &Effort,
) -> HalfFit<S> {
    let (base, reach) = guess_half(half);
    let first_table = window_start(table_within(reach), effort.tables);
    let mut best = HalfFit { codes: low, table: first_table, error: half.splat(NO_FIT) };
    for offset in 0..effort.tables {
        let table = first_table + offset;
        let stride = (effort.least_shift + modifiers(table).1 * effort.shift_share).floor();
        for shift in 0..effort.shifts {
            let moved = base + stride * (shift as f32 - (effort.shifts / 2) as f32);
            try_half(half, &mut best, (bits.nearest_codes(moved).clamp(low, high), table), bits);
        }
    }
    let mut idle = 0;
    for index in (0..HALF_MOVES).cycle().take(effort.most_half_moves as usize) {
        let codes = (best.codes + color_move(index)).clamp(low, high);
        let table = index_move(best.table, index, COLOR_MOVES);
        idle = if try_half(half, &mut best, (codes, table), bits) { 0 } else { idle + 1 };
        if idle == HALF_MOVES {
            break;
        }
    }
    best
}

/// The first two attempts take the mode that the halves' colours suggest, and the next two the other.
/// The last two are differential, with the second half leading.
#[simd]
pub(super) fn fit_halves<S: Simd>(block: &Block<S, 3>, attempt: u32, effort: &Effort) -> Halves<S> {
    let (simd, flip, is_reversed) = (block.token(), attempt as usize % 2, attempt >= 4);
    let halves = HALVES[flip]
        .map(|texels| Half::from_fn(simd, |c| Vector::from_fn(simd, |i| block[c][texels[i]])));
    let is_near = is_within_delta(guess_half(&halves[0]).0, guess_half(&halves[1]).0);
    let is_differential = (is_near ^ (attempt >= 2)) | is_reversed;
    let bits = Precision::new(is_differential);
    let all @ [low, high] = [simd.splat([0.0; 3]), Vector([bits.top; 3])];
    let leader = search_half(&halves[usize::from(is_reversed)], &bits, all, effort);

    // Outside these, a decoder would take the block for another mode.
    let deltas = if is_reversed { [-MOST_DELTA, -LEAST_DELTA] } else { [LEAST_DELTA, MOST_DELTA] };
    let near = [low.max(leader.codes + deltas[0]), high.min(leader.codes + deltas[1])];
    let range = is_differential.select(near, all);
    let follower = search_half(&halves[usize::from(!is_reversed)], &bits, range, effort);
    let fits = if is_reversed { [follower, leader] } else { [leader, follower] };
    let flips = simd.splat(flip == 1);
    Halves { error: leader.error + follower.error, fits, is_differential, flips }
}

#[simd]
pub(super) fn halves_choice<S: Simd>(halves: &Halves<S>) -> Choice<S> {
    let Halves { fits: [first, second], is_differential, flips, .. } = *halves;
    let (bits, codes) = (Precision::new(is_differential), [first.codes, second.codes]);
    Choice {
        high: pack_halves(is_differential, codes, [first.table, second.table], flips),
        palettes: [first, second].map(|fit| half_palette(fit.codes, fit.table, &bits)),
        second_texels: flips.select(0xcccc_cccc, 0xff00_ff00),
    }
}
