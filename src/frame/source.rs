//! The texture to compress, and how shaders get to read it.

use std::ops::Range;

use wgpu::{TextureFormat, TextureUsages, TextureViewDimension};

use crate::common::shader::Encoding;
use crate::gpu::version::bound_dimension;
use crate::gpu::{Surface, if_valid};
use crate::vocabulary::shape::level_size;
use crate::{Error, Format, Result, Shape};

/// A level and some layers of a texture that has the usage `TEXTURE_BINDING`. A `&wgpu::Texture`
/// converts to its largest level and all of its layers.
///
/// The texture may be RGBA8 or BGRA8 (plain or sRGB), R8, RG8, RGB10A2, RG11B10, RGB9E5, or 16- or
/// 32-bit float with one, two or four channels. What is compressed is the stored values.
///
/// ```
/// # use texelmill::{Source, wgpu};
/// # fn example(probes: &wgpu::Texture) {
/// let second_probe = Source::new(probes).with_layers(6..12).with_cube_faces(true);
/// # }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub(super) texture: wgpu::Texture,
    level: u32,
    layers: Range<u32>,
    cube_faces: bool,
    pub(super) own_mips: bool,
    plain_view: bool,
}

impl Source {
    /// The largest level and all layers of `texture`.
    pub fn new(texture: &wgpu::Texture) -> Self {
        let layers = 0..texture.depth_or_array_layers();
        Self {
            texture: texture.clone(),
            level: 0,
            layers,
            cube_faces: false,
            own_mips: false,
            plain_view: false,
        }
    }

    /// Starts from this mip level.
    #[must_use]
    pub fn with_level(mut self, level: u32) -> Self {
        self.level = level;
        self
    }

    /// Takes only these array layers or cube faces.
    #[must_use]
    pub fn with_layers(mut self, layers: Range<u32>) -> Self {
        self.layers = layers;
        self
    }

    /// Makes the result a cube, or with more than six layers an array of cubes. Otherwise several
    /// layers give a 2D array.
    #[must_use]
    pub fn with_cube_faces(mut self, cube_faces: bool) -> Self {
        self.cube_faces = cube_faces;
        self
    }

    /// Takes the smaller levels from the texture, as many as it has, instead of generating them.
    #[must_use]
    pub fn with_own_mips(mut self, own_mips: bool) -> Self {
        self.own_mips = own_mips;
        self
    }

    /// Says that an sRGB texture lists its plain format in `view_formats`, so that its stored values
    /// can be read as they are. Only a browser needs to be told: elsewhere that is found by trying.
    /// If it is untrue, the device reports an error.
    #[must_use]
    pub fn with_plain_view(mut self, plain_view: bool) -> Self {
        self.plain_view = plain_view;
        self
    }

    pub(super) fn size(&self) -> (u32, u32) {
        level_size((self.texture.width(), self.texture.height()), self.level)
    }

    pub(super) fn layers(&self) -> u32 {
        self.layers.end.saturating_sub(self.layers.start)
    }

    /// How many levels are read.
    pub(super) fn levels(&self) -> u32 {
        if self.own_mips { self.texture.mip_level_count().saturating_sub(self.level) } else { 1 }
    }

    pub(super) fn shape(&self) -> Shape {
        match (self.layers(), self.cube_faces) {
            (6, true) => Shape::Cube,
            (layers, true) => Shape::CubeArray(layers / 6),
            (1, false) => Shape::Single,
            (layers, false) => Shape::Array(layers),
        }
    }

    /// Refuses what cannot be compressed to `format`.
    pub(super) fn check(&self, format: Format) -> Result<()> {
        let (texture, Range { start, end }) = (&self.texture, &self.layers);
        let (levels, layers) = (texture.mip_level_count(), texture.depth_or_array_layers());
        let (width, height) = self.size();
        encoding(texture.format(), format)?;
        let reason = if texture.sample_count() > 1 {
            "it is multisampled; resolve it, and compress the resolve target".to_owned()
        } else if texture.dimension() != wgpu::TextureDimension::D2 {
            format!("its dimension is {:?}; use a 2D texture or array", texture.dimension())
        } else if self.level >= levels {
            format!("it has {levels} level(s), so no level {}", self.level)
        } else if start >= end || *end > layers {
            format!("it has {layers} layer(s), so {start}..{end} is empty or outside it")
        } else if self.cube_faces && (width != height || !self.layers().is_multiple_of(6)) {
            format!("a cube takes six square layers, not {} of {width}x{height}", self.layers())
        } else if !texture.usage().contains(TextureUsages::TEXTURE_BINDING) {
            return Err(Error::MissingUsage {
                resource: "source texture",
                usage: "TEXTURE_BINDING",
            });
        } else {
            return Ok(());
        };
        Err(Error::InvalidSource { reason })
    }

    /// Some of the source's layers, `depth` levels below its first.
    pub(super) fn surface(
        &self,
        device: &wgpu::Device,
        format: Format,
        depth: u32,
        layers: Range<u32>,
    ) -> Result<Surface> {
        let (first_layer, count) = (self.layers.start + layers.start, layers.end - layers.start);
        // OpenGL binds a texture only whole, and only as what it was created to be.
        let any = if count == 1 { TextureViewDimension::D2 } else { TextureViewDimension::D2Array };
        let dimension = bound_dimension(device, &self.texture).unwrap_or(any);
        let is_one_layer = dimension == TextureViewDimension::D2;
        let descriptor = wgpu::TextureViewDescriptor {
            label: Some("texelmill source"),
            dimension: Some(dimension),
            usage: Some(TextureUsages::TEXTURE_BINDING),
            base_mip_level: self.level + depth,
            mip_level_count: Some(1),
            base_array_layer: if is_one_layer { first_layer } else { 0 },
            array_layer_count: is_one_layer.then_some(1),
            ..Default::default()
        };
        // A plain view of an sRGB texture saves undoing the device's decoding. Only the caller, or
        // trying, tells whether the texture allows one.
        let (own, plain) = (self.texture.format(), self.texture.format().remove_srgb_suffix());
        let view_as = |format| {
            self.texture
                .create_view(&wgpu::TextureViewDescriptor { format: Some(format), ..descriptor })
        };
        let plain_view = match plain == own || self.plain_view {
            true => Some(view_as(plain)),
            false => if_valid(device, || view_as(plain)),
        };
        let encoding = encoding(if plain_view.is_some() { plain } else { own }, format)?;
        let (view, size) =
            (plain_view.unwrap_or_else(|| view_as(own)), level_size(self.size(), depth));
        Ok(Surface {
            view,
            dimension,
            encoding,
            size,
            layers: count,
            first_layer,
            layer_rows: size.1,
        })
    }
}

impl From<&wgpu::Texture> for Source {
    fn from(texture: &wgpu::Texture) -> Self {
        Self::new(texture)
    }
}

/// How texels of `source` become those that the kernels of `format` take.
pub(super) fn encoding(source: TextureFormat, format: Format) -> Result<Encoding> {
    use TextureFormat::*;
    let refuse = |reason| Err(Error::InvalidSource { reason });
    let encoding = match source {
        Rgba8Unorm | Bgra8Unorm | R8Unorm | Rg8Unorm | Rgb10a2Unorm => Encoding::Unorm,
        Rgba8UnormSrgb | Bgra8UnormSrgb => Encoding::Srgb,
        R16Float | Rg16Float | Rgba16Float | R32Float | Rg32Float | Rgba32Float | Rg11b10Ufloat
        | Rgb9e5Ufloat => Encoding::Float,
        _ if source.is_depth_stencil_format() => {
            return refuse(format!(
                "{source:?} is a depth or stencil format; draw it into a colour texture first"
            ));
        }
        _ => {
            return refuse(format!(
                "{source:?} cannot be compressed; use an 8- or 10-bit unorm or a float format"
            ));
        }
    };
    match (format.is_hdr(), encoding) {
        (false, _) => Ok(encoding),
        _ if matches!(source, R16Float | Rg16Float | Rgba16Float | Rg11b10Ufloat) => {
            Ok(Encoding::Half)
        }
        (true, Encoding::Float) => Ok(Encoding::Hdr),
        (true, _) => {
            refuse(format!("{format} takes a float texture, not {source:?}; use bc7 for that"))
        }
    }
}
