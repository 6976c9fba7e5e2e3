//! The ways in which a file can store texels: the formats that we write, and those we only read.

use dds::PixelInfo;

use super::{astc, surface};
use crate::{ColorSpace, Error, Format, Image, Result};

/// The footprints of ASTC, in the order in which Vulkan and DXGI number them.
#[rustfmt::skip]
pub(crate) const ASTC_FOOTPRINTS: [((u32, u32), dds::Format); 14] = {
    use dds::Format::*;
    [
        ((4, 4), ASTC_4X4_UNORM),     ((5, 4), ASTC_5X4_UNORM),   ((5, 5), ASTC_5X5_UNORM),
        ((6, 5), ASTC_6X5_UNORM),     ((6, 6), ASTC_6X6_UNORM),   ((8, 5), ASTC_8X5_UNORM),
        ((8, 6), ASTC_8X6_UNORM),     ((8, 8), ASTC_8X8_UNORM),   ((10, 5), ASTC_10X5_UNORM),
        ((10, 6), ASTC_10X6_UNORM),   ((10, 8), ASTC_10X8_UNORM), ((10, 10), ASTC_10X10_UNORM),
        ((12, 10), ASTC_12X10_UNORM), ((12, 12), ASTC_12X12_UNORM),
    ]
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// Any of the block and uncompressed formats that DDS knows.
    Standard(dds::Format),
    Imtc,
    /// A format that can be named but not decoded, such as ETC2.
    Opaque(String),
}

impl From<Format> for Encoding {
    fn from(format: Format) -> Self {
        Encoding::Standard(match format {
            Format::Bc1 => dds::Format::BC1_UNORM,
            Format::Bc3 => dds::Format::BC3_UNORM,
            Format::Bc4 => dds::Format::BC4_UNORM,
            Format::Bc4Signed => dds::Format::BC4_SNORM,
            Format::Bc5 => dds::Format::BC5_UNORM,
            Format::Bc5Signed => dds::Format::BC5_SNORM,
            Format::Bc6h => dds::Format::BC6H_UF16,
            Format::Bc6hSigned => dds::Format::BC6H_SF16,
            Format::Bc7 => dds::Format::BC7_UNORM,
            Format::Astc4x4 => dds::Format::ASTC_4X4_UNORM,
            Format::Imtc => return Encoding::Imtc,
        })
    }
}

impl Encoding {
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
            (Encoding::Opaque(name), ..) => name.clone(),
            (Encoding::Imtc, ..) => Format::Imtc.to_string(),
        }
    }

    /// How many of R, G, B and A, in that order, hold data.
    pub fn channels(&self) -> usize {
        use dds::Format::*;
        match (self.format(), self) {
            (Some(format), _) => format.channels(),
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
            Encoding::Imtc => Some(Format::Imtc.encoded_bytes(width, height)),
            Encoding::Opaque(_) => None,
        }
    }

    pub fn decode(&self, data: &[u8], size: (u32, u32), color_space: ColorSpace) -> Result<Image> {
        match self {
            Encoding::Standard(format) => match self.astc_footprint() {
                Some(footprint) => astc::decode(data, footprint, size, color_space),
                None => surface::decode(*format, data, size),
            },
            Encoding::Imtc => super::imtc::decode(data, size),
            Encoding::Opaque(name) => Err(Error::unsupported(format!("{name} cannot be decoded"))),
        }
    }
}
