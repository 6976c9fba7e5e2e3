//! The mode of a BC1 block, and whether it uses its transparent index.

use crate::kernel::Description;

pub(super) fn describe(block: &[u8]) -> Description {
    let endpoint = |at: usize| u16::from_le_bytes([block[at], block[at + 1]]);
    let uses_index_3 = block[4..8].iter().any(|row| row & (row >> 1) & 0x55 != 0);
    let mode = match (endpoint(0), endpoint(2)) {
        (first, second) if first > second => "four colours",
        _ if uses_index_3 => "three colours and transparent",
        (first, second) if first == second => "one colour",
        _ => "three colours",
    };
    vec![("mode", mode.to_owned())]
}
