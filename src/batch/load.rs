//! Turning a job's input files into the layers and options to encode.

use std::path::Path;

use super::job::Job;
use super::{Batch, Stacking, Warning};
use crate::files::container::check_file_layout;
use crate::files::images::kind::{Kind, identify};
use crate::files::images::open::{Opened, read_header};
use crate::{ColorSpace, Error, Image, Options, Result, Shape};

/// The texels of one or more files, and what the files say about them.
pub(super) struct Source {
    pub layers: Vec<Image>,
    pub shape: Shape,
    pub premultiplied: bool,
    color_space: Option<ColorSpace>,
    has_mips: bool,
}

/// From an image's header. A texture file has about one byte for each texel.
pub(super) fn estimate_texels(path: &Path) -> u64 {
    // Looking into a pipe would use up its start.
    let Some(metadata) = path.metadata().ok().filter(|metadata| metadata.is_file()) else {
        return 0;
    };
    match identify(path) {
        Ok(Some((Kind::Image(format), file))) => {
            read_header(format, file).map_or(0, |file| file.texels)
        }
        Ok(Some((Kind::Texture, _))) => metadata.len(),
        _ => 0,
    }
}

/// The most memory that [`Source::decode`] takes.
pub(super) fn peak_bytes(opened: &Opened) -> u64 {
    match opened {
        Opened::Image(file) => file.peak_bytes,
        Opened::Texture(file) => {
            let (width, height) = file.size();
            let texel_bytes = if file.is_hdr() { 16 } else { 4 };
            2 * texel_bytes * u64::from(width * height) * u64::from(file.shape().layers())
        }
    }
}

impl Source {
    /// Decodes the job's first input, which is `opened`, and any that are stacked on it.
    pub fn load(batch: &Batch, job: &Job, opened: Opened) -> Result<Self> {
        let mut source = Self::decode(opened)?;
        let Some(stacking) = batch.stacking else {
            return Ok(source);
        };
        let mut all_cubes = source.shape.is_cube();
        for input in &job.inputs[1..] {
            let append = |next: Self| {
                all_cubes &= next.shape.is_cube();
                source.append(next, &job.inputs[0])
            };
            Opened::new(input)
                .and_then(Self::decode)
                .and_then(append)
                .map_err(|error| error.in_file(input))?;
        }
        source.shape = stacked_shape(stacking, source.layers.len() as u32, all_cubes)
            .map_err(|error| error.in_file(&job.output))?;
        Ok(source)
    }

    fn decode(opened: Opened) -> Result<Self> {
        Ok(match opened {
            Opened::Image(file) => Self {
                layers: vec![file.decode()?],
                shape: Shape::Single,
                premultiplied: false,
                color_space: None,
                has_mips: false,
            },
            Opened::Texture(file) => Self {
                layers: (0..file.shape().layers())
                    .map(|layer| file.decode(0, layer))
                    .collect::<Result<_>>()?,
                shape: file.shape(),
                premultiplied: file.is_premultiplied(),
                color_space: file.color_space(),
                has_mips: file.level_count() > 1,
            },
        })
    }

    fn append(&mut self, next: Self, first: &Path) -> Result<()> {
        let (first, (width, height), (next_width, next_height)) =
            (first.display(), self.size(), next.size());
        if next.size() != self.size() {
            let reason =
                format!("it is {next_width}x{next_height}, but {first} is {width}x{height}");
            return Err(Error::InvalidTexture { reason });
        }
        if next.premultiplied != self.premultiplied {
            let reason = format!("only one of this and {first} has premultiplied alpha");
            return Err(Error::InvalidTexture { reason });
        }
        self.layers.extend(next.layers);
        self.has_mips |= next.has_mips;
        check_file_layout(self.size(), Shape::Array(self.layers.len() as u32), 1)
    }

    pub fn size(&self) -> (u32, u32) {
        (self.layers[0].width(), self.layers[0].height())
    }

    pub fn texels(&self) -> u64 {
        let (width, height) = self.size();
        u64::from(width * height) * self.layers.len() as u64
    }

    fn is_hdr(&self) -> bool {
        self.layers.iter().any(Image::is_hdr)
    }

    /// The batch's options, with what a texture file says wherever they leave it open.
    pub fn options(&self, batch: &Batch) -> Options {
        let options =
            batch.hdr_options.as_ref().filter(|_| self.is_hdr()).unwrap_or(&batch.options);
        let mut options = options.clone();
        if self.color_space == Some(ColorSpace::Linear) {
            options.color_space = options.color_space.or(self.color_space);
        }
        if self.premultiplied {
            options = options.with_premultiply(false).with_alpha_weighting(false);
        }
        options
    }

    pub fn warnings(&self, options: &Options) -> Vec<Warning> {
        let clamped = (self.is_hdr() && !options.format().is_hdr()).then_some(Warning::Clamped);
        let mips_dropped = (self.has_mips && !options.mips).then_some(Warning::MipsDropped);
        clamped.into_iter().chain(mips_dropped).collect()
    }
}

fn stacked_shape(stacking: Stacking, images: u32, all_cubes: bool) -> Result<Shape> {
    let reason = match stacking {
        Stacking::Array if !all_cubes => return Ok(Shape::Array(images)),
        Stacking::Cube if images == 6 => return Ok(Shape::Cube),
        Stacking::Cube => format!("a cube needs 6 images (+X, -X, +Y, -Y, +Z, -Z), not {images}"),
        _ if images.is_multiple_of(6) => return Ok(Shape::CubeArray(images / 6)),
        _ => format!("an array of cubes needs a multiple of 6 images, not {images}"),
    };
    Err(Error::InvalidTexture { reason })
}
