//! The ways in which a file can store texels: the formats that we write, and those we only read.

use dds::PixelInfo;
use ktx2::Format as Vk;

use super::surface;
use super::vulkan::{ASTC_FOOTPRINTS, ETC_ROWS, rows};
use crate::codecs::codec;
use crate::etc::decode::Variant;
use crate::vocabulary::Family;
use crate::{ColorSpace, Error, Format, Image, Result};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// Any of the block and uncompressed formats that DDS knows.
    Standard(dds::Format),
    Etc(Variant),
    Imtc,
    /// A format that can be named but not decoded, such as PVRTC.
    Opaque(String),
}

impl From<Format> for Encoding {
    fn from(format: Format) -> Self {
        let number = format.vulkan_number(ColorSpace::Linear).and_then(Vk::new);
        number.map_or(Encoding::Imtc, |number| Self::from_vulkan(number).0)
    }
}

impl Encoding {
    /// The encoding that a number stands for, and whether the number is its sRGB variant.
    pub fn from_vulkan(format: Vk) -> (Self, bool) {
        let is_own = |&(_, linear, srgb): &(_, Vk, _)| linear == format || srgb == Some(format);
        let etc =
            ETC_ROWS.into_iter().map(|(variant, linear, srgb)| (Self::Etc(variant), linear, srgb));
        let standard = rows().map(|(layout, linear, srgb)| (Self::Standard(layout), linear, srgb));
        match standard.chain(etc).find(is_own) {
            Some((encoding, linear, _)) => (encoding, format != linear),
            None if Vk::ALL.contains(&format) => {
                let name = format!("{format:?}").to_lowercase();
                (Self::Opaque(name.trim_end_matches("_block").to_owned()), false)
            }
            None => (Self::Opaque(format!("Vulkan format {}", format.value())), false),
        }
    }

    /// The format, if it is one that we write.
    pub fn format(&self) -> Option<Format> {
        Format::ALL.iter().copied().find(|&format| Encoding::from(format) == *self)
    }

    fn astc_footprint(&self) -> Option<(u32, u32)> {
        let mut all = ASTC_FOOTPRINTS.into_iter();
        all.find(|&(_, format)| Encoding::Standard(format) == *self).map(|(footprint, _)| footprint)
    }

    pub fn name(&self) -> String {
        match (self, self.format(), self.astc_footprint()) {
            (_, Some(format), _) => format.to_string(),
            (_, _, Some((width, height))) => format!("astc{width}x{height}"),
            (Encoding::Standard(dds::Format::BC2_UNORM), ..) => "bc2".to_owned(),
            (Encoding::Standard(format), ..) => format!("{format:?}").to_lowercase(),
            (Encoding::Etc(variant), ..) => variant.name().to_owned(),
            (Encoding::Opaque(name), ..) => name.clone(),
            (Encoding::Imtc, ..) => Format::Imtc.to_string(),
        }
    }

    /// How many of R, G, B and A, in that order, hold data.
    pub fn channels(&self) -> usize {
        use dds::Format::*;
        match (self.format(), self) {
            (Some(format), _) => format.channels(),
            (_, Encoding::Etc(variant)) => variant.channels(),
            (_, Encoding::Standard(R8G8_UNORM | R8G8_SNORM | R16G16_UNORM | R16G16_SNORM))
            | (_, Encoding::Standard(R16G16_FLOAT | R32G32_FLOAT)) => 2,
            (_, Encoding::Standard(format)) if *format != A8_UNORM => {
                format.channels().count().into()
            }
            _ => 4,
        }
    }

    pub fn is_hdr(&self) -> bool {
        matches!(self, Encoding::Standard(format) if surface::is_hdr(*format))
    }

    /// The length of one image, where that is known.
    pub fn image_bytes(&self, (width, height): (u32, u32)) -> Option<u64> {
        match self {
            Encoding::Standard(format) => {
                PixelInfo::from(*format).surface_bytes(dds::Size::new(width, height))
            }
            Encoding::Etc(variant) => {
                let (across, down) = Format::Etc2.blocks(width, height);
                Some(u64::from(across) * u64::from(down) * variant.block_bytes() as u64)
            }
            Encoding::Imtc => Some(Format::Imtc.encoded_bytes(width, height)),
            Encoding::Opaque(_) => None,
        }
    }

    pub fn decode(&self, data: &[u8], size: (u32, u32), color_space: ColorSpace) -> Result<Image> {
        let own = self.format().map(|format| (format.family(), format.footprint()));
        let any_astc = self.astc_footprint().map(|footprint| (Family::Astc, footprint));
        if let Some((family, footprint)) = own.or(any_astc)
            && let Some(decode) = codec(family).decode
        {
            return decode(data, footprint, size, color_space);
        }
        match self {
            Encoding::Standard(format) => surface::decode(*format, data, size),
            Encoding::Etc(variant) => variant.decode(data, size),
            _ => {
                let name = self.name();
                let is_basis = name.starts_with("uastc") || name == "etc1s";
                let owner = if is_basis { " (Basis Universal)" } else { "" };
                Err(Error::unsupported(format!(
                    "{name}{owner} is unsupported, and cannot be decoded"
                )))
            }
        }
    }
}
