//! Turning a job's input files into the layers and options to encode.

use std::path::Path;

use super::job::Job;
use super::{Batch, Stacking, Warning, faces};
use crate::files::container::check_file_layout;
use crate::files::images::kind::{Kind, identify};
use crate::files::images::open::Opened;
use crate::{ColorSpace, Error, Image, Options, Result, Shape, Swizzle};

/// The texels of one or more files, and what the files say about them.
pub(super) struct Source {
    pub layers: Vec<Image>,
    pub shape: Shape,
    /// Whether they are all texture files with that flag.
    pub premultiplied: bool,
    color_space: Option<ColorSpace>,
    has_mips: bool,
    has_two_channels: bool,
}

/// From an image's header. A texture file has about one byte for each texel.
pub(super) fn estimate_texels(batch: &Batch, path: &Path) -> u64 {
    // Looking into a pipe would use up its start.
    let Some(metadata) = path.metadata().ok().filter(|metadata| metadata.is_file()) else {
        return 0;
    };
    match identify(path) {
        Ok(Some((Kind::Texture, _))) => metadata.len(),
        Ok(Some((kind, file))) => match Opened::read(kind, file, batch.exr_layer.as_deref()) {
            Ok(Opened::Image(file)) => file.texels,
            _ => 0,
        },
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
        let decode = |opened| Ok(Self::decode(opened)?.with_strip_cut(batch));
        let mut source: Self = decode(opened)?;
        let Some(stacking) = batch.stacking else {
            return Ok(source);
        };
        let mut all_cubes = source.shape.is_cube();
        for input in &job.inputs[1..] {
            let append = |next: Self| {
                all_cubes &= next.shape.is_cube();
                source.append(next, &job.inputs[0])
            };
            Opened::new(input, batch.exr_layer.as_deref())
                .and_then(decode)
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
                has_mips: file.has_mips,
                layers: vec![file.decode()?],
                shape: Shape::Single,
                premultiplied: false,
                color_space: None,
                has_two_channels: false,
            },
            Opened::Texture(file) => Self {
                layers: (0..file.shape().layers())
                    .map(|layer| file.decode(0, layer))
                    .collect::<Result<_>>()?,
                shape: file.shape(),
                premultiplied: file.is_premultiplied(),
                color_space: file.color_space(),
                has_mips: file.level_count() > 1,
                has_two_channels: file.channels() == 2,
            },
        })
    }

    fn with_strip_cut(self, batch: &Batch) -> Self {
        if batch.makes_cubes()
            && let [image] = &self.layers[..]
            && let Some(layers) = faces::of_strip(image)
        {
            return Self { layers, shape: Shape::Cube, ..self };
        }
        self
    }

    fn append(&mut self, next: Self, first: &Path) -> Result<()> {
        let (first, (width, height), (next_width, next_height)) =
            (first.display(), self.size(), next.size());
        if next.size() != self.size() {
            let reason =
                format!("it is {next_width}x{next_height}, but {first} is {width}x{height}");
            return Err(Error::InvalidTexture { reason });
        }
        self.layers.extend(next.layers);
        self.premultiplied &= next.premultiplied;
        self.has_mips |= next.has_mips;
        self.has_two_channels &= next.has_two_channels;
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
        if self.color_space == Some(ColorSpace::Linear) && options.source_color_space.is_none() {
            options.color_space = options.color_space.or(self.color_space);
        }
        if self.has_two_channels {
            options = options.with_missing_z(true);
        }
        // A swizzle that swaps a colour with alpha, such as `agbr`, may pack a normal or unpack
        // one. Nothing is there to unpack from an alpha that is opaque.
        let picks = &mut options.edits.swizzle.0;
        if options.normal_map
            && picks[..3].contains(&Swizzle::ALPHA)
            && self.is_full(Swizzle::ALPHA)
        {
            *picks = picks.map(|pick| if pick == Swizzle::ALPHA { Swizzle::ONE } else { pick });
        }
        options
    }

    fn is_full(&self, channel: u8) -> bool {
        self.layers.iter().all(|image| image.channel_is(channel, 255))
    }

    /// Whether what the swizzle makes alpha is in use, and is stored nowhere.
    fn loses_alpha(&self, options: &Options) -> bool {
        let picks @ [.., alpha] = options.edits.swizzle.0;
        let is_stored =
            options.stores_alpha() || picks[..options.format().channels()].contains(&alpha);
        alpha <= Swizzle::ALPHA && !is_stored && !self.is_full(alpha)
    }

    pub fn warnings(&self, batch: &Batch, job: &Job, options: &Options) -> Vec<Warning> {
        let are_faces = batch.makes_cubes() && job.inputs.len() == self.layers.len();
        let is_listed = |input| batch.inputs.contains(input);
        let are_unnamed = || !job.inputs.iter().any(is_listed) && !faces::are_named(&job.inputs);
        let all = [
            (Warning::Clamped, self.is_hdr() && !options.format().is_hdr()),
            (Warning::MipsDropped, self.has_mips && !options.mips),
            (Warning::MipsReplaced, self.has_mips && options.mips),
            (Warning::AlphaDropped, self.loses_alpha(options)),
            (Warning::FacesOutOfOrder, are_faces && faces::are_out_of_order(&job.inputs)),
            (Warning::FacesUnnamed, are_faces && are_unnamed()),
        ];
        all.into_iter().filter_map(|(warning, applies)| applies.then_some(warning)).collect()
    }
}

fn stacked_shape(stacking: Stacking, images: u32, all_cubes: bool) -> Result<Shape> {
    let reason = match stacking {
        Stacking::Array if !all_cubes => return Ok(Shape::Array(images)),
        Stacking::Cube if images == 6 => return Ok(Shape::Cube),
        Stacking::Cube => format!(
            "a cube needs 6 images (+X, -X, +Y, -Y, +Z, -Z) or a strip of six squares, not {images}"
        ),
        _ if images.is_multiple_of(6) => return Ok(Shape::CubeArray(images / 6)),
        _ => format!("an array of cubes needs a multiple of 6 images, not {images}"),
    };
    Err(Error::InvalidTexture { reason })
}
