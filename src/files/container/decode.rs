//! Decoding blocks back to texels.

use super::encoding::Encoding;
use crate::vocabulary::shape::layer_data;
use crate::{CompressedTexture, Image, Result};

impl CompressedTexture {
    /// Decodes one level of one layer, where every face of a cube counts as a layer.
    ///
    /// BC6H gives a floating-point image and the others an 8-bit one, in which the signed formats'
    /// -1 to 1 spans 0 to 255. Values come back as they are stored, with no gamma conversion. A
    /// colour channel that the format lacks is 0, and a missing alpha is opaque. The image is
    /// premultiplied if the texture is.
    ///
    /// ASTC is decoded as a sampler does for the texture's colour space. An illegal block, or one
    /// with HDR values, is magenta.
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
        let blocks = layer_data(self.levels(), self.shape(), level, layer)?;
        let (size, color_space) = (self.level_size(level), self.color_space());
        let image = Encoding::from(self.format()).decode(blocks, size, color_space)?;
        Ok(image.decoded_from(color_space).with_premultiplied(self.is_premultiplied()))
    }
}
