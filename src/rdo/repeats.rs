//! Giving texels that repeat the same blocks again.
//!
//! A kernel does that by itself, and Zstandard then stores a tiled image or a repeated icon once. The
//! passes choose by what is near a block, and would undo it. So the host goes over each finished
//! level, and wherever the texels of a block have come before, it copies that block. A block that
//! is a copy already stays, because another offset would cost more, unless many repeat in a row.

use std::collections::HashMap;

use crate::Image;

/// The 8-byte blocks in the 8 MB that Zstandard looks back at level 19.
const REACH: usize = 1 << 20;

/// So many blocks in a row are worth breaking the matches that they have.
const STREAK: usize = 8;

/// About how many different blocks are remembered as written.
const RECENT_BITS: u32 = 15;

/// 2^64 over the golden ratio, which spreads bits well.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

fn hash<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> u64 {
    let words = parts.into_iter().flat_map(|part| part.as_chunks().0);
    words.fold(MIXER, |hash, word| {
        (hash.rotate_left(23) ^ u64::from(u32::from_le_bytes(*word))).wrapping_mul(MIXER)
    })
}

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
    let repeats = |at: usize, back: usize| at < count && rows(at) == rows(at - back);
    let bytes = |block: usize| block * block_bytes..(block + 1) * block_bytes;
    let slot_bits = RECENT_BITS.min(count.ilog2() + 2);
    let slot = |hash: u64| (hash >> (u64::BITS - slot_bits)) as usize;

    let (mut last_seen, mut recent, mut streak) = (HashMap::new(), vec![0; 1 << slot_bits], None);
    for at in 0..count {
        if at.is_multiple_of(REACH / 2) {
            last_seen.retain(|_, earlier: &mut u32| at - *earlier as usize <= REACH);
        }
        let back = last_seen.insert(hash(rows(at)), at as u32).map(|from| at - from as usize);
        let own = hash([&blocks[bytes(at)]]);
        let length = if recent[slot(own)] == own { STREAK } else { 1 };
        let is_worth_it = |&back: &usize| (at..at + length).all(|at| repeats(at, back));
        streak = streak.filter(|&back| repeats(at, back)).or_else(|| back.filter(is_worth_it));
        match streak {
            Some(back) => blocks.copy_within(bytes(at - back), bytes(at).start),
            None => recent[slot(own)] = own,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A row of solid blocks, with a letter for each one's texels and for its bytes.
    fn restored(texels: &str, blocks: &str) -> String {
        let row: Vec<_> = texels.bytes().flat_map(|value| [value; 16]).collect();
        let image = Image::from_rgba8(4 * texels.len() as u32, 4, row.repeat(4)).unwrap();
        let mut blocks: Vec<_> = blocks.bytes().flat_map(|value| [value; 8]).collect();
        restore_repeats(&image, false, &mut blocks);
        blocks.chunks(8).map(|block| char::from(block[0])).collect()
    }

    #[test]
    fn a_lone_repeat_is_restored_unless_its_block_is_a_copy() {
        assert_eq!(restored("abca", "ABCD"), "ABCA");
        assert_eq!(restored("abca", "ABCC"), "ABCC");
    }

    #[test]
    fn a_streak_is_restored_to_its_end_even_over_copies() {
        assert_eq!(restored("abcdefghiabcdefghix", "ABCDEFGHIIIIIIIIIII"), "ABCDEFGHIABCDEFGHII");
        assert_eq!(restored("abcdefgabcdefgx", "ABCDEFGGGGGGGGG"), "ABCDEFGGGGGGGGG");
    }
}
