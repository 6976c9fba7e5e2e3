//! The alpha that a BC3 block decodes to.

pub(crate) fn decode(block: u128) -> [u8; 16] {
    let [start, end] = [0, 8].map(|at| (block >> at) as u32 & 255);
    let steps = if start > end { 7 } else { 5 };
    std::array::from_fn(|texel| match (block >> (16 + 3 * texel)) as u32 & 7 {
        0 => start,
        1 => end,
        index if index > steps => 255 * (index & 1),
        index => (start * (steps + 1 - index) + end * (index - 1) + steps / 2) / steps,
    } as u8)
}
