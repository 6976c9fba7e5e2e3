//! The merged image: every row of the first channel, then every row of the next.

use std::io::{Read, Seek};

use super::FORMAT;
use super::header::{Header, number};
use crate::files::images::canvas::{Canvas, zeroed};
use crate::files::images::colour_model::{ALPHA, OPAQUE, Samples};
use crate::files::images::errors::{
    invalid, outside_limits, reading_error, truncated, unsupported,
};
use crate::files::images::pack_bits;
use crate::{Image, Result};

/// Where the rows are, as far as the last channel that is used.
pub(super) struct Rows {
    /// The start of each, and the end of the last.
    offsets: Vec<u64>,
    are_packed: bool,
}

impl Rows {
    /// Leaves the file at the first row.
    pub fn find(header: &Header, file: &mut (impl Read + Seek), file_bytes: u64) -> Result<Self> {
        let are_packed = match number(file, 2)? {
            0 => false,
            1 => true,
            2 | 3 => return Err(unsupported(FORMAT, "a merged image with ZIP compression")),
            method => return Err(invalid(FORMAT, format!("there is no compression {method}"))),
        };
        let (width, height) = header.size;
        let mut offsets = vec![0];
        for row in 0..header.channels * height as usize {
            let length = match are_packed {
                true => number(file, if header.is_large { 4 } else { 2 })?,
                false => header.sample.row_bytes(width.into()),
            };
            offsets.push(offsets[row] + length);
        }
        let used_channels = header.alpha.map_or(header.model.sample_count(), |alpha| alpha + 1);
        offsets.truncate(used_channels * height as usize + 1);
        let rows = Self { offsets, are_packed };
        if file.stream_position()? + rows.stored_bytes() > file_bytes {
            return Err(truncated());
        }
        Ok(rows)
    }

    pub fn stored_bytes(&self) -> u64 {
        self.offsets[self.offsets.len() - 1]
    }

    pub fn decode(&self, header: &Header, mut file: impl Read) -> Result<Image> {
        let mut data = zeroed(self.stored_bytes().try_into().map_err(|_| outside_limits())?)?;
        file.read_exact(&mut data).map_err(reading_error)?;

        let ((width, height), sample) = (header.size, header.sample);
        let mut canvas = Canvas::new(header.size, sample.is_float)?;
        let mut expanded = vec![0; sample.row_bytes(width.into()) as usize];
        let mut texels = vec![OPAQUE; width as usize];
        for y in 0..height {
            for (channel, place) in header.model.places(header.alpha) {
                let at = channel * height as usize + y as usize;
                let mut row = &data[self.offsets[at] as usize..self.offsets[at + 1] as usize];
                if self.are_packed {
                    pack_bits::expand(row, &mut expanded)
                        .ok_or_else(|| invalid(FORMAT, format!("row {y} is too short")))?;
                    row = &expanded;
                }
                for (x, texel) in texels.iter_mut().enumerate() {
                    texel[place] = sample.read(row, x);
                }
            }
            let own_colour = |&texel| if header.is_on_white { off_white(texel) } else { texel };
            canvas
                .paint((0, y), texels.iter().map(|texel| header.model.to_rgba(own_colour(texel))));
        }
        canvas.into_image()
    }
}

/// Takes out the white that shows through, which would be a fringe around every cut-out.
fn off_white(mut texel: Samples) -> Samples {
    let alpha = texel[ALPHA];
    if 0.0 < alpha && alpha < 1.0 {
        for value in &mut texel[..ALPHA] {
            *value = ((*value - (1.0 - alpha)) / alpha).max(0.0);
        }
    }
    texel
}
