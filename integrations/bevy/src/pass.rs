//! The commands that lead from one image on the GPU to its compressed copy.

use std::ops::Range;

use bevy::prelude::*;
use bevy::render::texture::GpuImage;
use texelmill::{Place, Region, Target, wgpu};

use crate::recipe::Recipe;
use crate::recipes::Tools;
use crate::stretch::{Stretch, working_texture};

pub(crate) struct Pass {
    stretch: Option<Stretch>,
    target: Option<Target<Place>>,
}

impl Pass {
    /// `destination` is as [`Recipe::descriptor`] says.
    pub fn new(
        Tools { device, compressor, stretcher }: &Tools,
        recipe: &Recipe,
        source: &GpuImage,
        destination: &wgpu::Texture,
    ) -> Result<Self, String> {
        let stretch_to = |texture| Some(stretcher.bind(device, &source.texture_view, texture));
        let Some(options) = &recipe.options else {
            return Ok(Self { stretch: stretch_to(destination), target: None });
        };
        let is_direct =
            source.texture.format() == recipe.direct && source.texture.size() == destination.size();
        let size = UVec2::new(destination.width(), destination.height());
        let working = (!is_direct).then(|| working_texture(device, recipe.working, size));
        let texels = working.as_ref().unwrap_or(&source.texture);
        let target = compressor
            .target_in_texture(texels, options, Place::new(destination))
            .map_err(|error| error.to_string())?;
        Ok(Self { stretch: working.as_ref().and_then(stretch_to), target: Some(target) })
    }

    /// Records some rows of the destination, and their mips. Bands that go from the top to the
    /// bottom give what all rows at once do.
    pub fn record(
        &self,
        commands: &mut wgpu::CommandEncoder,
        rows: Range<u32>,
    ) -> Result<(), String> {
        if let (Some(stretch), 0) = (&self.stretch, rows.start) {
            stretch.record(commands);
        }
        let Some(target) = &self.target else { return Ok(()) };
        let band = Region::new(0, rows.start, target.size().0, rows.end - rows.start);
        target.record_region(commands, band).map_err(|error| error.to_string())
    }
}
