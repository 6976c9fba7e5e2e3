//! What an average is taken over.

/// The texels that one texel of a result covers, in rows, and the weight of each column and row.
pub(super) struct Footprint<T, W, const N: usize> {
    pub texels: [[[T; 4]; N]; N],
    pub across: [W; N],
    pub down: [W; N],
}
