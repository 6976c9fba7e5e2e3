//! A texture file that has been read, whichever tool wrote it.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::encoding::Encoding;
use super::{Container, astc, dds, ktx1, ktx2};
use crate::vocabulary::shape::{layer_data, level_size};
use crate::{ColorSpace, CompressedTexture, Error, Format, Image, Result, Shape, Swizzle};

/// The contents of a KTX2, KTX 1, DDS or .astc file. Beside the formats that texelmill writes, it
/// may hold BC2, any variant of ETC or EAC, any 2D footprint of LDR ASTC, or uncompressed texels.
///
/// ```no_run
/// let file = texelmill::TextureFile::open("sky.dds")?;
/// println!("{}, {} levels", file.format_name(), file.level_count());
/// file.decode(0, 0)?.save("sky.png")?;
/// # Ok::<(), texelmill::Error>(())
/// ```
#[derive(Clone)]
pub struct TextureFile {
    pub(super) container: Container,
    pub(super) encoding: Encoding,
    pub(super) color_space: Option<ColorSpace>,
    pub(super) premultiplied: bool,
    pub(super) zstd: bool,
    /// For each of R, G, B and A, one of the characters `rgba01`.
    pub(super) swizzle: Option<[u8; 4]>,
    pub(super) size: (u32, u32),
    pub(super) shape: Shape,
    /// Laid out as in a [`CompressedTexture`].
    pub(super) levels: Vec<Vec<u8>>,
}

impl TextureFile {
    /// Reads a file, recognised by its content.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        File::open(path)
            .map_err(Error::Io)
            .and_then(Self::read)
            .map_err(|error| error.in_file(path))
    }

    pub(crate) fn read(mut file: impl Read) -> Result<Self> {
        // Look at the signature first, so as not to load a large file of another kind.
        let mut bytes = Vec::new();
        file.by_ref().take(16).read_to_end(&mut bytes)?;
        if Container::detect(&bytes).is_some() {
            file.read_to_end(&mut bytes)?;
        }
        Self::from_bytes(&bytes)
    }

    /// Reads a file that is in memory.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        match Container::detect(bytes) {
            Some(Container::Ktx2) => ktx2::read(bytes),
            Some(Container::Dds) => dds::read(bytes),
            Some(Container::Astc) => astc::read(bytes),
            Some(Container::Ktx1) => ktx1::read(bytes),
            None if bytes.is_empty() => Err(Error::malformed("the file is empty")),
            None => Err(Error::unsupported("not a KTX2, KTX 1, DDS or .astc file")),
        }
    }

    /// The kind of file.
    pub fn container(&self) -> Container {
        self.container
    }

    /// The format, if it is one that texelmill writes.
    pub fn format(&self) -> Option<Format> {
        self.encoding.format()
    }

    /// The name of the format, such as `bc7`, `astc6x6` or `r8g8b8a8_unorm`.
    pub fn format_name(&self) -> String {
        self.encoding.name()
    }

    /// How many of R, G, B and A, in that order, hold data.
    pub fn channels(&self) -> usize {
        match self.swizzle {
            Some([.., b'1']) => self.encoding.channels().min(3),
            Some(_) => 4,
            None => self.encoding.channels(),
        }
    }

    /// Whether the file decodes to floating-point images.
    pub fn is_hdr(&self) -> bool {
        self.encoding.is_hdr()
    }

    /// The colour space, if the file records one: .astc and legacy DDS files do not.
    pub fn color_space(&self) -> Option<ColorSpace> {
        self.color_space
    }

    /// Sets the colour space, which for the blocks is otherwise taken as linear where the file
    /// records none. ASTC decodes up to one step differently in the two.
    #[must_use]
    pub fn with_color_space(mut self, color_space: ColorSpace) -> Self {
        self.color_space = Some(color_space);
        self
    }

    /// Whether the file says that colour is already multiplied by alpha.
    pub fn is_premultiplied(&self) -> bool {
        self.premultiplied
    }

    /// Whether the levels were compressed with Zstandard.
    pub fn is_zstd(&self) -> bool {
        self.zstd
    }

    /// The width and height of the largest level, in texels.
    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// How the images are arranged.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The number of mip levels, the largest included.
    pub fn level_count(&self) -> u32 {
        self.levels.len() as u32
    }

    /// Decodes one image as [`CompressedTexture::decode`] does, and shows it as a viewer would: a
    /// KTX2 swizzle is applied, and a single channel becomes grey. Where the file records no
    /// colour space, an image with three or four channels is [marked](Image::color_space) as sRGB.
    pub fn decode(&self, level: u32, layer: u32) -> Result<Image> {
        let data = layer_data(&self.levels, self.shape, level, layer)?;
        let (width, height) = level_size(self.size, level);
        let color_space = self.color_space.unwrap_or(ColorSpace::Linear);
        let image = self.encoding.decode(data, (width, height), color_space)?;
        let grey = (self.encoding.channels() == 1).then_some(*b"rrr1");
        let image = match self.swizzle.or(grey).and_then(Swizzle::from_letters) {
            Some(swizzle) => image
                .map_texels(|texel| swizzle.apply(texel, 255), |texel| swizzle.apply(texel, 1.0)),
            None => image,
        };
        let usual = if self.channels() > 2 { ColorSpace::Srgb } else { ColorSpace::Linear };
        let color_space = self.color_space.unwrap_or(usual);
        Ok(image.decoded_from(color_space).with_premultiplied(self.premultiplied))
    }

    /// The blocks as a texture, if their format is one that texelmill writes.
    pub fn into_texture(self) -> Result<CompressedTexture> {
        let format = self.format().ok_or_else(|| {
            Error::unsupported(format!(
                "{} is not a format that texelmill writes",
                self.format_name()
            ))
        })?;
        let color_space = self.color_space.unwrap_or(ColorSpace::Linear);
        let texture =
            CompressedTexture::new(format, color_space, self.size, self.shape, self.levels)?;
        Ok(texture.with_premultiplied(self.premultiplied))
    }
}

impl fmt::Debug for TextureFile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { container, size: (width, height), shape, .. } = self;
        let (format, levels) = (self.format_name(), self.level_count());
        write!(
            formatter,
            "TextureFile({container}, {format}, {width}x{height}, {shape:?}, {levels} levels)"
        )
    }
}
