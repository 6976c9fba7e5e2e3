//! A block of one channel.

use super::field;
use crate::etc::tables::EAC_STEPS;
use crate::etc::words::place_of;

/// The step of each texel, by rows, and the multiplier.
pub(super) fn steps(block: u64) -> ([i32; 16], i32) {
    let table = EAC_STEPS[field(block, 48, 4) as usize];
    let step = |texel| {
        let index = field(block, 45 - 3 * place_of(texel), 3) as usize;
        let up = i32::from(table[index % 4]);
        if index < 4 { -up - 1 } else { up }
    };
    (std::array::from_fn(step), field(block, 52, 4))
}

pub(super) fn alphas(block: u64) -> [u8; 16] {
    let (steps, multiplier) = steps(block);
    steps.map(|step| (field(block, 56, 8) + step * multiplier).clamp(0, 255) as u8)
}

/// The alpha of a whole RGBA8 block, which was read with its first byte lowest.
pub(crate) fn decode_alpha(block: u128) -> [u8; 16] {
    alphas((block as u64).swap_bytes())
}
