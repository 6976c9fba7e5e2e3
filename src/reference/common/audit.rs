//! The checks that a debug build makes on the reference's arithmetic.
//!
//! A device may fuse or reorder float operations, so equal bytes are only certain if no operation
//! rounds. These checks fail on any rounding, whether or not the drivers at hand happen to agree.

/// Whole numbers up to this are all exact in an `f32`.
const EXACT_LIMIT: f64 = (1 << 24) as f64;

/// `a * b`, checked like a vector product. For scalars that may come near 2^24.
#[inline(always)]
#[track_caller]
pub(crate) fn mul(a: f32, b: f32) -> f32 {
    debug_assert!(product_is_exact(a, b), "{a} * {b} is not exact");
    a * b
}

/// `a + b`, checked like a vector sum. For scalars that may come near 2^24.
#[inline(always)]
#[track_caller]
pub(crate) fn add(a: f32, b: f32) -> f32 {
    debug_assert!(sum_is_exact(a, b), "{a} + {b} is not exact");
    a + b
}

#[inline(always)]
fn product_is_exact(a: f32, b: f32) -> bool {
    f64::from(a * b) == f64::from(a) * f64::from(b)
}

#[inline(always)]
fn sum_is_exact(a: f32, b: f32) -> bool {
    let sum = a + b;
    (sum - a == b) & (sum - b == a)
}

#[inline(never)]
#[track_caller]
pub(super) fn check_products<const N: usize>(a: &[f32; N], b: &[f32; N]) {
    let exact = (0..N).fold(true, |exact, i| exact & product_is_exact(a[i], b[i]));
    assert!(exact, "{a:?} * {b:?} is not exact");
}

#[inline(never)]
#[track_caller]
pub(super) fn check_sums<const N: usize>(a: &[f32; N], b: &[f32; N]) {
    let exact = (0..N).fold(true, |exact, i| exact & sum_is_exact(a[i], b[i]));
    assert!(exact, "{a:?} + {b:?} is not exact");
}

/// Checks that `terms` add up exactly in any order: counted in the largest power of two that
/// divides them all, their magnitudes total at most 2^24.
#[inline(never)]
#[track_caller]
pub(super) fn check_any_order<const N: usize>(terms: &[f32; N]) {
    let total: f64 = terms.iter().map(|term| f64::from(term.abs())).sum();
    let unit =
        terms.iter().map(|&term| lowest_bit(term)).fold(f32::MAX, |a, b| if a < b { a } else { b });
    assert!(total <= EXACT_LIMIT * f64::from(unit), "the sum of {terms:?} depends on their order");
}

/// The value of the lowest set bit of `value`; anything divides zero.
#[inline(always)]
fn lowest_bit(value: f32) -> f32 {
    let bits = value.abs().to_bits();
    match bits {
        0 => f32::MAX,
        _ if bits & 0x7f_ffff == 0 => value.abs(),
        _ => value.abs() - f32::from_bits(bits & (bits - 1)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_arithmetic_passes() {
        check_products(&[4095.0, 0.25], &[4097.0, 3.0]);
        check_sums(&[16_777_215.0], &[1.0]);
        check_any_order(&[0.0, 0.5, 8_388_607.5]);
    }

    #[test]
    #[should_panic(expected = "not exact")]
    fn a_rounded_product_is_caught() {
        check_products(&[4097.0], &[4097.0]);
    }

    #[test]
    #[should_panic(expected = "not exact")]
    fn a_rounded_sum_is_caught() {
        check_sums(&[16_777_216.0], &[1.0]);
    }

    #[test]
    #[should_panic(expected = "depends on their order")]
    fn a_sum_that_is_exact_in_one_order_only_is_caught() {
        check_any_order(&[16_777_216.0, -16_777_216.0, 1.0]);
    }
}
