//! Running jobs through the reference.

use std::borrow::Cow;

use rayon::prelude::*;

use super::job::{Job, Task, Window, Work};
use crate::codecs::kernel_for;
use crate::common::encode_image;
use crate::filter::{self, Mixing, Taps};
use crate::vocabulary::Layout;
use crate::{Image, Result, rdo};

/// The result of a job, laid out as [`Job::layout`] says.
pub(super) fn run(job: &Job<'_>) -> Result<Vec<u8>> {
    let layout = job.layout();
    let mut bytes = vec![0; layout.bytes() as usize];
    let mut outputs: Vec<Vec<&mut [u8]>> = job.windows.iter().map(|_| Vec::new()).collect();
    let mut rest = &mut bytes[..];
    for level in &layout.levels {
        for output in &mut outputs {
            let (layer, after) =
                rest.split_at_mut(level.row_bytes as usize * level.cells.1 as usize);
            output.push(layer);
            rest = after;
        }
    }
    let windows = job.windows.par_iter().zip(outputs);
    windows.try_for_each(|(window, output)| run_window(&job.work, window, &layout, output))?;
    Ok(bytes)
}

fn run_window(
    work: &Work<'_>,
    window: &Window<'_>,
    layout: &Layout,
    mut output: Vec<&mut [u8]>,
) -> Result<()> {
    let mixing = Mixing::new(work.options);
    let mut image = crop(work, window)?;
    if !work.edits.is_none() {
        image = Cow::Owned(filter::edit(&image, &work.edits, mixing)?);
    }
    let filtered = match &work.task {
        Task::Encode { .. } => None,
        Task::Shrink(taps) => Some(filter::resample(&image, taps, mixing)?),
        Task::Resize(axes) => Some(filter::resize(&image, axes, mixing)?),
    };
    if let Some(filtered) = filtered {
        let rows = filtered.bytes().chunks_exact((filtered.width() * work.texel_bytes()) as usize);
        for (row, padded) in
            rows.zip(output[0].chunks_exact_mut(layout.levels[0].row_bytes as usize))
        {
            padded[..row.len()].copy_from_slice(row);
        }
        return Ok(());
    }
    let kernel = kernel_for(work.options)?;
    for (level, blocks) in output.into_iter().enumerate() {
        if level > 0 {
            let taps = Taps::between(layout.levels[level - 1].size, layout.levels[level].size);
            image = Cow::Owned(filter::resample(&image, &taps, mixing)?);
        }
        encode_image(kernel.twin, &image, work.options, blocks);
        rdo::optimise(&image, work.options, blocks);
    }
    Ok(())
}

/// The window as an image with the kind of values that the kernel takes.
fn crop<'a>(work: &Work<'_>, window: &Window<'a>) -> Result<Cow<'a, Image>> {
    let (image, (width, height)) = (window.image, work.size);
    let is_ready = image.is_hdr() == work.is_hdr() && work.conversion.is_none();
    if is_ready && work.size == image.size() && !matches!(work.task, Task::Resize(_)) {
        Ok(Cow::Borrowed(image))
    } else if work.is_hdr() {
        Image::from_rgba32f(width, height, window.rgba32f(work).into_owned()).map(Cow::Owned)
    } else {
        Image::from_rgba8(width, height, window.rgba8(work).into_owned()).map(Cow::Owned)
    }
}
