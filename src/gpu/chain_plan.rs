//! What a chain is to do, and where each of its levels comes from.

use std::ops::Range;

use wgpu::{TextureUsages, TextureViewDimension};

use super::resources::SLOT;
use super::{Context, Filtering, Numbers, Sharing, Surface};
use crate::Options;
use crate::common::{Params, Settings};
use crate::filter::{Mixing, Tap, Taps};
use crate::vocabulary::{Edits, Layout, Level};

/// What a [`Chain`](super::Chain) is to do.
pub(crate) struct ChainPlan<'a> {
    pub options: &'a Options,
    pub edits: Edits,
    /// The largest level, and any others that are not to be generated.
    pub sources: &'a [Surface],
    pub layout: &'a Layout,
    /// The layer of the layout that the sources' first one goes to.
    pub first_layer: u32,
    /// The buffer for the blocks, and where the layout starts in it.
    pub output: (&'a wgpu::Buffer, u64),
    /// Needed for rectangles.
    pub numbers: Option<&'a Numbers>,
    /// See [`Program`](super::Program).
    pub narrow: bool,
    pub sharing: Sharing,
}

/// The surface that a level's kernel reads, and what writes that.
pub(super) struct Stage {
    pub surface: Surface,
    pub filled_by: Filler,
}

pub(super) enum Filler {
    Source,
    Filter(Box<Filtering>),
    KernelAbove,
}

impl ChainPlan<'_> {
    /// A stage for each level down to the first of the tail. See [`Chain::new`](super::Chain::new)
    /// for `sheets`.
    pub(super) fn stages(
        &self,
        context: &Context,
        sheets: &mut Vec<Option<Surface>>,
    ) -> Vec<Stage> {
        sheets.resize(self.sharing.tail.map_or(self.layout.levels.len(), |tail| tail + 1), None);
        let mut stages: Vec<Stage> = Vec::new();
        for (level, sheet) in sheets.iter_mut().enumerate() {
            let above = stages.last().map_or(&self.sources[0], |above| &above.surface);
            stages.push(self.stage(context, level, above, sheet));
        }
        stages
    }

    fn stage(
        &self,
        context: &Context,
        level: usize,
        above: &Surface,
        sheet: &mut Option<Surface>,
    ) -> Stage {
        let size = self.layout.levels[level].size;
        let whole_blocks = self.options.whole_blocks(size);
        let (source, edits, taps) = match self.sources.get(level) {
            Some(source) => (source, self.edits, self.alignment(source.size, size)),
            None => {
                let taps = Taps::between(self.layout.levels[level - 1].size, size);
                (above, Edits::default(), Some(taps))
            }
        };
        // A kernel repeats only the bottom edge of the last layer. A filter repeats each layer's.
        let needs_no_edge = |height| source.layers == 1 || height == whole_blocks.1;
        let kernel_can_read =
            source.dimension == TextureViewDimension::D2 && needs_no_edge(source.size.1);
        if kernel_can_read && edits.is_none() && taps.is_none() {
            return Stage { surface: source.clone(), filled_by: Filler::Source };
        }
        let (mixing, usage) = (Mixing::new(self.options), TextureUsages::STORAGE_BINDING);
        let new = || Surface::sheet(context, mixing.is_hdr(), whole_blocks, source.layers, usage);
        let sheet = sheet.get_or_insert_with(new).clone();
        let is_halved = level >= self.sources.len() && taps.as_ref().is_some_and(Taps::is_halving);
        if self.sharing.halves && is_halved && needs_no_edge(size.1) {
            return Stage { surface: Surface { size, ..sheet }, filled_by: Filler::KernelAbove };
        }
        let (source, narrow) = (source.clone(), self.narrow);
        let filtering = Filtering { source, edits, taps, mixing, sheet: sheet.clone(), narrow };
        Stage { surface: sheet, filled_by: Filler::Filter(Box::new(filtering)) }
    }

    /// With padding, a level that the source brings may not span the same share of the result's
    /// level as the largest does. These taps stretch it so that it does.
    fn alignment(&self, source: (u32, u32), result: (u32, u32)) -> Option<Taps> {
        let (true_size, padded) = (self.sources[0].size, self.layout.levels[0].size);
        let product = |a: u32, b: u32| u64::from(a) * u64::from(b);
        let across = (product(source.0, padded.0), product(result.0, true_size.0));
        let down = (product(source.1, padded.1), product(result.1, true_size.1));
        (across.0 != across.1 || down.0 != down.1).then(|| Taps {
            columns: Tap::by_area(across.0, across.1, 0..result.0),
            rows: Tap::by_area(down.0, down.1, 0..result.1),
        })
    }

    /// Where a layer of this chain starts in the output buffer.
    fn start_of(&self, level: &Level, layer: u32) -> u64 {
        self.output.1 + level.offset_of(self.first_layer + layer, (0, 0))
    }

    /// The bytes of the output buffer to bind for this chain's layers of `levels`.
    pub(super) fn output_range(&self, levels: &[Level]) -> Range<u64> {
        let start = self.start_of(&levels[0], 0);
        let end = self.start_of(&levels[levels.len() - 1], self.sources[0].layers);
        start - start % u64::from(SLOT)..end
    }

    /// The block of a binding at which this chain's first layer of `level` starts.
    pub(super) fn output_offset(&self, level: &Level, binding: &Range<u64>) -> u32 {
        (self.start_of(level, 0) - binding.start) as u32 / level.cell_bytes
    }

    pub(super) fn kernel_params(&self, level: &Level, surface: &Surface) -> Params {
        let (width, height) = surface.stacked_size();
        Params {
            first_texel: [0, 0],
            last_texel: [width - 1, height - 1],
            block_count: [level.cells.0, level.cells.1 * surface.layers],
            output_offset: self.output_offset(level, &self.output_range(&[*level])),
            output_stride: level.row_bytes / level.cell_bytes,
            settings: Settings::new(self.options),
        }
    }
}
