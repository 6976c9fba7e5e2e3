//! Taking requests through their levels. Most images are done in the first round. One that is too
//! large for a job, has a sharp filter or RDO, or whose alpha coverage must be measured takes a
//! round for each level. Resizing takes a round before those, and a level whose blocks miss its
//! coverage joins the next round too.

use std::ops::ControlFlow;

use super::job::{Job, Task, area};
use super::output::Output;
use super::pending::Pending;
use super::plan::{Budget, Piece};
use super::runner::Sink;
use super::{Crew, Progress};
use crate::rdo::restore_repeats;
use crate::{Error, Image, Result};

/// Fills `outputs`, as far as it gets, and adds to the texels that the CPU and the GPU have `shared`.
pub(super) fn run(
    crew: Crew<'_>,
    outputs: &mut [&mut Output<'_>],
    shared: &mut [u64; 2],
    report: &mut dyn FnMut(Progress) -> ControlFlow<()>,
) -> Result<()> {
    let total = outputs.iter().map(|output| output.texels_left).sum();
    let mut done = 0;
    let mut advance = |texels| {
        done += texels;
        if report(Progress { done, total }).is_break() { Err(Error::Cancelled) } else { Ok(()) }
    };
    let options: Vec<_> = outputs.iter().map(|output| output.reading.options.clone()).collect();
    let mut pending = Vec::new();
    for (index, output) in outputs.iter_mut().enumerate() {
        pending.extend(Pending::all_of(index, output)?);
    }
    while !pending.is_empty() {
        let budget = crew.budget();
        let pieces: Vec<_> = pending
            .iter()
            .map(|level| level.piece(outputs[level.output], &options[level.output]))
            .collect();
        let mut next: Vec<_> = pieces.iter().map(|piece| NextLevel::of(piece, budget)).collect();
        let mut missing: Vec<_> = pieces.iter().map(|piece| area(piece.size)).collect();
        let store = &mut |job: &Job<'_>, bytes: &[u8]| {
            store(job, bytes, &pending, outputs, &mut next, &mut missing)
        };
        crew.run(&budget.plan(&pieces), &mut Sink { store, advance: &mut advance, done: shared })?;
        for (done, next) in std::mem::take(&mut pending).into_iter().zip(next) {
            let output = &mut outputs[done.output];
            pending.extend(done.retry(output)?);
            if let Some(next) = next {
                pending.extend(done.followed_by(next.into_image()?, output)?);
            }
        }
    }
    Ok(())
}

/// The texels of a level, as they come back in tiles.
enum NextLevel {
    Rgba8((u32, u32), Vec<u8>),
    Rgba32Float((u32, u32), Vec<f32>),
}

impl NextLevel {
    fn of(piece: &Piece<'_>, budget: Budget) -> Option<Self> {
        let size = budget.returned_size(piece)?;
        let length = 4 * area(size) as usize;
        Some(match piece.options.format().is_hdr() {
            false => Self::Rgba8(size, vec![0; length]),
            true => Self::Rgba32Float(size, vec![0.0; length]),
        })
    }

    /// The bytes of the texels, and the length of a row of them.
    fn texels(&mut self) -> (&mut [u8], usize) {
        match self {
            Self::Rgba8((width, _), values) => (values, 4 * *width as usize),
            Self::Rgba32Float((width, _), values) => {
                (bytemuck::cast_slice_mut(values), 16 * *width as usize)
            }
        }
    }

    fn into_image(self) -> Result<Image> {
        match self {
            Self::Rgba8((width, height), values) => Image::from_rgba8(width, height, values),
            Self::Rgba32Float((width, height), values) => {
                Image::from_rgba32f(width, height, values)
            }
        }
    }
}

/// Puts a job's result where it belongs, and returns how many texels it encoded for the first time.
/// `missing` counts down the texels of each optimised level.
fn store(
    job: &Job<'_>,
    bytes: &[u8],
    pending: &[Pending<'_>],
    outputs: &mut [&mut Output<'_>],
    next: &mut [Option<NextLevel>],
    missing: &mut [u64],
) -> u64 {
    let mut encoded = 0;
    for (depth, level) in (0..).zip(&job.layout().levels) {
        for (index, window) in (0..).zip(&job.windows) {
            let owner = &pending[window.owner];
            let (whole, row_bytes) = match (&job.work.task, &mut next[window.owner]) {
                (Task::Shrink(_) | Task::Resize(_), Some(next)) => next.texels(),
                _ => {
                    if owner.retries == 0 {
                        encoded += area(level.size);
                    }
                    if owner.coverage.is_none() {
                        outputs[owner.output].texels_left -= area(level.size);
                    }
                    outputs[owner.output].blocks(owner.level + depth, owner.layer)
                }
            };
            let (x, y) = window.result_origin;
            let rows = whole.chunks_exact_mut(row_bytes).skip(y as usize);
            for (row, part) in rows.zip(level.rows(bytes, index)) {
                row[(x * level.cell_bytes) as usize..][..part.len()].copy_from_slice(part);
            }
            if job.work.is_optimised() {
                missing[window.owner] -= area(level.size);
                if missing[window.owner] == 0 {
                    restore_repeats(window.image, job.work.edits.flip_y, whole);
                }
            }
        }
    }
    encoded
}
