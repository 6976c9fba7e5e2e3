//! Reading KTX 1, which names its format as OpenGL does.

use ktx2::Format as Vk;

use super::encoding::Encoding;
use super::{Container, TextureFile, check_file_layout, shape_of, truncated, volume_texture};
use crate::etc::decode::Variant;
use crate::vocabulary::shape::level_size;
use crate::{ColorSpace, Error, Result, Shape};

pub(super) const MAGIC: [u8; 12] = *b"\xABKTX 11\xBB\r\n\x1A\n";

/// As the writer's processor stores it.
const BYTE_ORDER_MARK: u32 = 0x0403_0201;

const GL_ETC1: u32 = 0x8d64;
const GL_UNSIGNED_BYTE: u32 = 0x1401;
const GL_RGB: u32 = 0x1907;
const GL_RGBA: u32 = 0x1908;
const GL_SRGB8: u32 = 0x8c41;
const GL_SRGB8_ALPHA8: u32 = 0x8c43;

/// Runs of OpenGL's compressed formats: the first number, how many there are, the first of them in
/// Vulkan, and how far apart they are there.
const COMPRESSED: [(u32, u32, Vk, u32); 10] = [
    (0x83f0, 4, Vk::BC1_RGB_UNORM_BLOCK, 2),
    (0x8c4c, 4, Vk::BC1_RGB_SRGB_BLOCK, 2),
    (0x8dbb, 4, Vk::BC4_UNORM_BLOCK, 1),
    (0x8e8c, 2, Vk::BC7_UNORM_BLOCK, 1),
    (0x8e8e, 1, Vk::BC6H_SFLOAT_BLOCK, 1),
    (0x8e8f, 1, Vk::BC6H_UFLOAT_BLOCK, 1),
    (0x9270, 4, Vk::EAC_R11_UNORM_BLOCK, 1),
    (0x9274, 6, Vk::ETC2_R8G8B8_UNORM_BLOCK, 1),
    (0x93b0, 14, Vk::ASTC_4x4_UNORM_BLOCK, 2),
    (0x93d0, 14, Vk::ASTC_4x4_SRGB_BLOCK, 2),
];

struct Reader<'a> {
    file: &'a [u8],
    position: u64,
    is_big_endian: bool,
}

impl<'a> Reader<'a> {
    /// Everything starts at a multiple of four bytes.
    fn bytes(&mut self, length: u64) -> Result<&'a [u8]> {
        let start = self.position.next_multiple_of(4);
        self.position = start + length;
        if self.position > self.file.len() as u64 {
            return Err(truncated(self.file.len(), self.position));
        }
        Ok(&self.file[start as usize..self.position as usize])
    }

    fn numbers<const N: usize>(&mut self) -> Result<[u32; N]> {
        let words = self.bytes(4 * N as u64)?.as_chunks().0;
        let read = if self.is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
        Ok(std::array::from_fn(|index| read(words[index])))
    }
}

fn vulkan_format(texel_type: u32, channels: u32, internal: u32) -> Option<Vk> {
    match (texel_type, channels) {
        (GL_UNSIGNED_BYTE, GL_RGB) if internal == GL_SRGB8 => Some(Vk::R8G8B8_SRGB),
        (GL_UNSIGNED_BYTE, GL_RGB) => Some(Vk::R8G8B8_UNORM),
        (GL_UNSIGNED_BYTE, GL_RGBA) if internal == GL_SRGB8_ALPHA8 => Some(Vk::R8G8B8A8_SRGB),
        (GL_UNSIGNED_BYTE, GL_RGBA) => Some(Vk::R8G8B8A8_UNORM),
        _ => COMPRESSED.into_iter().find_map(|(first, count, format, stride)| {
            let index = internal.checked_sub(first).filter(|&index| index < count)?;
            Vk::new(format.value() + index * stride)
        }),
    }
}

pub(super) fn read(file: &[u8]) -> Result<TextureFile> {
    let mut reader = Reader { file, position: MAGIC.len() as u64, is_big_endian: false };
    reader.is_big_endian = match reader.numbers()? {
        [BYTE_ORDER_MARK] => false,
        [mark] if mark.swap_bytes() == BYTE_ORDER_MARK => true,
        [mark] => return Err(Error::malformed(format!("{mark:#x} is no byte order mark"))),
    };
    let [texel_type, _, channels, internal, _] = reader.numbers()?;
    let [width, height, depth, layers, faces, level_count, metadata_bytes] = reader.numbers()?;
    if depth > 1 {
        return Err(volume_texture());
    }
    // A 1D texture has a height of 0, and a file that leaves its mips to the loader has 0 levels.
    let (size, shape) = ((width, height.max(1)), shape_of(faces, layers)?);
    check_file_layout(size, shape, level_count.max(1) as usize)?;
    let format = vulkan_format(texel_type, channels, internal);
    let (encoding, is_srgb) = match format {
        Some(format) => Encoding::from_vulkan(format),
        None if internal == GL_ETC1 => (Encoding::Etc(Variant::Etc1), false),
        None => {
            let reason = format!("KTX 1 with the OpenGL format {internal:#06x} is unsupported");
            return Err(Error::unsupported(reason));
        }
    };
    reader.bytes(metadata_bytes.into())?;
    let has_rows = matches!(format, Some(Vk::R8G8B8_UNORM | Vk::R8G8B8_SRGB));
    let levels = (0..level_count.max(1)).map(|level| {
        read_level(&mut reader, &encoding, (level, level_size(size, level)), shape, has_rows)
    });
    // ETC1 has no sRGB format, so colour is stored in it untagged.
    let untagged = (internal != GL_ETC1).then_some(ColorSpace::Linear);
    let is_opaque_bc1 = matches!(format, Some(Vk::BC1_RGB_UNORM_BLOCK | Vk::BC1_RGB_SRGB_BLOCK));
    Ok(TextureFile {
        container: Container::Ktx1,
        color_space: if is_srgb { Some(ColorSpace::Srgb) } else { untagged },
        premultiplied: false,
        zstd: false,
        swizzle: is_opaque_bc1.then_some(*b"rgb1"),
        size,
        shape,
        levels: levels.collect::<Result<_>>()?,
        encoding,
    })
}

/// With `has_rows`, texels take three bytes and each row is padded to four.
fn read_level(
    reader: &mut Reader<'_>,
    encoding: &Encoding,
    (level, size): (u32, (u32, u32)),
    shape: Shape,
    has_rows: bool,
) -> Result<Vec<u8>> {
    let image_bytes =
        encoding.image_bytes(size).ok_or_else(|| Error::unsupported(encoding.name()))?;
    let rows = if has_rows { size.1.into() } else { 1 };
    let (row_bytes, layers) = (image_bytes / rows, u64::from(shape.layers()));
    let stored_bytes = row_bytes.next_multiple_of(4) * rows;
    // Only a lone cube gives the length of one face.
    let expected = if shape == Shape::Cube { stored_bytes } else { stored_bytes * layers };
    let [actual] = reader.numbers()?.map(u64::from);
    if actual != expected {
        return Err(Error::DataLength { what: format!("level {level}"), actual, expected });
    }
    let stored = reader.bytes(stored_bytes * layers)?.chunks((stored_bytes / rows) as usize);
    Ok(stored.flat_map(|row| &row[..row_bytes as usize]).copied().collect())
}
