//! The checks that a debug build makes on the reference's arithmetic.
//!
//! A device may fuse or reorder float operations, so equal bytes are only certain if no operation
//! rounds. These checks fail on any rounding, whether or not the drivers at hand happen to agree.

use fearless_simd::{SimdBase, SimdFloat, SimdMask};

use super::{Broadcast, ExtractToken, Float, Simd};

/// Whole numbers up to this are all exact in an `f32`.
const EXACT_LIMIT: f32 = (1 << 24) as f32;

macro_rules! checks {
    ($($name:ident, $sign:literal: |$a:ident, $b:ident| $is_exact:expr;)*) => {$(
        #[inline(never)]
        #[track_caller]
        pub(super) fn $name<S: Simd>(left: &[Float<S>], right: &[Float<S>]) {
            let rounded = left[0].token().vectorize(
                #[inline(always)]
                || {
                    for (&Float($a), &Float($b)) in left.iter().zip(right) {
                        if !$is_exact.all_true() {
                            return Some((Float::<S>($a), Float::<S>($b)));
                        }
                    }
                    None
                },
            );
            if let Some((a, b)) = rounded {
                panic!("{a:?} {} {b:?} is not exact", $sign);
            }
        }
    )*};
}

checks! {
    check_products, "*": |a, b| a.mul_sub_precise(b, a * b).simd_eq(0.0);
    check_sums, "+": |a, b| (a + b - a).simd_eq(b) & (a + b - b).simd_eq(a);
    check_differences, "-": |a, b| (a - (a - b)).simd_eq(b) & (a - b + b).simd_eq(a);
}

/// Checks that `terms` add up exactly in any order: counted in the largest power of two that
/// divides them all, their magnitudes total less than 2^24.
#[inline(never)]
#[track_caller]
pub(super) fn check_any_order<S: Simd>(terms: &[Float<S>]) {
    let simd = terms[0].token();
    let is_exact = simd.vectorize(
        #[inline(always)]
        || {
            let (mut total, mut unit) = (0.0.broadcast(simd), f32::MAX.broadcast(simd));
            for term in terms {
                (total.0, unit) = (total.0 + term.abs().0, unit.min(lowest_bit(term.abs())));
            }
            total.lt(Float(unit.0 * EXACT_LIMIT)).all()
        },
    );
    assert!(is_exact, "the sum of {terms:?} depends on their order");
}

/// The value of the lowest set bit of `size`; anything divides zero.
#[inline(always)]
fn lowest_bit<S: Simd>(size: Float<S>) -> Float<S> {
    let bits = size.to_bits();
    let others = bits.has(0x7f_ffff).select(Float::from_bits(bits & (bits - 1)), 0.0);
    size.eq(0.0).select(f32::MAX, Float(size.0 - others.0))
}

#[cfg(test)]
mod tests {
    use super::super::{Level, with_instruction_set};
    use super::*;

    macro_rules! check {
        ($check:ident($($values:expr),*)) => {
            with_instruction_set!(Level::new(), simd => $check($(&$values.broadcast(simd).0),*))
        };
    }

    #[test]
    fn exact_arithmetic_passes() {
        check!(check_products([4095.0, 0.25], [4097.0, 3.0]));
        check!(check_sums([16_777_215.0], [1.0]));
        check!(check_differences([16_777_216.0], [1.0]));
        check!(check_any_order([0.0, 0.5, 8_388_607.0]));
    }

    #[test]
    #[should_panic(expected = "not exact")]
    fn a_rounded_product_is_caught() {
        check!(check_products([1.0, 4097.0], [1.0, 4097.0]));
    }

    #[test]
    #[should_panic(expected = "not exact")]
    fn a_rounded_sum_is_caught() {
        check!(check_sums([16_777_216.0], [1.0]));
    }

    #[test]
    #[should_panic(expected = "not exact")]
    fn a_rounded_difference_is_caught() {
        check!(check_differences([16_777_216.0], [0.5]));
    }

    #[test]
    #[should_panic(expected = "depends on their order")]
    fn a_sum_that_is_exact_in_one_order_only_is_caught() {
        check!(check_any_order([16_777_216.0, -16_777_216.0, 1.0]));
    }
}
