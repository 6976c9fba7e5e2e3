//! A piece of work that fits a device's limits, and that the GPU and the CPU answer alike.

use std::borrow::Cow;

use crate::filter::Taps;
use crate::vocabulary::Edits;
use crate::vocabulary::Layout;
use crate::vocabulary::texels::{float_to_unorm8, unorm8_to_float};
use crate::{Image, Options, Texels};

/// The same task for some equal-sized windows: one tile of a large image, or many small images.
pub(super) struct Job<'a> {
    pub work: Work<'a>,
    pub windows: Vec<Window<'a>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Work<'a> {
    pub options: &'a Options,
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

    pub fn is_narrow(&self) -> bool {
        self.size.0 <= 128
    }

    pub fn texel_bytes(&self) -> u32 {
        if self.is_hdr() { 16 } else { 4 }
    }
}

impl Job<'_> {
    /// How the result is laid out: a layer for each window.
    pub fn layout(&self) -> Layout {
        let layers = self.windows.len() as u32;
        match &self.work.task {
            Task::Encode { size, levels } => {
                Layout::blocks(self.work.options.format(), *size, *levels, layers, 1)
            }
            Task::Shrink(taps) => Layout::texels(self.work.texel_bytes(), taps.size(), layers),
        }
    }
}

impl<'a> Window<'a> {
    /// The window's values for an 8-bit kernel.
    pub fn rgba8(&self, size: (u32, u32)) -> Cow<'a, [u8]> {
        match self.image.texels() {
            Texels::Rgba8(values) => self.crop(values, size),
            Texels::Rgba32Float(values) => {
                self.crop(values, size).iter().copied().map(float_to_unorm8).collect()
            }
        }
    }

    /// The window's values for an HDR kernel.
    pub fn rgba32f(&self, size: (u32, u32)) -> Cow<'a, [f32]> {
        match self.image.texels() {
            Texels::Rgba8(values) => {
                self.crop(values, size).iter().copied().map(unorm8_to_float).collect()
            }
            Texels::Rgba32Float(values) => self.crop(values, size),
        }
    }

    fn crop<T: Copy>(&self, values: &'a [T], (width, height): (u32, u32)) -> Cow<'a, [T]> {
        let [stride, left, length] =
            [self.image.width(), self.origin.0, width].map(|x| 4 * x as usize);
        let band = &values[self.origin.1 as usize * stride..][..height as usize * stride];
        if length == stride {
            return Cow::Borrowed(band);
        }
        let rows: Vec<_> = band.chunks_exact(stride).map(|row| &row[left..][..length]).collect();
        Cow::Owned(rows.concat())
    }
}
