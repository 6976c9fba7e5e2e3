//! Quantisation as a formula.
//!
//! The values of every range are symmetric about the middle, and those of the lower half are, by
//! rank, `floor(rank * step + floor(rank / radix) * carry)`. With the two constants, a kernel
//! quantises a whole vector in a few operations, where a table would take a load for each value.

use super::range::Range;
use crate::common::BitField;

/// A range and its constants, packed as `unpack_ladder` in `shaders/astc/ladder.wgsl` reads them.
pub(crate) type PackedLadder = [u32; 2];

/// The first word.
pub(crate) const BITS: BitField = BitField::lowest(4);
pub(crate) const RADIX: BitField = BITS.next(4);
pub(crate) const BIAS: BitField = RADIX.next(8);
pub(crate) const DENSITY: BitField = BIAS.next(16);

/// The second word. The carry may be negative, so it is stored with [`CARRY_OFFSET`] added.
pub(crate) const STEP: BitField = BitField::lowest(16);
pub(crate) const CARRY: BitField = STEP.next(16);
pub(crate) const CARRY_OFFSET: i32 = 128;

/// What stands for 1 in those fields. The carry counts as the step does.
pub(crate) const BIAS_ONE: i64 = 256;
pub(crate) const DENSITY_ONE: i64 = 4096;
pub(crate) const STEP_ONE: u32 = 64;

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
    [
        BITS.pack_plain(range.bits)
            | RADIX.pack_plain(range.radix)
            | BIAS.pack_plain(bias)
            | DENSITY.pack_plain(density),
        STEP.pack_plain(step) | CARRY.pack_plain((carry + CARRY_OFFSET) as u32),
    ]
}

/// `step` and `carry`, with no carry where there is such a formula.
fn exact_formula(values: &[u32], radix: u32) -> (u32, i32) {
    let fits = |&(step, carry): &(u32, i32)| {
        (0..).zip(values).all(|(rank, &value)| {
            ((rank * step) as i32 + (rank / radix) as i32 * carry) >> STEP_ONE.ilog2()
                == value as i32
        })
    };
    let steps = values[1] * STEP_ONE..(values[1] + 1) * STEP_ONE;
    let carries = (0..CARRY_OFFSET).flat_map(|size| [size, -size]);
    let mut formulas = carries.flat_map(|carry| steps.clone().map(move |step| (step, carry)));
    formulas.find(fits).expect("every ASTC range follows the formula")
}

/// The rank nearest to a value is `floor(value * density + bias)`, by a least-squares line through
/// the values.
fn inverse_formula(values: &[u32]) -> (u32, u32) {
    let count = values.len() as i64;
    let total = |term: fn(i64, i64) -> i64| -> i64 {
        (0..).zip(values).map(|(rank, &value)| term(rank, value.into())).sum()
    };
    let (ranks, sum) = (total(|rank, _| rank), total(|_, value| value));
    let spread = count * total(|rank, _| rank * rank) - ranks * ranks;
    let moment = count * total(|rank, value| rank * value) - ranks * sum;
    let density = (DENSITY_ONE * spread + moment / 2) / moment;
    let bias =
        BIAS_ONE / 2 + (DENSITY_ONE * ranks - density * sum) / (DENSITY_ONE / BIAS_ONE * count);
    (density as u32, bias as u32)
}
