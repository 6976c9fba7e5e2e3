//! The tables of ETC2 and EAC, from the Khronos Data Format Specification.

/// The small and the large step of each table of an individual or differential block.
pub(super) const SMALL_STEPS: [u8; 8] = [2, 5, 9, 13, 18, 24, 33, 47];
pub(super) const LARGE_STEPS: [u8; 8] = [8, 17, 29, 42, 60, 80, 106, 183];

/// The steps of T and H blocks.
pub(super) const SPACINGS: [u8; 8] = [3, 6, 11, 16, 23, 32, 41, 64];

/// EAC's steps up. Those down are each one further.
#[rustfmt::skip]
pub(super) const EAC_STEPS: [[u8; 4]; 16] = [
    [2, 5, 8, 14], [2, 6, 9, 12], [1, 4, 7, 12], [1, 3, 5, 12],
    [2, 5, 7, 11], [2, 6, 8, 10], [3, 6, 7, 10], [2, 4, 7, 10],
    [1, 5, 7, 9],  [1, 4, 7, 9],  [1, 3, 7, 9],  [1, 4, 6, 9],
    [2, 3, 6, 9],  [0, 1, 2, 9],  [3, 5, 7, 8],  [2, 4, 6, 8],
];
