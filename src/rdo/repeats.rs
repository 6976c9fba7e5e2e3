//! Giving texels that repeat the same blocks again.
//!
//! A kernel does that by itself, and Zstandard then stores a tiled image or a repeated icon once. The
//! passes choose by what is near a block, and would undo it. So the host goes over each finished
//! level, and wherever the texels of a block have come before, it copies that block.

use std::collections::HashMap;

use crate::Image;

/// The 8-byte blocks in the 8 MB that Zstandard looks back at level 19.
const REACH: usize = 1 << 20;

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

    let mut last_seen = HashMap::new();
    for at in 0..count {
        if at.is_multiple_of(REACH / 2) {
            last_seen.retain(|_, earlier: &mut u32| at - *earlier as usize <= REACH);
        }
        let earlier = last_seen.insert(hash_of(at), at as u32).map(|earlier| earlier as usize);
        if let Some(from) = earlier.filter(|&earlier| rows(earlier) == rows(at)) {
            blocks.copy_within(from * block_bytes..(from + 1) * block_bytes, at * block_bytes);
        }
    }
}
