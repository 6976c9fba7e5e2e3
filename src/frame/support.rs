//! Which formats a device can sample, and what to request so that it can.

use wgpu::Features;

use crate::gpu::version::TIGHT_ROWS;
use crate::{ColorSpace, Compressor, Error, Format, Result};

/// What a texture has to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channels {
    /// A mask or a height.
    R,
    /// A normal map or motion vectors.
    Rg,
    /// Opaque colour.
    Rgb,
    /// Colour and alpha.
    Rgba,
    /// Colour that may exceed 1.
    HdrRgb,
}

impl Format {
    /// The device features that a texture of this format needs. Encoding needs none.
    pub fn required_features(self) -> Features {
        self.texture_format(ColorSpace::Linear).required_features()
    }

    /// The format of the best quality that a device with `features` samples for these channels:
    /// BC on desktops, ASTC on phones, and ETC2 or EAC on those without it.
    ///
    /// ```
    /// use texelmill::{Channels, Format, wgpu::Features};
    ///
    /// let phone = Features::TEXTURE_COMPRESSION_ASTC;
    /// assert_eq!(Format::best_for(phone, Channels::Rgba), Some(Format::Astc4x4));
    /// assert_eq!(Format::best_for(phone, Channels::HdrRgb), None);
    /// let older = Features::TEXTURE_COMPRESSION_ETC2;
    /// assert_eq!(Format::best_for(older, Channels::Rgb), Some(Format::Etc2));
    /// ```
    pub fn best_for(features: Features, channels: Channels) -> Option<Self> {
        let candidates: &[Self] = match channels {
            Channels::R => &[Self::Bc4, Self::Astc4x4, Self::EacR],
            Channels::Rg => &[Self::Bc5, Self::Astc4x4, Self::EacRg],
            Channels::Rgb => &[Self::Bc7, Self::Astc4x4, Self::Etc2],
            Channels::Rgba => &[Self::Bc7, Self::Astc4x4, Self::Etc2Alpha],
            Channels::HdrRgb => &[Self::Bc6h],
        };
        candidates.iter().copied().find(|format| features.contains(format.required_features()))
    }
}

impl Compressor {
    /// The features to request from `adapter`, so that its device can hold every format that it
    /// is able to. Timestamps also need [`Features::TIMESTAMP_QUERY`].
    pub fn features(adapter: &wgpu::Adapter) -> Features {
        let formats = Format::ALL.iter().map(|format| format.required_features());
        formats.fold(copy_features(&adapter.get_info()), Features::union) & adapter.features()
    }
}

/// OpenGL takes compressed rows only without padding between them, which wgpu allows by a feature.
pub(super) fn needs_tight_rows(adapter: &wgpu::AdapterInfo) -> bool {
    adapter.backend == wgpu::Backend::Gl
}

fn copy_features(adapter: &wgpu::AdapterInfo) -> Features {
    TIGHT_ROWS.filter(|_| needs_tight_rows(adapter)).unwrap_or_default()
}

/// Refuses a format that the device cannot hold in a texture.
pub(super) fn check_format(device: &wgpu::Device, format: Format) -> Result<()> {
    if needs_tight_rows(&device.adapter_info()) && TIGHT_ROWS.is_none() {
        let reason = "on OpenGL, only wgpu 31 and later can copy blocks into a texture; \
                      use another backend, or target_in_buffer";
        return Err(Error::InvalidDestination { reason: reason.to_owned() });
    }
    let features =
        (format.required_features() | copy_features(&device.adapter_info())) - device.features();
    if features.is_empty() {
        return Ok(());
    }
    let advice =
        " (Compressor::features lists what to request, and Format::best_for picks a format)";
    Err(Error::MissingFeature { purpose: format!("a texture of {format}"), features, advice })
}
