//! Vulkan's format numbers.

use ktx2::Format as Vk;

use crate::ColorSpace;
use crate::decode::{ASTC_FOOTPRINTS, Encoding};

/// A layout of texels, its linear number, and its sRGB number if it has one.
type Row = (dds::Format, Vk, Option<Vk>);

/// Where two rows have one layout, the first is the one that we write.
#[rustfmt::skip]
const TABLE: &[Row] = {
    use dds::Format::*;
    &[
        (BC1_UNORM,          Vk::BC1_RGBA_UNORM_BLOCK,     Some(Vk::BC1_RGBA_SRGB_BLOCK)),
        (BC1_UNORM,          Vk::BC1_RGB_UNORM_BLOCK,      Some(Vk::BC1_RGB_SRGB_BLOCK)),
        (BC2_UNORM,          Vk::BC2_UNORM_BLOCK,          Some(Vk::BC2_SRGB_BLOCK)),
        (BC3_UNORM,          Vk::BC3_UNORM_BLOCK,          Some(Vk::BC3_SRGB_BLOCK)),
        (BC4_UNORM,          Vk::BC4_UNORM_BLOCK,          None),
        (BC4_SNORM,          Vk::BC4_SNORM_BLOCK,          None),
        (BC5_UNORM,          Vk::BC5_UNORM_BLOCK,          None),
        (BC5_SNORM,          Vk::BC5_SNORM_BLOCK,          None),
        (BC6H_UF16,          Vk::BC6H_UFLOAT_BLOCK,        None),
        (BC6H_SF16,          Vk::BC6H_SFLOAT_BLOCK,        None),
        (BC7_UNORM,          Vk::BC7_UNORM_BLOCK,          Some(Vk::BC7_SRGB_BLOCK)),
        (A8_UNORM,           Vk::A8_UNORM,                 None),
        (R8_UNORM,           Vk::R8_UNORM,                 Some(Vk::R8_SRGB)),
        (R8_SNORM,           Vk::R8_SNORM,                 None),
        (R8G8_UNORM,         Vk::R8G8_UNORM,               Some(Vk::R8G8_SRGB)),
        (R8G8_SNORM,         Vk::R8G8_SNORM,               None),
        (R8G8B8_UNORM,       Vk::R8G8B8_UNORM,             Some(Vk::R8G8B8_SRGB)),
        (B8G8R8_UNORM,       Vk::B8G8R8_UNORM,             Some(Vk::B8G8R8_SRGB)),
        (R8G8B8A8_UNORM,     Vk::R8G8B8A8_UNORM,           Some(Vk::R8G8B8A8_SRGB)),
        (R8G8B8A8_UNORM,     Vk::A8B8G8R8_UNORM_PACK32,    Some(Vk::A8B8G8R8_SRGB_PACK32)),
        (R8G8B8A8_SNORM,     Vk::R8G8B8A8_SNORM,           None),
        (B8G8R8A8_UNORM,     Vk::B8G8R8A8_UNORM,           Some(Vk::B8G8R8A8_SRGB)),
        (B5G6R5_UNORM,       Vk::R5G6B5_UNORM_PACK16,      None),
        (B5G5R5A1_UNORM,     Vk::A1R5G5B5_UNORM_PACK16,    None),
        (A4B4G4R4_UNORM,     Vk::R4G4B4A4_UNORM_PACK16,    None),
        (R10G10B10A2_UNORM,  Vk::A2B10G10R10_UNORM_PACK32, None),
        (R16_UNORM,          Vk::R16_UNORM,                None),
        (R16_SNORM,          Vk::R16_SNORM,                None),
        (R16G16_UNORM,       Vk::R16G16_UNORM,             None),
        (R16G16_SNORM,       Vk::R16G16_SNORM,             None),
        (R16G16B16A16_UNORM, Vk::R16G16B16A16_UNORM,       None),
        (R16G16B16A16_SNORM, Vk::R16G16B16A16_SNORM,       None),
        (R16_FLOAT,          Vk::R16_SFLOAT,               None),
        (R16G16_FLOAT,       Vk::R16G16_SFLOAT,            None),
        (R16G16B16A16_FLOAT, Vk::R16G16B16A16_SFLOAT,      None),
        (R32_FLOAT,          Vk::R32_SFLOAT,               None),
        (R32G32_FLOAT,       Vk::R32G32_SFLOAT,            None),
        (R32G32B32_FLOAT,    Vk::R32G32B32_SFLOAT,         None),
        (R32G32B32A32_FLOAT, Vk::R32G32B32A32_SFLOAT,      None),
        (R11G11B10_FLOAT,    Vk::B10G11R11_UFLOAT_PACK32,  None),
        (R9G9B9E5_SHAREDEXP, Vk::E5B9G9R9_UFLOAT_PACK32,   None),
    ]
};

fn rows() -> impl Iterator<Item = Row> {
    let astc_numbers = (Vk::ASTC_4x4_UNORM_BLOCK.value()..).step_by(2);
    let astc = ASTC_FOOTPRINTS
        .into_iter()
        .zip(astc_numbers)
        .filter_map(|((_, layout), number)| Some((layout, Vk::new(number)?, Vk::new(number + 1))));
    TABLE.iter().copied().chain(astc)
}

pub(super) fn vulkan_format(encoding: &Encoding, color_space: ColorSpace) -> Option<Vk> {
    let (_, linear, srgb) = rows().find(|row| Encoding::Standard(row.0) == *encoding)?;
    Some(srgb.filter(|_| color_space == ColorSpace::Srgb).unwrap_or(linear))
}

/// The encoding that a number stands for, and whether the number is its sRGB variant.
pub(super) fn encoding(format: Vk) -> (Encoding, bool) {
    match rows().find(|&(_, linear, srgb)| linear == format || srgb == Some(format)) {
        Some((layout, linear, _)) => (Encoding::Standard(layout), format != linear),
        None if Vk::ALL.contains(&format) => {
            let name = format!("{format:?}").to_lowercase();
            (Encoding::Opaque(name.trim_end_matches("_block").to_owned()), false)
        }
        None => (Encoding::Opaque(format!("Vulkan format {}", format.value())), false),
    }
}
