//! The part of a source that has changed.

use std::fmt;

use crate::{Error, Options, Result};

/// A rectangle of one layer of a [`Source`](crate::Source), in texels. It need not be whole blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Region {
    origin: (u32, u32),
    size: (u32, u32),
    pub(crate) layer: u32,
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
    pub(crate) fn blocks(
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

/// A rectangle of blocks that is not empty. `end` lies just outside it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BlockRect {
    pub start: (u32, u32),
    pub end: (u32, u32),
}

impl BlockRect {
    /// The blocks of a level, which has `blocks` in all, that this rectangle of level 0 can change.
    /// Odd sizes spread a change by less than two texels, which a margin of one block covers.
    pub fn at_level(self, level: u32, blocks: (u32, u32)) -> Self {
        let margin = level.min(1);
        let start = |start: u32| (start >> level).saturating_sub(margin);
        let end = |end: u32, most| (((end - 1) >> level) + 1 + margin).min(most);
        Self {
            start: (start(self.start.0), start(self.start.1)),
            end: (end(self.end.0, blocks.0), end(self.end.1, blocks.1)),
        }
    }

    pub fn size(self) -> (u32, u32) {
        (self.end.0 - self.start.0, self.end.1 - self.start.1)
    }
}
