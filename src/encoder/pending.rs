//! A level of a layer that is still to be encoded, and what follows from it.

use std::borrow::Cow;

use super::coverage::Coverage;
use super::job::area;
use super::output::Output;
use super::plan::Piece;
use super::reading::Preparation;
use crate::filter::{self, Mixing, next_step};
use crate::vocabulary::shape::level_size;
use crate::{Image, Options, Result};

pub(super) struct Pending<'a> {
    pub output: usize,
    pub layer: usize,
    pub level: u32,
    /// This level and those that are made from it.
    levels: u32,
    image: Cow<'a, Image>,
    preparation: Preparation,
    /// A size that the image has yet to be taken to.
    goal: Option<(u32, u32)>,
    /// While there is a goal, that of the source.
    pub coverage: Option<Coverage>,
    /// How often the level has been encoded before.
    pub retries: usize,
}

impl<'a> Pending<'a> {
    /// The images that the source of the output with this `index` brings.
    pub fn all_of(index: usize, output: &mut Output<'a>) -> Result<Vec<Self>> {
        let (request, kept) = (output.request, output.kept.clone());
        let (size, count) = (request.options.scaled_size(request.layers[0].size()), kept.len());
        let mut all = Vec::new();
        for (level, layers) in request.source_levels().skip(kept.start).take(count).enumerate() {
            let levels = if level + 1 < count { 1 } else { output.levels.len() - level };
            for (layer, image) in layers.iter().enumerate() {
                let first = Self {
                    output: index,
                    layer,
                    level: level as u32,
                    levels: levels as u32,
                    image: Cow::Borrowed(image),
                    preparation: output.reading.preparation(image),
                    goal: Some(level_size(size, level as u32)),
                    coverage: None,
                    retries: 0,
                };
                all.extend(first.settled(output)?);
            }
        }
        Ok(all)
    }

    pub fn piece<'p>(&'p self, output: &Output<'_>, options: &'p Options) -> Piece<'p> {
        let Preparation { conversion, edits } = self.preparation;
        let (image, kernel) = (&*self.image, output.kernel);
        let resize = self.goal.map(|goal| next_step(image.size(), goal));
        let size =
            if resize.is_some() { image.size() } else { level_size(output.size, self.level) };
        let levels = if self.retries > 0 { 1 } else { self.levels };
        Piece { image, options, kernel, conversion, edits, size, levels, resize }
    }

    /// What is to be done with the `texels` that have come back for this.
    pub fn followed_by(&self, texels: Image, output: &mut Output<'a>) -> Result<Option<Self>> {
        if self.goal.is_some() {
            return self.with_image(texels).settled(output);
        }
        let image = match self.coverage {
            Some(coverage) => coverage.fit(&texels)?,
            None => texels,
        };
        Ok(Some(Self { level: self.level + 1, levels: self.levels - 1, ..self.with_image(image) }))
    }

    /// Another try at a level with a coverage, which is only finished once it needs none.
    pub fn retry(&self, output: &mut Output<'_>) -> Result<Option<Self>> {
        let (Some(coverage), None) = (self.coverage, self.goal) else { return Ok(None) };
        let (blocks, _) = output.blocks(self.level, self.layer);
        let image = coverage.retry(&self.image, blocks, self.retries)?;
        if image.is_none() {
            output.texels_left -= area(level_size(output.size, self.level));
        }
        Ok(image.map(|image| Self { retries: self.retries + 1, ..self.with_image(image) }))
    }

    /// The same level with texels that need no preparation.
    fn with_image(&self, image: Image) -> Self {
        Self { image: Cow::Owned(image), preparation: Preparation::default(), ..*self }
    }

    /// Once a source's image has its size, its coverage is measured, or it is handed over.
    fn settled(mut self, output: &mut Output<'a>) -> Result<Option<Self>> {
        let (options, premultiplied) = (&output.reading.options, output.reading.premultiplied);
        let measured = |it: Self, threshold| Self {
            coverage: Some(Coverage::of(&it.image, threshold, options, premultiplied)),
            ..it
        };
        if self.goal != Some(self.image.size()) {
            // Resizing thins a cut-out as mips do.
            if let (Some(threshold), None) = (options.alpha_coverage, self.coverage) {
                self = measured(self.edited_on_host(options)?, threshold);
            }
            return Ok(Some(self));
        }
        self.goal = None;
        if let Some(coverage) = self.coverage {
            self = self.with_image(coverage.fit(&self.image)?);
        }
        if options.alpha_coverage.is_some() || output.request.only_prepares {
            let size = level_size(output.size, self.level);
            self = self.edited_on_host(options)?.padded(size);
        }
        Ok(match options.alpha_coverage {
            _ if output.request.only_prepares => {
                output.prepared.push(self.image);
                None
            }
            Some(threshold) => Some(measured(self, threshold)),
            None => Some(self),
        })
    }

    /// The same level with the values that the kernel gets.
    fn edited_on_host(mut self, options: &Options) -> Result<Self> {
        let Preparation { conversion, edits } = self.preparation;
        let (mixing, image, (width, height)) =
            (Mixing::new(options), &*self.image, self.image.size());
        let converted = match (conversion, mixing.is_hdr()) {
            (Some(to), true) => Some(Image::from_rgba32f(width, height, to.to_rgba32f(image))),
            (Some(to), false) => Some(Image::from_rgba8(width, height, to.to_rgba8(image))),
            (None, is_hdr) if is_hdr == image.is_hdr() => None,
            (None, true) => Some(Image::from_rgba32f(width, height, image.to_rgba32f().into())),
            (None, false) => Some(Image::from_rgba8(width, height, image.to_rgba8().into())),
        };
        if let Some(converted) = converted {
            self = self.with_image(converted?);
        }
        if !edits.is_none() {
            self = self.with_image(filter::edit(&self.image, &edits, mixing)?);
        }
        Ok(self)
    }

    fn padded(self, size: (u32, u32)) -> Self {
        let (width, height) = self.image.size();
        if size == (width, height) {
            return self;
        }
        let places = |all, real: u32| Vec::from_iter((0..all).map(|at| (real - 1).min(at) as u16));
        self.with_image(self.image.pick(&places(size.0, width), &places(size.1, height)))
    }
}
