//! Taking requests through their levels. Most images are done in the first round. One that is too
//! large for a job, or whose alpha coverage must be measured, takes a round for each level,
//! and a level whose blocks miss that coverage joins the next round too.

use std::borrow::Cow;
use std::ops::ControlFlow;

use super::coverage::Coverage;
use super::job::{Job, Task, area};
use super::plan::{Budget, Piece};
use super::reading::Preparation;
use super::request::Output;
use super::runner::Sink;
use super::{Crew, Progress};
use crate::filter::{self, Mixing};
use crate::vocabulary::shape::level_size;
use crate::{Error, Image, Options, Result};

/// A level of a layer that is still to be encoded.
struct Pending<'a> {
    output: usize,
    layer: usize,
    level: u32,
    image: Cow<'a, Image>,
    preparation: Preparation,
    coverage: Option<Coverage>,
    /// How often the level has been encoded before.
    retries: usize,
}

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
    let mut pending = first_levels(outputs)?;
    while !pending.is_empty() {
        let budget = crew.budget();
        let pieces: Vec<_> = pending
            .iter()
            .map(|level| level.piece(outputs[level.output], &options[level.output]))
            .collect();
        let mut next: Vec<_> = pieces.iter().map(|piece| NextLevel::of(piece, budget)).collect();
        let store =
            &mut |job: &Job<'_>, bytes: &[u8]| store(job, bytes, &pending, outputs, &mut next);
        crew.run(&budget.plan(&pieces), &mut Sink { store, advance: &mut advance, done: shared })?;
        for (done, next) in std::mem::take(&mut pending).into_iter().zip(next) {
            pending.extend(done.retry(outputs[done.output])?);
            pending.extend(next.map(|next| done.below(next.into_image()?)).transpose()?);
        }
    }
    Ok(())
}

fn first_levels<'a>(outputs: &[&mut Output<'a>]) -> Result<Vec<Pending<'a>>> {
    let mut pending = Vec::new();
    for (index, output) in outputs.iter().enumerate() {
        let layers = output.request.layers.iter().zip(&output.reading.layers);
        for (layer, (image, &preparation)) in layers.enumerate() {
            let first = Pending {
                output: index,
                layer,
                level: 0,
                image: Cow::Borrowed(image),
                preparation,
                coverage: None,
                retries: 0,
            };
            pending.push(match output.reading.options.alpha_coverage {
                Some(threshold) => first.measured(threshold, output)?,
                None => first,
            });
        }
    }
    Ok(pending)
}

impl Pending<'_> {
    fn piece<'p>(&'p self, output: &Output<'_>, options: &'p Options) -> Piece<'p> {
        let Preparation { conversion, edits } = self.preparation;
        let size = level_size(output.size, self.level);
        let levels = if self.retries > 0 { 1 } else { output.levels.len() as u32 - self.level };
        let (image, kernel) = (&self.image, output.kernel);
        Piece { image, options, kernel, conversion, edits, size, levels }
    }

    /// The same level with texels that need no preparation.
    fn with_image(&self, image: Image) -> Self {
        Self { image: Cow::Owned(image), preparation: Preparation::default(), ..*self }
    }

    /// The largest level with its coverage, for which the host needs the texels that the kernel gets.
    fn measured(mut self, threshold: u8, output: &Output<'_>) -> Result<Self> {
        let (options, Preparation { conversion, edits }) =
            (&output.reading.options, self.preparation);
        let size = (self.image.width(), self.image.height());
        if conversion.is_some() || !edits.is_none() || size != output.size {
            let values = match conversion {
                Some(conversion) => conversion.to_rgba8(&self.image, None),
                None => self.image.to_rgba8().into_owned(),
            };
            let image = Image::from_rgba8(size.0, size.1, values)?;
            let image = filter::edit(&image, &edits, Mixing::new(options))?;
            self = self.with_image(filter::pad(&image, output.size)?);
        }
        let coverage = Coverage::of(&self.image, threshold, options, output.reading.premultiplied);
        Ok(Self { coverage: Some(coverage), ..self })
    }

    fn below(&self, shrunk: Image) -> Result<Self> {
        let image = match self.coverage {
            Some(coverage) => coverage.fit(&shrunk)?,
            None => shrunk,
        };
        Ok(Self { level: self.level + 1, ..self.with_image(image) })
    }

    /// Another try at a level with a coverage, which is only finished once it needs none.
    fn retry(&self, output: &mut Output<'_>) -> Result<Option<Self>> {
        let Some(coverage) = self.coverage else { return Ok(None) };
        let (blocks, _) = output.blocks(self.level, self.layer);
        let image = coverage.retry(&self.image, blocks, self.retries)?;
        if image.is_none() {
            output.texels_left -= area(level_size(output.size, self.level));
        }
        Ok(image.map(|image| Self { retries: self.retries + 1, ..self.with_image(image) }))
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

/// Puts a job's result where it belongs, and returns how many texels it encoded for the first time.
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
        }
    }
    encoded
}
