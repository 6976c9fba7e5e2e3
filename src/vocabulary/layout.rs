//! Where the levels, layers and rows of a texture lie in a buffer.

use crate::Format;
use crate::vocabulary::shape::level_size;

/// Levels one after another, each with its layers one after another.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub levels: Vec<Level>,
    pub layers: u32,
}

/// A grid of cells for each layer. A cell is a block, or a texel if the data is not compressed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    /// In texels.
    pub size: (u32, u32),
    pub cells: (u32, u32),
    pub cell_bytes: u32,
    pub row_bytes: u32,
    pub offset: u64,
}

impl Level {
    pub fn offset_of(&self, layer: u32, (x, y): (u32, u32)) -> u64 {
        let row = u64::from(layer) * u64::from(self.cells.1) + u64::from(y);
        self.offset + row * u64::from(self.row_bytes) + u64::from(x * self.cell_bytes)
    }

    /// The rows of one layer in `bytes`, without their padding.
    pub fn rows<'a>(
        &self,
        bytes: &'a [u8],
        layer: u32,
    ) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let used = (self.cells.0 * self.cell_bytes) as usize;
        let rows = bytes[self.offset_of(layer, (0, 0)) as usize..].chunks(self.row_bytes as usize);
        rows.take(self.cells.1 as usize).map(move |row| &row[..used])
    }
}

impl Layout {
    /// What the rows of a copy between a buffer and a texture are a multiple of. WebGPU asks for
    /// 256 bytes, but on Direct3D 12 wgpu makes a buffer for each copy that starts off 512.
    pub const COPY_ALIGNMENT: u32 = 512;

    /// Blocks, in rows whose length is a multiple of `row_alignment`.
    pub fn blocks(
        format: Format,
        size: (u32, u32),
        levels: u32,
        layers: u32,
        row_alignment: u32,
    ) -> Self {
        let mut layout = Self { levels: Vec::new(), layers };
        for level in 0..levels {
            let size = level_size(size, level);
            layout.push(
                size,
                format.blocks(size.0, size.1),
                format.block_bytes() as u32,
                row_alignment,
            );
        }
        layout
    }

    /// One level of texels, in rows that a texture can be copied to.
    pub fn texels(texel_bytes: u32, size: (u32, u32), layers: u32) -> Self {
        let mut layout = Self { levels: Vec::new(), layers };
        layout.push(size, size, texel_bytes, Self::COPY_ALIGNMENT);
        layout
    }

    fn push(&mut self, size: (u32, u32), cells: (u32, u32), cell_bytes: u32, row_alignment: u32) {
        let row_bytes = (cells.0 * cell_bytes).next_multiple_of(row_alignment);
        self.levels.push(Level { size, cells, cell_bytes, row_bytes, offset: self.bytes() });
    }

    /// The rows of every level and layer in `bytes`, without their padding.
    pub fn rows<'a>(&self, bytes: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
        let layers = move |level: Level| (0..self.layers).flat_map(move |at| level.rows(bytes, at));
        self.levels.iter().copied().flat_map(layers)
    }

    pub fn bytes(&self) -> u64 {
        self.levels.last().map_or(0, |level| level.offset_of(self.layers, (0, 0)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_and_layer_starts_where_direct3d_can_copy_from() {
        let layout = Layout::blocks(Format::Bc1, (1368, 12), 11, 3, Layout::COPY_ALIGNMENT);
        for level in layout.levels {
            assert!((0..3).all(|layer| level.offset_of(layer, (0, 0)) % 512 == 0), "{level:?}");
        }
    }
}
