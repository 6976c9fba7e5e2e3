//! The layouts that can be decoded, by Vulkan's numbers for them.

use ktx2::Format as Vk;

use crate::etc::decode::Variant;

/// The footprints of ASTC, in the order in which Vulkan and DXGI number them.
#[rustfmt::skip]
pub(super) const ASTC_FOOTPRINTS: [((u32, u32), dds::Format); 14] = {
    use dds::Format::*;
    [
        ((4, 4), ASTC_4X4_UNORM),     ((5, 4), ASTC_5X4_UNORM),   ((5, 5), ASTC_5X5_UNORM),
        ((6, 5), ASTC_6X5_UNORM),     ((6, 6), ASTC_6X6_UNORM),   ((8, 5), ASTC_8X5_UNORM),
        ((8, 6), ASTC_8X6_UNORM),     ((8, 8), ASTC_8X8_UNORM),   ((10, 5), ASTC_10X5_UNORM),
        ((10, 6), ASTC_10X6_UNORM),   ((10, 8), ASTC_10X8_UNORM), ((10, 10), ASTC_10X10_UNORM),
        ((12, 10), ASTC_12X10_UNORM), ((12, 12), ASTC_12X12_UNORM),
    ]
};

/// A layout of texels, its linear number, and its sRGB number if it has one.
type Row = (dds::Format, Vk, Option<Vk>);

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

#[rustfmt::skip]
pub(super) const ETC_ROWS: [(Variant, Vk, Option<Vk>); 7] = [
    (Variant::Rgb,          Vk::ETC2_R8G8B8_UNORM_BLOCK,   Some(Vk::ETC2_R8G8B8_SRGB_BLOCK)),
    (Variant::PunchThrough, Vk::ETC2_R8G8B8A1_UNORM_BLOCK, Some(Vk::ETC2_R8G8B8A1_SRGB_BLOCK)),
    (Variant::Rgba,         Vk::ETC2_R8G8B8A8_UNORM_BLOCK, Some(Vk::ETC2_R8G8B8A8_SRGB_BLOCK)),
    (Variant::R,            Vk::EAC_R11_UNORM_BLOCK,       None),
    (Variant::SignedR,      Vk::EAC_R11_SNORM_BLOCK,       None),
    (Variant::Rg,           Vk::EAC_R11G11_UNORM_BLOCK,    None),
    (Variant::SignedRg,     Vk::EAC_R11G11_SNORM_BLOCK,    None),
];

/// Those that the dds crate decodes.
pub(super) fn rows() -> impl Iterator<Item = Row> {
    let astc_numbers = (Vk::ASTC_4x4_UNORM_BLOCK.value()..).step_by(2);
    let astc = ASTC_FOOTPRINTS
        .into_iter()
        .zip(astc_numbers)
        .filter_map(|((_, layout), number)| Some((layout, Vk::new(number)?, Vk::new(number + 1))));
    TABLE.iter().copied().chain(astc)
}
