//! An image that a reader fills in, a piece of a row at a time.

use std::io;

use bytemuck::Zeroable;

use crate::vocabulary::texels::float_to_unorm8;
use crate::{Error, Image, Result, Texels};

pub(super) struct Canvas {
    size: (u32, u32),
    texels: Texels,
}

impl Canvas {
    pub fn texel_bytes(is_float: bool) -> u64 {
        if is_float { 16 } else { 4 }
    }

    pub fn new(size: (u32, u32), is_float: bool) -> Result<Self> {
        let length = size.0 as usize * size.1 as usize * 4;
        let texels = match is_float {
            true => Texels::Rgba32Float(zeroed(length)?),
            false => Texels::Rgba8(zeroed(length)?),
        };
        Ok(Self { size, texels })
    }

    /// Sets the texels from `at` rightwards.
    pub fn paint(&mut self, at: (u32, u32), texels: impl Iterator<Item = [f32; 4]>) {
        match &mut self.texels {
            Texels::Rgba8(values) => {
                let bytes = texels.map(|texel| texel.map(float_to_unorm8));
                set_row(values, self.size.0, at, bytes);
            }
            Texels::Rgba32Float(values) => set_row(values, self.size.0, at, texels),
        }
    }

    /// The same, and faster, for texels that need no conversion.
    pub fn paint_bytes(&mut self, at: (u32, u32), texels: impl Iterator<Item = [u8; 4]>) {
        match &mut self.texels {
            Texels::Rgba8(values) => set_row(values, self.size.0, at, texels),
            Texels::Rgba32Float(_) => unreachable!("an image of bytes has a canvas of bytes"),
        }
    }

    pub fn into_image(self) -> Result<Image> {
        let (width, height) = self.size;
        match self.texels {
            Texels::Rgba8(values) => Image::from_rgba8(width, height, values),
            Texels::Rgba32Float(values) => Image::from_rgba32f(width, height, values),
        }
    }
}

fn set_row<T>(
    values: &mut [T],
    width: u32,
    (x, y): (u32, u32),
    texels: impl Iterator<Item = [T; 4]>,
) {
    let row = &mut values.as_chunks_mut().0[(y * width) as usize..][x as usize..width as usize];
    row.iter_mut().zip(texels).for_each(|(place, texel)| *place = texel);
}

/// A buffer whose length comes from a file, so that lacking the memory is an error.
pub(super) fn zeroed<T: Zeroable>(length: usize) -> Result<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(length)
        .map_err(|()| Error::Io(io::ErrorKind::OutOfMemory.into()))
}
