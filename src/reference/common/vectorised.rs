//! Sharing one compiled copy of a long search among several kernels.

/// Runs `search` with AVX2 where the processor has it. A function that is not inlined loses the
/// instruction set that its kernel chose, so it chooses again with this.
#[inline(always)]
pub(crate) fn vectorised<T>(search: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(search)
}
