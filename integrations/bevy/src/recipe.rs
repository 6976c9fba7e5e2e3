//! How one kind of image is compressed.

use bevy::prelude::*;
use texelmill::wgpu::{Extent3d, Features, TextureFormat, TextureUsages};
use texelmill::{Channels, ColorSpace, Format, Options, Quality};

pub(crate) type Descriptor =
    texelmill::wgpu::wgt::TextureDescriptor<Option<&'static str>, &'static [TextureFormat]>;

/// All that decides which pipelines an image needs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Recipe {
    /// A texture of this format and of whole blocks is compressed as it is.
    pub direct: TextureFormat,
    /// Any other is first stretched into one of this format.
    pub working: TextureFormat,
    /// Without these, the stretched copy is the result.
    pub options: Option<Options>,
}

impl Recipe {
    /// A copy of `image` that is not compressed.
    pub fn copy_of(image: &Image) -> Self {
        use TextureFormat::*;
        let stored = image.texture_descriptor.format;
        let view = image.texture_view_descriptor.as_ref().and_then(|view| view.format);
        let working = match view.unwrap_or(stored) {
            R16Float | Rg16Float | Rgba16Float | R32Float | Rg32Float | Rgba32Float
            | Rg11b10Ufloat => Rgba16Float,
            format if format.is_srgb() => Rgba8UnormSrgb,
            _ => Rgba8Unorm,
        };
        let is_too_deep = matches!(stored, R16Unorm | Rg16Unorm | Rgba16Unorm);
        Self { direct: if is_too_deep { working } else { stored }, working, options: None }
    }

    /// The best format for `channels` that a device with `features` samples, with mips. The result
    /// samples like the source.
    pub fn compressed(
        self,
        features: Features,
        channels: Channels,
        quality: Quality,
    ) -> Result<Self, String> {
        let format = Format::best_for(features, channels).ok_or_else(|| {
            format!("the device samples no compressed format for {channels:?} channels")
        })?;
        let space = if self.working.is_srgb() { ColorSpace::Srgb } else { ColorSpace::Linear };
        let options = Options::new(format, quality).with_mips(true).with_color_space(space);
        Ok(Self { options: Some(options), ..self })
    }

    pub fn map_options(self, change: impl FnOnce(Options) -> Options) -> Self {
        Self { options: self.options.map(change), ..self }
    }

    /// The format of the result.
    pub fn format(&self) -> TextureFormat {
        let compressed = |options: &Options| options.format().texture_format(options.color_space());
        self.options.as_ref().map_or(self.working, compressed)
    }

    /// The result for a source of `size`.
    pub fn descriptor(&self, size: UVec2) -> Descriptor {
        let (format, dimension) = (self.format(), texelmill::wgpu::TextureDimension::D2);
        let size = Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 };
        let size = size.physical_size(format);
        let (mip_level_count, written_as) = match self.options {
            Some(_) => (size.max_mips(dimension), TextureUsages::COPY_DST),
            None => (1, TextureUsages::RENDER_ATTACHMENT),
        };
        Descriptor {
            label: Some("texelmill result"),
            size,
            mip_level_count,
            sample_count: 1,
            dimension,
            format,
            usage: written_as | TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_SRC,
            view_formats: &[],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_phone_without_astc_gets_etc2_and_eac() {
        use TextureFormat::*;
        for (working, channels, expected) in [
            (Rgba8UnormSrgb, Channels::Rgba, Etc2Rgba8UnormSrgb),
            (Rgba8Unorm, Channels::Rg, EacRg11Unorm),
            (Rgba8Unorm, Channels::R, EacR11Unorm),
        ] {
            let copy = Recipe { direct: working, working, options: None };
            let features = Features::TEXTURE_COMPRESSION_ETC2;
            let recipe = copy.compressed(features, channels, Quality::Realtime).unwrap();
            assert_eq!(recipe.format(), expected);
        }
    }
}
