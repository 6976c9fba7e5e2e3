//! The files that hold textures: KTX2, DDS and .astc, and KTX 1 to read.

mod astc;
mod dds;
mod decode;
mod encoding;
mod file;
mod ktx1;
mod ktx2;
mod surface;
mod vulkan;
mod write;

pub use file::TextureFile;
pub use write::FileOptions;

use std::path::Path;

use crate::vocabulary::Family;
use crate::vocabulary::shape::check_layout;
use crate::{ColorSpace, Error, Format, Image, Result, Shape};

/// A kind of texture file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Container {
    /// Khronos's KTX 2.0, which holds every format.
    #[default]
    Ktx2,
    /// DirectDraw Surface, for the BC formats.
    Dds,
    /// The file of Arm's astcenc: one ASTC image, with no mips and no colour space.
    Astc,
    /// Khronos's KTX 1, which is only read, and so is not in [`Container::ALL`].
    Ktx1,
}

impl Container {
    /// Every container that can be written.
    pub const ALL: &'static [Container] = &[Container::Ktx2, Container::Dds, Container::Astc];

    /// The file extension, without the dot. [`str::parse`] takes it for those in [`Self::ALL`].
    pub fn name(self) -> &'static str {
        match self {
            Container::Ktx2 => "ktx2",
            Container::Dds => "dds",
            Container::Astc => "astc",
            Container::Ktx1 => "ktx",
        }
    }

    /// The container that the extension of `path` names, in either case.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        path.extension().and_then(|extension| extension.to_str()?.parse().ok()).ok_or_else(|| {
            Error::unsupported("a texture's name must end in .ktx2, .dds or .astc").in_file(path)
        })
    }

    /// Whether files of this kind can be written with `format`.
    pub fn holds(self, format: Format) -> bool {
        match self {
            Container::Ktx2 => true,
            Container::Dds => format.dxgi_number(ColorSpace::Linear).is_some(),
            Container::Astc => format.family() == Family::Astc,
            Container::Ktx1 => false,
        }
    }

    /// The container whose signature a file starts with.
    pub(crate) fn detect(start: &[u8]) -> Option<Self> {
        Self::ALL.iter().copied().chain([Self::Ktx1]).find(|container| {
            start.starts_with(match container {
                Container::Ktx2 => &::ktx2::MAGIC,
                Container::Dds => &::dds::header::Header::MAGIC,
                Container::Astc => &astc::MAGIC,
                Container::Ktx1 => &ktx1::MAGIC,
            })
        })
    }
}

print_and_parse_by_name!(Container, "container");

const MAX_LAYERS: u32 = 65_536;

/// Refuses what no texture file may hold. The limit on texels covers all layers together, which
/// bounds what a small supercompressed file can expand to.
pub(crate) fn check_file_layout(size: (u32, u32), shape: Shape, levels: usize) -> Result<()> {
    check_layout(size, shape, levels)?;
    let ((width, height), layers) = (size, shape.layers());
    if layers > MAX_LAYERS || u64::from(width * height) * u64::from(layers) > Image::MAX_TEXELS {
        return Err(Error::unsupported(format!(
            "{layers} layers of {width}x{height} are outside the limits: {MAX_LAYERS} layers and {} texels in all",
            Image::MAX_TEXELS
        )));
    }
    Ok(())
}

/// As both versions of KTX count faces and layers.
fn shape_of(faces: u32, layers: u32) -> Result<Shape> {
    match (faces, layers) {
        (1, 0) => Ok(Shape::Single),
        (1, layers) => Ok(Shape::Array(layers)),
        (6, 0) => Ok(Shape::Cube),
        (6, cubes) => Ok(Shape::CubeArray(cubes)),
        (faces, _) => Err(Error::malformed(format!("a texture has 1 or 6 faces, not {faces}"))),
    }
}

fn truncated(actual: usize, expected: u64) -> Error {
    Error::malformed(format!(
        "the file is truncated: it has {actual} bytes, and its header needs {expected}"
    ))
}

fn volume_texture() -> Error {
    Error::unsupported("3D textures are unsupported")
}
