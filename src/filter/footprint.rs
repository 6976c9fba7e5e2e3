//! What an average is taken over.

/// The texels that one texel of a result covers, in rows, and the weight of each column and row.
pub(super) struct Footprint<T, const N: usize> {
    pub texels: [[[T; 4]; N]; N],
    pub across: [u32; N],
    pub down: [u32; N],
}
