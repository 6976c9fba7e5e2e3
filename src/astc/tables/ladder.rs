//! Quantisation as a formula.
//!
//! The values of every range are symmetric about the middle, and those of the lower half are, by
//! rank, `floor(rank * step + floor(rank / radix) * carry)`. With the two constants, a kernel
//! quantises a whole vector in a few operations, where a table would take a load for each value.

use super::range::Range;

/// A range and its constants, packed as `unpack_ladder` in `shaders/astc/ladder.wgsl` reads them.
pub(crate) type PackedLadder = [u32; 2];

pub(crate) fn color_ladder(range: Range) -> PackedLadder {
    pack(range, (0..range.levels()).map(|code| range.color(code)).collect())
}

pub(crate) fn weight_ladder(range: Range) -> PackedLadder {
    pack(range, (0..range.levels()).map(|code| range.weight(code)).collect())
}

fn pack(range: Range, mut values: Vec<u32>) -> PackedLadder {
    values.sort_unstable();
    let lower_half = &values[..values.len().div_ceil(2).max(2)];
    let (step, carry) = exact_formula(lower_half, range.radix);
    let (density, bias) = inverse_formula(lower_half);
    [range.bits | range.radix << 4 | bias << 8 | density << 16, step | ((carry + 128) as u32) << 16]
}

/// `step` and `carry` in 64ths, with no carry where there is such a formula.
fn exact_formula(values: &[u32], radix: u32) -> (u32, i32) {
    let fits = |&(step, carry): &(u32, i32)| {
        (0..).zip(values).all(|(rank, &value)| {
            ((rank * step) as i32 + (rank / radix) as i32 * carry) >> 6 == value as i32
        })
    };
    let steps = values[1] * 64..values[1] * 64 + 64;
    let carries = (0..128).flat_map(|size| [size, -size]);
    let mut formulas = carries.flat_map(|carry| steps.clone().map(move |step| (step, carry)));
    formulas.find(fits).expect("every ASTC range follows the formula")
}

/// The rank nearest to a value is `floor(value * density + bias)`, by a least-squares line through
/// the values. `density` is in 4096ths and `bias` in 256ths.
fn inverse_formula(values: &[u32]) -> (u32, u32) {
    let count = values.len() as i64;
    let total = |term: fn(i64, i64) -> i64| -> i64 {
        (0..).zip(values).map(|(rank, &value)| term(rank, value.into())).sum()
    };
    let (ranks, sum) = (total(|rank, _| rank), total(|_, value| value));
    let spread = count * total(|rank, _| rank * rank) - ranks * ranks;
    let moment = count * total(|rank, value| rank * value) - ranks * sum;
    let density = (4096 * spread + moment / 2) / moment;
    let bias = 128 + (4096 * ranks - density * sum) / (16 * count);
    (density as u32, bias as u32)
}
