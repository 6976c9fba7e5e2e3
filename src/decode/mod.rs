//! Decoding blocks back to texels.

mod surface;

use crate::{CompressedTexture, Error, Format, Image, Result};

impl CompressedTexture {
    /// Decodes one level of one layer, where every face of a cube counts as a layer.
    ///
    /// BC6H gives a floating-point image and the others an 8-bit one, in which the signed formats'
    /// -1 to 1 spans 0 to 255. Values come back as they are stored, with no gamma conversion. A
    /// colour channel that the format lacks is 0, and a missing alpha is opaque.
    ///
    /// ```
    /// use texelmill::{ColorSpace, CompressedTexture, Format, Shape};
    ///
    /// let red = vec![0x00, 0xF8, 0, 0, 0, 0, 0, 0];
    /// let texture =
    ///     CompressedTexture::new(Format::Bc1, ColorSpace::Srgb, (1, 1), Shape::Single, vec![red])?;
    /// assert_eq!(*texture.decode(0, 0)?.to_rgba8(), [255, 0, 0, 255]);
    /// # Ok::<(), texelmill::Error>(())
    /// ```
    pub fn decode(&self, level: u32, layer: u32) -> Result<Image> {
        let blocks = self.blocks(level, layer).ok_or(Error::NoSuchImage {
            level,
            layer,
            levels: self.levels().len() as u32,
            layers: self.shape().layers(),
        })?;
        let layout = match self.format() {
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
            Format::Imtc => return Err(Error::Unsupported { reason: "no ImTC decoder".into() }),
        };
        surface::decode(layout, blocks, self.level_size(level))
    }
}
