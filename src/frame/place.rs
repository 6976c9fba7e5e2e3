//! A place in a compressed texture, and the copies that put blocks there.

use wgpu::TextureUsages;

use crate::gpu::extent;
use crate::vocabulary::shape::level_size;
use crate::vocabulary::{BlockRect, Layout};
use crate::{ColorSpace, Error, Format, Result};

/// Where blocks go in a texture of the caller's, such as an atlas or a virtual texture's pages.
/// The texture has the format of [`Format::texture_format`] and the usage `COPY_DST`.
///
/// ```
/// # use texelmill::{Place, wgpu};
/// # fn example(atlas: &wgpu::Texture) {
/// let page = Place::new(atlas).with_origin(256, 128).with_layer(2);
/// # }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub(super) texture: wgpu::Texture,
    origin: (u32, u32),
    layer: u32,
    level: u32,
}

impl Place {
    /// The top left corner of the first layer and largest level of `texture`.
    pub fn new(texture: &wgpu::Texture) -> Self {
        Self { texture: texture.clone(), origin: (0, 0), layer: 0, level: 0 }
    }

    /// Moves the corner, in texels of the place's level. It must lie on a block in every level
    /// that is written.
    #[must_use]
    pub fn with_origin(mut self, x: u32, y: u32) -> Self {
        self.origin = (x, y);
        self
    }

    /// The layer that the source's first one goes to.
    #[must_use]
    pub fn with_layer(mut self, layer: u32) -> Self {
        self.layer = layer;
        self
    }

    /// The level that the largest one goes to. Mips fill those below it that the texture has.
    #[must_use]
    pub fn with_level(mut self, level: u32) -> Self {
        self.level = level;
        self
    }

    /// How many levels can be written here.
    pub(super) fn most_levels(&self) -> u32 {
        if self.texture.format().is_compressed() {
            self.texture.mip_level_count().saturating_sub(self.level).max(1)
        } else {
            u32::MAX
        }
    }

    /// The texture's level for a level of `layout`, and the corner there.
    fn corner(&self, layout: &Layout, level: u32) -> (u32, (u32, u32)) {
        let (x, y) = self.origin;
        if self.texture.format().is_compressed() {
            return (self.level.saturating_add(level), (x >> level, y >> level));
        }
        let (left, top) = strip_corner(layout, level);
        (self.level, (x.saturating_add(left), y.saturating_add(top)))
    }

    /// Refuses a place that the blocks of `layout` cannot be copied to.
    pub(super) fn check(&self, format: Format, layout: &Layout) -> Result<()> {
        let texture = &self.texture;
        let refuse = |reason| Err(Error::InvalidDestination { reason });
        let needed = format.texture_format(ColorSpace::Linear);
        if texture.format().remove_srgb_suffix() != needed {
            return refuse(format!(
                "{format} goes in a texture of {needed:?}, not {:?}",
                texture.format()
            ));
        }
        if texture.dimension() != wgpu::TextureDimension::D2 || texture.sample_count() > 1 {
            return refuse("the texture must be 2D and not multisampled".to_owned());
        }
        if !texture.usage().contains(TextureUsages::COPY_DST) {
            return Err(Error::MissingUsage { resource: "destination texture", usage: "COPY_DST" });
        }
        let (layers, end) =
            (texture.depth_or_array_layers(), self.layer.saturating_add(layout.layers));
        if end > layers {
            return refuse(format!(
                "the texture has {layers} layer(s), so no layers {}..{end}",
                self.layer
            ));
        }
        (0..layout.levels.len() as u32).try_for_each(|level| self.check_level(layout, level))
    }

    fn check_level(&self, layout: &Layout, index: u32) -> Result<()> {
        let (level, (x, y)) = self.corner(layout, index);
        let (cell_width, cell_height) = self.texture.format().block_dimensions();
        let (across, down) = layout.levels[index as usize].cells;
        let (width, height) = (across * cell_width, down * cell_height);
        let room = level_size((self.texture.width(), self.texture.height()), level);
        let room = (room.0.next_multiple_of(cell_width), room.1.next_multiple_of(cell_height));
        let levels = self.texture.mip_level_count();
        let reason = if level >= levels {
            format!("the texture has {levels} level(s), so no level {level}")
        } else if !x.is_multiple_of(cell_width) || !y.is_multiple_of(cell_height) {
            let step = cell_width << (level - self.level);
            format!(
                "the origin {:?} is not on a block in level {level}; use multiples of {step}",
                self.origin
            )
        } else if x.saturating_add(width) > room.0 || y.saturating_add(height) > room.1 {
            format!(
                "{width}x{height} at ({x}, {y}) is outside level {level}, which is {}x{}",
                room.0, room.1
            )
        } else {
            return Ok(());
        };
        Err(Error::InvalidDestination { reason })
    }

    /// Copies `rect` of one level and layer of `blocks`.
    pub(super) fn copy(
        &self,
        commands: &mut wgpu::CommandEncoder,
        (blocks, layout): (&wgpu::Buffer, &Layout),
        (level, layer): (u32, u32),
        rect: BlockRect,
        tight_rows: bool,
    ) {
        let (mip_level, (x, y)) = self.corner(layout, level);
        let (cell_width, cell_height) = self.texture.format().block_dimensions();
        let (level, (across, down)) = (&layout.levels[level as usize], rect.size());
        let by_row = tight_rows && across < level.cells.0;
        let (rows, row_bytes) =
            if by_row { (1, across * level.cell_bytes) } else { (down, level.row_bytes) };
        for row in (rect.start.1..rect.end.1).step_by(rows as usize) {
            let offset = level.offset_of(layer, (rect.start.0, row));
            let layout = wgpu::TexelCopyBufferLayout {
                offset,
                bytes_per_row: Some(row_bytes),
                rows_per_image: None,
            };
            let origin = wgpu::Origin3d {
                x: x + rect.start.0 * cell_width,
                y: y + row * cell_height,
                z: self.layer + layer,
            };
            commands.copy_buffer_to_texture(
                wgpu::TexelCopyBufferInfo { buffer: blocks, layout },
                wgpu::TexelCopyTextureInfo { mip_level, origin, ..self.texture.as_image_copy() },
                extent((across * cell_width, rows * cell_height), 1),
            );
        }
    }
}

/// Where a level starts in a texture with a texel for each block. That texture's own mips would be
/// too few and too small, so the smaller levels lie side by side under the largest.
fn strip_corner(layout: &Layout, level: u32) -> (u32, u32) {
    match &layout.levels[..level as usize] {
        [] => (0, 0),
        [largest, others @ ..] => (others.iter().map(|level| level.cells.0).sum(), largest.cells.1),
    }
}

/// The size of a texture that holds every level at its [`strip_corner`].
pub(super) fn strip_size(layout: &Layout) -> (u32, u32) {
    (0..).zip(&layout.levels).fold((0, 0), |(width, height), (index, level)| {
        let (x, y) = strip_corner(layout, index);
        (width.max(x + level.cells.0), height.max(y + level.cells.1))
    })
}
