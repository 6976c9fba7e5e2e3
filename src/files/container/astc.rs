//! astcenc's file: a signature, the footprint, three 24-bit dimensions, and the blocks.

use std::io::Write;

use super::encoding::Encoding;
use super::vulkan::ASTC_FOOTPRINTS;
use super::{Container, TextureFile, check_file_layout, truncated, volume_texture};
use crate::{CompressedTexture, Error, Result, Shape};

pub(super) const MAGIC: [u8; 4] = 0x5CA1_AB13_u32.to_le_bytes();
const HEADER_BYTES: usize = 16;

pub(super) fn write(texture: &CompressedTexture, file: &mut dyn Write) -> Result<()> {
    let (block_width, block_height) = texture.format().footprint();
    let (width, height) = texture.size();
    file.write_all(&MAGIC)?;
    file.write_all(&[block_width as u8, block_height as u8, 1])?;
    for dimension in [width, height, 1] {
        file.write_all(&dimension.to_le_bytes()[..3])?;
    }
    Ok(file.write_all(&texture.levels()[0])?)
}

pub(super) fn read(file: &[u8]) -> Result<TextureFile> {
    let Some((header, blocks)) = file.split_first_chunk::<HEADER_BYTES>() else {
        return Err(truncated(file.len(), HEADER_BYTES as u64));
    };
    let [block_width, block_height, block_depth] = [4, 5, 6].map(|at| u32::from(header[at]));
    let [width, height, depth] =
        [7, 10, 13].map(|at| u32::from_le_bytes([header[at], header[at + 1], header[at + 2], 0]));
    if block_depth > 1 || depth > 1 {
        return Err(volume_texture());
    }
    if block_depth == 0 || depth == 0 {
        return Err(Error::malformed("the header gives a depth of 0"));
    }
    let footprint = (block_width, block_height);
    let Some((_, format)) = ASTC_FOOTPRINTS.into_iter().find(|(known, _)| *known == footprint)
    else {
        return Err(Error::malformed(format!("ASTC has no {block_width}x{block_height} block")));
    };
    check_file_layout((width, height), Shape::Single, 1)?;

    let expected = u64::from(width.div_ceil(block_width) * height.div_ceil(block_height)) * 16;
    let actual = blocks.len() as u64;
    if actual < expected {
        return Err(truncated(file.len(), HEADER_BYTES as u64 + expected));
    }
    if actual > expected {
        let what = format!("the block data of a {width}x{height} image");
        return Err(Error::DataLength { what, actual, expected });
    }
    Ok(TextureFile {
        container: Container::Astc,
        encoding: Encoding::Standard(format),
        color_space: None,
        premultiplied: false,
        zstd: false,
        swizzle: None,
        size: (width, height),
        shape: Shape::Single,
        levels: vec![blocks.to_vec()],
    })
}
