//! A piece of work that fits a device's limits, and that the GPU and the CPU answer alike.

use std::borrow::Cow;

use crate::codecs::kernel_for;
use crate::filter::{Axes, Conversion, Taps};
use crate::vocabulary::Edits;
use crate::vocabulary::Layout;
use crate::vocabulary::texels::{crop, float_to_unorm8, pick, unorm8_to_float};
use crate::{Image, Options, Texels, rdo};

/// The same task for some equal-sized windows: one tile of a large image, or many small images.
pub(super) struct Job<'a> {
    pub work: Work<'a>,
    pub windows: Vec<Window<'a>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Work<'a> {
    pub options: &'a Options,
    pub conversion: Option<Conversion>,
    pub edits: Edits,
    /// Of each window.
    pub size: (u32, u32),
    pub task: Task,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Task {
    /// The blocks of this many levels, the largest of which is the window grown to `size`.
    Encode { size: (u32, u32), levels: u32 },
    /// The texels of the next level.
    Shrink(Taps),
    /// The texels of a resized image, or of the next level with a sharp filter. The axes say
    /// where the window is, so it has no origin.
    Resize(Axes),
}

pub(super) struct Window<'a> {
    pub image: &'a Image,
    pub origin: (u32, u32),
    /// Which of the planned images the result belongs to, and where, in blocks or texels.
    pub owner: usize,
    pub result_origin: (u32, u32),
}

pub(super) fn area((width, height): (u32, u32)) -> u64 {
    u64::from(width) * u64::from(height)
}

impl Work<'_> {
    pub fn is_hdr(&self) -> bool {
        self.options.format().is_hdr()
    }

    /// Whether its windows are the segments of rate-distortion optimisation.
    pub fn is_optimised(&self) -> bool {
        self.options.rdo() > 0 && matches!(self.task, Task::Encode { .. })
    }

    pub fn is_narrow(&self) -> bool {
        self.size.0 <= 128
    }

    pub fn texel_bytes(&self) -> u32 {
        if self.is_hdr() { 16 } else { 4 }
    }
}

impl Job<'_> {
    /// The texels of its windows.
    pub fn texels(&self) -> u64 {
        area(self.work.size) * self.windows.len() as u64
    }

    /// Roughly its time, in blocks times [`Kernel::cost`](crate::kernel::Kernel::cost).
    pub fn cost(&self) -> u64 {
        let options = self.work.options;
        match self.work.task {
            Task::Encode { .. } => {
                let cost = kernel_for(options).map_or(1, |kernel| kernel.cost) + rdo::cost(options);
                self.texels().div_ceil(options.format().block_texels()) * u64::from(cost)
            }
            Task::Shrink(_) => self.texels().div_ceil(16),
            Task::Resize(_) => self.texels().div_ceil(2),
        }
    }

    /// How the result is laid out: a layer for each window.
    pub fn layout(&self) -> Layout {
        let layers = self.windows.len() as u32;
        match &self.work.task {
            Task::Encode { size, levels } => {
                Layout::blocks(self.work.options.format(), *size, *levels, layers, 1)
            }
            Task::Shrink(taps) => Layout::texels(self.work.texel_bytes(), taps.size(), layers),
            Task::Resize(axes) => Layout::texels(self.work.texel_bytes(), axes.size(), layers),
        }
    }
}

impl<'a> Window<'a> {
    /// The window's values for an 8-bit kernel.
    pub fn rgba8(&self, work: &Work<'_>) -> Cow<'a, [u8]> {
        match (self.image.texels(), work.conversion) {
            (Texels::Rgba8(values), None) => self.crop(values, work),
            (Texels::Rgba32Float(values), None) => {
                self.crop(values, work).iter().copied().map(float_to_unorm8).collect()
            }
            (Texels::Rgba8(values), Some(to)) => to.bytes_of(&self.crop(values, work)).into(),
            (Texels::Rgba32Float(values), Some(to)) => to.bytes_of(&self.crop(values, work)).into(),
        }
    }

    /// The window's values for an HDR kernel.
    pub fn rgba32f(&self, work: &Work<'_>) -> Cow<'a, [f32]> {
        match (self.image.texels(), work.conversion) {
            (Texels::Rgba8(values), None) => {
                self.crop(values, work).iter().copied().map(unorm8_to_float).collect()
            }
            (Texels::Rgba32Float(values), None) => self.crop(values, work),
            (Texels::Rgba8(values), Some(to)) => to.floats_of(&self.crop(values, work)).into(),
            (Texels::Rgba32Float(values), Some(to)) => {
                to.floats_of(&self.crop(values, work)).into()
            }
        }
    }

    fn crop<T: Copy>(&self, values: &'a [T], work: &Work<'_>) -> Cow<'a, [T]> {
        match &work.task {
            Task::Resize(Axes { columns, rows }) => {
                pick(values, self.image.width(), &columns.sources, &rows.sources).into()
            }
            _ => crop(values, self.image.width(), self.origin, work.size),
        }
    }
}
