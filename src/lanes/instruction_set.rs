//! Choosing the instruction set that the twins run with.

pub(crate) use fearless_simd::Level;

/// The most blocks that any instruction set takes at once.
pub(crate) const MOST_LANES: usize = 16;

/// Evaluates `$body` with `$simd` as the best instruction set of `$level`. Each set is one more
/// compiled copy of every twin, so SSE4.2 is left out.
#[cfg(target_arch = "x86_64")]
macro_rules! with_instruction_set {
    ($level:expr, $simd:ident => $body:expr) => {
        match ($level.as_avx512(), $level.as_avx2(), $level.as_sse2()) {
            (Some($simd), ..) => $body,
            (_, Some($simd), _) => $body,
            (.., Some($simd)) => $body,
            _ => unreachable!("every x86-64 processor has SSE2"),
        }
    };
}

#[cfg(not(target_arch = "x86_64"))]
pub(crate) use fearless_simd::dispatch as with_instruction_set;
#[cfg(target_arch = "x86_64")]
pub(crate) use with_instruction_set;
