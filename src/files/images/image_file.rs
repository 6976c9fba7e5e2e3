//! An image whose header has been read.

use super::errors::without_panics;
use crate::vocabulary::texels::check_size;
use crate::{ColorSpace, Image, Result};

pub(crate) struct ImageFile {
    pub texels: u64,
    /// The most memory that decoding takes.
    pub peak_bytes: u64,
    decode: Box<dyn FnOnce() -> Result<Image>>,
}

impl ImageFile {
    pub(super) fn new(
        (width, height): (u32, u32),
        peak_texel_bytes: u64,
        decode: impl FnOnce() -> Result<Image> + 'static,
    ) -> Result<Self> {
        check_size(width, height)?;
        let texels = u64::from(width * height);
        Ok(Self { texels, peak_bytes: texels * peak_texel_bytes, decode: Box::new(decode) })
    }

    pub fn decode(self) -> Result<Image> {
        Ok(without_panics(self.decode)?.with_color_space(ColorSpace::Srgb))
    }
}
