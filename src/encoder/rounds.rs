//! Taking requests through their levels. Most images are done in the first round. One that is too
//! large for a job, or whose alpha coverage must be measured, takes a round for each level.

use std::borrow::Cow;
use std::ops::ControlFlow;

use super::coverage::Coverage;
use super::job::{Job, Task, area};
use super::plan::{Budget, Piece};
use super::request::Output;
use super::runner::Sink;
use super::{Progress, Runner};
use crate::vocabulary::Edits;
use crate::vocabulary::shape::level_size;
use crate::{Error, Image, Result};

/// A level of a layer that is still to be encoded.
struct Pending<'a> {
    output: usize,
    layer: usize,
    level: u32,
    image: Cow<'a, Image>,
    coverage: Option<Coverage>,
}

/// Fills `outputs`, as far as it gets.
pub(super) fn run(
    runner: Runner<'_>,
    outputs: &mut [&mut Output<'_>],
    report: &mut dyn FnMut(Progress) -> ControlFlow<()>,
) -> Result<()> {
    let total = outputs.iter().map(|output| output.texels_left).sum();
    let mut done = 0;
    let mut advance = |texels| {
        done += texels;
        if report(Progress { done, total }).is_break() { Err(Error::Cancelled) } else { Ok(()) }
    };
    let mut pending = first_levels(outputs);
    while !pending.is_empty() {
        let budget = runner.budget();
        let pieces: Vec<_> =
            pending.iter().map(|level| level.piece(outputs[level.output])).collect();
        let mut next: Vec<_> = pieces.iter().map(|piece| NextLevel::of(piece, budget)).collect();
        let store =
            &mut |job: &Job<'_>, bytes: &[u8]| store(job, bytes, &pending, outputs, &mut next);
        runner.run(&budget.plan(&pieces), &mut Sink { store, advance: &mut advance })?;
        let shrunk = pending.into_iter().zip(next).filter_map(|(above, next)| {
            let level = above.level + 1;
            Some(next?.into_image().map(|image| Pending {
                level,
                image: Cow::Owned(image),
                ..above
            }))
        });
        pending = shrunk.collect::<Result<_>>()?;
    }
    Ok(())
}

fn first_levels<'a>(outputs: &[&mut Output<'a>]) -> Vec<Pending<'a>> {
    let mut pending = Vec::new();
    for (output, request) in outputs.iter().map(|output| output.request).enumerate() {
        for (layer, image) in request.layers.iter().enumerate() {
            let measure = |threshold| Coverage::of(image, request.options.edits.swizzle, threshold);
            let coverage = request.options.alpha_coverage.map(measure);
            pending.push(Pending {
                output,
                layer,
                level: 0,
                image: Cow::Borrowed(image),
                coverage,
            });
        }
    }
    pending
}

impl Pending<'_> {
    fn piece<'a, 'r: 'a>(&'a self, output: &Output<'r>) -> Piece<'a> {
        let options = output.request.options;
        let edits = if self.level == 0 {
            options.edits
        } else {
            let bend = self.coverage.map(|coverage| coverage.bend_for(&self.image));
            Edits { alpha_bend: bend.unwrap_or_default(), ..Edits::default() }
        };
        let (size, levels) =
            (level_size(output.size, self.level), output.levels.len() as u32 - self.level);
        Piece { image: &self.image, options, kernel: output.kernel, edits, size, levels }
    }
}

/// The texels of a level, as they come back in tiles.
enum NextLevel {
    Rgba8((u32, u32), Vec<u8>),
    Rgba32Float((u32, u32), Vec<f32>),
}

impl NextLevel {
    fn of(piece: &Piece<'_>, budget: Budget) -> Option<Self> {
        let size = level_size(piece.size, 1);
        let length = 4 * area(size) as usize;
        (piece.levels > 1 && !budget.takes_whole(piece)).then(|| {
            match piece.options.format().is_hdr() {
                false => Self::Rgba8(size, vec![0; length]),
                true => Self::Rgba32Float(size, vec![0.0; length]),
            }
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

/// Puts a job's result where it belongs, and returns how many texels it encoded.
fn store(
    job: &Job<'_>,
    bytes: &[u8],
    pending: &[Pending<'_>],
    outputs: &mut [&mut Output<'_>],
    next: &mut [Option<NextLevel>],
) -> u64 {
    let mut encoded = 0;
    for (depth, level) in (0..).zip(&job.layout().levels) {
        for (index, window) in (0..).zip(&job.windows) {
            let owner = &pending[window.owner];
            let (whole, row_bytes) = match (&job.work.task, &mut next[window.owner]) {
                (Task::Shrink(_), Some(next)) => next.texels(),
                _ => {
                    encoded += area(level.size);
                    outputs[owner.output].texels_left -= area(level.size);
                    outputs[owner.output].blocks(owner.level + depth, owner.layer)
                }
            };
            let (x, y) = window.result_origin;
            let rows = whole.chunks_exact_mut(row_bytes).skip(y as usize);
            for (row, part) in rows.zip(level.rows(bytes, index)) {
                row[(x * level.cell_bytes) as usize..][..part.len()].copy_from_slice(part);
            }
        }
    }
    encoded
}
