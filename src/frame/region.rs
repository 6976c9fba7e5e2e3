//! The part of a source that has changed.

use std::fmt;

use crate::gpu::BlockRect;
use crate::{Error, Options, Result};

/// A rectangle of one layer of a [`Source`](crate::Source), in texels. It need not be whole blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Region {
    origin: (u32, u32),
    size: (u32, u32),
    pub(super) layer: u32,
}

impl Region {
    /// A rectangle of the first layer.
    pub fn new(x: u32, y: u32, width: u32, height: u32) -> Self {
        Self { origin: (x, y), size: (width, height), layer: 0 }
    }

    /// The same rectangle of another layer or cube face, counted from the source's first.
    #[must_use]
    pub fn with_layer(mut self, layer: u32) -> Self {
        self.layer = layer;
        self
    }

    /// The blocks of the result that the region touches, if any.
    pub(super) fn blocks(
        self,
        (width, height): (u32, u32),
        layers: u32,
        options: &Options,
    ) -> Result<Option<BlockRect>> {
        let (left, top) = self.origin;
        let (right, bottom) = (left.saturating_add(self.size.0), top.saturating_add(self.size.1));
        if right > width || bottom > height || self.layer >= layers {
            return Err(Error::InvalidRegion { region: self, width, height, layers });
        }
        let (top, bottom) =
            if options.edits.flip_y { (height - bottom, height - top) } else { (top, bottom) };
        let (block_width, block_height) = options.format().footprint();
        let start = (left / block_width, top / block_height);
        Ok((left < right && top < bottom)
            .then(|| BlockRect { start, end: options.format().blocks(right, bottom) }))
    }
}

impl fmt::Display for Region {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { origin: (x, y), size: (width, height), layer } = self;
        write!(formatter, "the region of {width}x{height} at ({x}, {y}) of layer {layer}")
    }
}
