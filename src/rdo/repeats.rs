//! Giving texels that repeat the same blocks again.
//!
//! A kernel does that by itself, and Zstandard then stores a tiled image or a repeated icon once. The
//! passes choose by what is near a block, and would undo it. So the host goes over each finished
//! level, and copies the blocks of any streak that it has seen before.

use crate::Image;

/// Fewer blocks save less than the matches with their neighbours that they break.
const STREAK: usize = 4;

/// Twice the 16-byte blocks in the 8 MB that Zstandard looks back at level 19.
const MOST_SLOTS: usize = 1 << 20;

/// 2^64 over the golden ratio, which spreads bits well.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

/// `blocks` are those of `image`, which was turned upside down first if `is_flipped`.
pub(crate) fn restore_repeats(image: &Image, is_flipped: bool, blocks: &mut [u8]) {
    let (width, height) = (image.width() as usize, image.height() as usize);
    let (across, count) = (width.div_ceil(4), width.div_ceil(4) * height.div_ceil(4));
    let (texel_bytes, block_bytes) = (image.bytes().len() / (width * height), blocks.len() / count);
    let rows = |block: usize| -> [&[u8]; 4] {
        let (left, top) = (block % across * 4, block / across * 4);
        std::array::from_fn(|y| {
            let y = (top + y).min(height - 1);
            let start = if is_flipped { height - 1 - y } else { y } * width + left;
            &image.bytes()[start * texel_bytes..][..(width - left).min(4) * texel_bytes]
        })
    };
    let mix = |hash: u64, value: u64| (hash.rotate_left(23) ^ value).wrapping_mul(MIXER);
    let hash_of = |block| {
        let words = rows(block).into_iter().flat_map(|row| row.as_chunks().0);
        words.fold(MIXER, |hash, word| mix(hash, u32::from_le_bytes(*word).into()))
    };

    // For each hash, some more of its bits and the block after the last streak that had it.
    let mut seen = vec![(0, 0); (2 * count).next_power_of_two().min(MOST_SLOTS)];
    let (mut hashes, mut copied_until) = ([0; STREAK], 0);
    for end in 1..=count {
        hashes.rotate_left(1);
        hashes[STREAK - 1] = hash_of(end - 1);
        let Some(start) = end.checked_sub(STREAK) else { continue };
        let hash = hashes.into_iter().fold(0, mix);
        let slot = (hash >> (u64::BITS - seen.len().ilog2())) as usize;
        let (check, earlier) = std::mem::replace(&mut seen[slot], (hash as u32, end as u32));
        let (back, new) = (end - earlier as usize, start.max(copied_until)..end);
        if earlier > 0 && check == hash as u32 && new.clone().all(|at| rows(at) == rows(at - back))
        {
            for at in new {
                let from = (at - back) * block_bytes;
                blocks.copy_within(from..from + block_bytes, at * block_bytes);
            }
            copied_until = end;
        }
    }
}
