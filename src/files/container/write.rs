//! Writing a texture to a file.

use std::io::Write;
use std::ops::RangeInclusive;
use std::path::Path;

use super::{Container, astc, check_file_layout, dds, ktx2};
use crate::files::atomic;
use crate::vocabulary::Family;
use crate::{CompressedTexture, Error, Format, Result, Shape};

/// A container and its settings.
///
/// ```
/// use texelmill::{Container, FileOptions, Format};
///
/// assert!(FileOptions::new(Container::Ktx2).with_zstd(19).validate(Format::Bc7).is_ok());
/// assert!(FileOptions::new(Container::Astc).validate(Format::Bc7).is_err());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FileOptions {
    container: Container,
    zstd_level: Option<i32>,
    legacy_dds: bool,
}

impl FileOptions {
    /// The levels that [`FileOptions::with_zstd`] takes.
    pub const ZSTD_LEVELS: RangeInclusive<i32> = 1..=22;

    /// The defaults for a container.
    pub fn new(container: Container) -> Self {
        Self { container, ..Self::default() }
    }

    /// KTX2 only: compresses each mip level with Zstandard.
    #[must_use]
    pub fn with_zstd(mut self, level: i32) -> Self {
        self.zstd_level = Some(level);
        self
    }

    /// DDS only: writes BC1 to BC5 with the Direct3D 9 header, for older tools. That header
    /// records no colour space and holds no arrays.
    #[must_use]
    pub fn with_legacy_dds(mut self, legacy: bool) -> Self {
        self.legacy_dds = legacy;
        self
    }

    /// The container to write.
    pub fn container(&self) -> Container {
        self.container
    }

    #[cfg(feature = "images")]
    pub(crate) fn has_zstd(&self) -> bool {
        self.zstd_level.is_some()
    }

    /// Checks that the settings suit the container, and that it can hold `format`.
    pub fn validate(&self, format: Format) -> Result<()> {
        let refuse = |option, reason| Err(Error::InvalidOption { option, reason });
        let container = self.container;
        if container == Container::Ktx1 {
            return Err(only_read());
        }
        if !container.holds(format) {
            let able = Container::ALL.iter().filter(|other| other.holds(format));
            let able: Vec<_> = able.map(|other| format!(".{other}")).collect();
            let held = Format::ALL.iter().filter(|other| container.holds(**other));
            let held: Vec<_> = held.map(|other| other.name()).collect();
            return Err(Error::unsupported(format!(
                "{format} goes in {}, not in .{container}, which holds {}",
                able.join(" or "),
                held.join(", ")
            )));
        }
        match self.zstd_level {
            Some(_) if container != Container::Ktx2 => {
                return refuse("zstd", format!("applies to .ktx2 only, not to .{container}"));
            }
            Some(level) if !Self::ZSTD_LEVELS.contains(&level) => {
                let (least, most) = Self::ZSTD_LEVELS.into_inner();
                return refuse("zstd", format!("takes levels {least} to {most}, not {level}"));
            }
            _ => {}
        }
        if self.legacy_dds && container != Container::Dds {
            return refuse("legacy header", format!("applies to .dds only, not to .{container}"));
        }
        if self.legacy_dds && matches!(format.family(), Family::Bc6h | Family::Bc7) {
            return refuse("legacy header", format!("holds bc1 to bc5 only, not {format}"));
        }
        Ok(())
    }

    /// Whether such a file of `format` can say that colour is premultiplied. One that cannot is
    /// written all the same, so its reader has to be told in another way.
    pub fn records_premultiplied(&self, format: Format) -> bool {
        !matches!(self.container, Container::Astc | Container::Ktx1)
            && (!self.legacy_dds || format == Format::Bc3)
    }

    /// Checks that the file can hold every image of a texture.
    pub(crate) fn validate_contents(
        &self,
        format: Format,
        shape: Shape,
        has_mips: bool,
    ) -> Result<()> {
        self.validate(format)?;
        let (astc, legacy) = (self.container == Container::Astc, self.legacy_dds);
        let is_array = matches!(shape, Shape::Array(_) | Shape::CubeArray(_));
        let reason = if astc && has_mips {
            "an .astc file cannot hold mips; use .ktx2"
        } else if astc && shape != Shape::Single {
            "an .astc file cannot hold layers or faces; use .ktx2"
        } else if legacy && is_array {
            "the legacy DDS header cannot hold an array"
        } else {
            return Ok(());
        };
        Err(Error::unsupported(reason))
    }

    fn validate_texture(&self, texture: &CompressedTexture) -> Result<()> {
        let (shape, levels) = (texture.shape(), texture.levels().len());
        check_file_layout(texture.size(), shape, levels)?;
        self.validate_contents(texture.format(), shape, levels > 1)
    }
}

impl CompressedTexture {
    /// Writes a `.ktx2`, `.dds` or `.astc` file, as the extension says, and any folders above it.
    /// The file appears whole or not at all, and an older one survives a failure.
    ///
    /// ```
    /// use texelmill::{Encoder, Format, Image, Options, Quality, TextureFile};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("grey.ktx2");
    /// let image = Image::from_rgba8(1, 1, vec![128, 128, 128, 255])?;
    /// let texture = Encoder::cpu().encode(&image, &Options::new(Format::Bc7, Quality::Realtime))?;
    /// texture.save(&path)?;
    /// assert_eq!(TextureFile::open(&path)?.into_texture()?, texture);
    /// # Ok::<(), texelmill::Error>(())
    /// ```
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.save_with(&path, &FileOptions::new(Container::from_path(&path)?))
    }

    /// Like [`CompressedTexture::save`], with the container and its settings given.
    pub fn save_with(&self, path: impl AsRef<Path>, options: &FileOptions) -> Result<()> {
        let path = path.as_ref();
        options
            .validate_texture(self)
            .and_then(|()| atomic::write(path, |file| self.write_to(file, options)))
            .map_err(|error| error.in_file(path))
    }

    /// Writes the bytes of a texture file to `writer`.
    pub fn write_to(&self, mut writer: impl Write, options: &FileOptions) -> Result<()> {
        options.validate_texture(self)?;
        match options.container {
            Container::Ktx2 => ktx2::write(self, options.zstd_level, &mut writer),
            Container::Dds => dds::write(self, options.legacy_dds, &mut writer),
            Container::Astc => astc::write(self, &mut writer),
            Container::Ktx1 => Err(only_read()),
        }
    }
}

fn only_read() -> Error {
    Error::unsupported("KTX 1 is read but not written; use .ktx2")
}
