//! Reading alpha back from blocks, with no feature of the crate.

use super::codec;
use crate::vocabulary::Family;
use crate::{ColorSpace, Format, Result};

/// The alpha of each texel of an image, if the format gives it more than one bit.
pub(crate) fn decode_alpha(
    format: Format,
    color_space: ColorSpace,
    blocks: &[u8],
    size @ (width, height): (u32, u32),
) -> Result<Option<Vec<u8>>> {
    let decode_block = match (format.family(), codec(format.family()).decode) {
        (Family::Bc3, _) => crate::bc3::alpha::decode,
        (Family::Bc7, _) => crate::bc7::alpha::decode,
        _ if format == Format::Etc2Alpha => crate::etc::decode::channel::decode_alpha,
        (_, Some(decode)) => {
            let image = decode(blocks, format.footprint(), size, color_space)?;
            return Ok(Some(image.to_rgba8().chunks_exact(4).map(|texel| texel[3]).collect()));
        }
        (_, None) => return Ok(None),
    };
    let (width, height) = (width as usize, height as usize);
    let mut alphas = Vec::with_capacity(width * height.next_multiple_of(4));
    for row in blocks.as_chunks().0.chunks(width.div_ceil(4)) {
        let row: Vec<_> = row.iter().map(|&bits| decode_block(u128::from_le_bytes(bits))).collect();
        for y in 0..4 {
            alphas.extend((0..width).map(|x| row[x / 4][4 * y + x % 4]));
        }
    }
    alphas.truncate(width * height);
    Ok(Some(alphas))
}

#[cfg(all(test, feature = "containers"))]
mod tests {
    use super::*;
    use crate::{CompressedTexture, Shape};

    #[test]
    fn random_blocks_have_the_alpha_that_the_whole_decoder_gives() {
        let (size, space, mut state) = ((254, 255), ColorSpace::Linear, 1_u128);
        let block = |index: u32| {
            state = state.wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645).wrapping_add(1);
            // The lowest bit that is set gives BC7's mode.
            (((state ^ state >> 64) | 1) << (index % 9)).to_le_bytes()
        };
        let blocks: Vec<_> = (0..64 * 64).flat_map(block).collect();
        for format in [Format::Bc3, Format::Bc7, Format::Etc2Alpha] {
            let texture =
                CompressedTexture::new(format, space, size, Shape::Single, vec![blocks.clone()]);
            let whole = texture.unwrap().decode(0, 0).unwrap();
            let alphas = decode_alpha(format, space, &blocks, size).unwrap().unwrap();
            assert!(whole.to_rgba8().iter().skip(3).step_by(4).eq(&alphas), "{format}");
        }
    }
}
