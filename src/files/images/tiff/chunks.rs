//! Putting the strips or tiles together.

use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};

use super::compression::{Compression, Expected};
use super::layout::Layout;
use crate::files::images::canvas::{Canvas, zeroed};
use crate::files::images::colour_model::{ColourModel, OPAQUE};
use crate::files::images::errors::{outside_limits, reading_error, truncated};
use crate::{Image, Result};

pub(super) fn decode(layout: &Layout, mut file: BufReader<File>) -> Result<Image> {
    let ((width, height), (chunk_width, chunk_height)) = (layout.size, layout.chunk_size);
    let across = width.div_ceil(chunk_width);
    let in_plane = across * height.div_ceil(chunk_height);
    let file_bytes = file.get_ref().metadata()?.len();
    let mut canvas = Canvas::new(layout.size, layout.sample.is_float)?;
    for at in 0..in_plane {
        let (x, y) = (at % across * chunk_width, at / across * chunk_height);
        let rows = chunk_height.min(height - y);
        let planes = layout.planes().map(|plane| {
            let place = layout.chunks[plane * in_plane as usize + at as usize];
            read_chunk(layout, &mut file, file_bytes, place, rows)
        });
        paint(layout, &planes.collect::<Result<Vec<_>>>()?, (x, y), rows, &mut canvas);
    }
    canvas.into_image()
}

/// The first `rows` of a chunk, as plain samples.
fn read_chunk(
    layout: &Layout,
    file: &mut (impl Read + Seek),
    file_bytes: u64,
    (offset, length): (u64, u64),
    rows: u32,
) -> Result<Vec<u8>> {
    let (width, row_bytes) = (layout.chunk_size.0 as usize, layout.row_bytes());
    let bytes = match layout.subsampling {
        Some((across, down)) => {
            width.div_ceil(across) * (rows as usize).div_ceil(down) * (across * down + 2)
        }
        None => (row_bytes * u64::from(rows)).try_into().map_err(|_| outside_limits())?,
    };
    // A sparse file leaves out the chunks that are all zeros.
    if (offset, length) == (0, 0) {
        return zeroed(bytes.max(row_bytes as usize * rows as usize));
    }
    // The length of uncompressed data is known, and some tools state it wrongly.
    let length = if let Compression::None = layout.compression { bytes as u64 } else { length };
    if offset.saturating_add(length) > file_bytes {
        return Err(truncated());
    }
    let mut stored: Vec<u8> = zeroed(length as usize)?;
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(&mut stored).map_err(reading_error)?;
    if layout.bits_are_reversed {
        stored.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
    }

    let row_bytes = row_bytes as usize;
    let mut data = layout.compression.expand(stored, Expected { bytes, row_bytes, width })?;
    if let Some(block) = layout.subsampling {
        return Ok(with_own_chroma(&data, block, width, rows as usize));
    }
    for row in data.chunks_exact_mut(row_bytes) {
        layout.predictor.undo(row, layout.sample, layout.chunk_samples);
    }
    Ok(data)
}

/// Subsampled data is in blocks: the Y of each texel, then one Cb and one Cr.
fn with_own_chroma(data: &[u8], block: (usize, usize), width: usize, rows: usize) -> Vec<u8> {
    let (across, down) = block;
    let lumas = across * down;
    let texel = |x: usize, y: usize| {
        let block = &data[(y / down * width.div_ceil(across) + x / across) * (lumas + 2)..];
        [block[y % down * across + x % across], block[lumas], block[lumas + 1]]
    };
    (0..rows).flat_map(|y| (0..width).flat_map(move |x| texel(x, y))).collect()
}

/// `planes` has one chunk, or one for each sample that is used.
fn paint(layout: &Layout, planes: &[Vec<u8>], (x, y): (u32, u32), rows: u32, canvas: &mut Canvas) {
    let (row_bytes, samples) = (layout.row_bytes() as usize, layout.chunk_samples);
    let is_plain =
        matches!(layout.model, ColourModel::Rgb) && layout.sample.bits == 8 && !layout.is_planar;
    let mut texels = vec![OPAQUE; layout.chunk_size.0 as usize];
    for line in 0..rows {
        let row = |plane: usize| &planes[plane][line as usize * row_bytes..][..row_bytes];
        if is_plain {
            let alpha = |texel: &[u8]| layout.alpha.map_or(255, |at| texel[at]);
            let rgba = |texel: &[u8]| [texel[0], texel[1], texel[2], alpha(texel)];
            canvas.paint_bytes((x, y + line), row(0).chunks_exact(samples).map(rgba));
            continue;
        }
        for (plane, (sample, place)) in layout.model.places(layout.alpha).enumerate() {
            let (row, first) = if layout.is_planar { (row(plane), 0) } else { (row(0), sample) };
            for (at, texel) in texels.iter_mut().enumerate() {
                texel[place] = layout.sample.read(row, first + at * samples);
            }
        }
        canvas.paint((x, y + line), texels.iter().map(|&texel| layout.model.to_rgba(texel)));
    }
}
