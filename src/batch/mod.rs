//! Encoding files and folders: finding the inputs, planning the outputs, and running the jobs.

pub(crate) mod budget;
pub(crate) mod channels;
mod cube;
pub(crate) mod delivery;
pub(crate) mod estimate;
pub(crate) mod faces;
pub mod flag_values;
pub(crate) mod job;
mod load;
pub(crate) mod panorama;
pub(crate) mod paths;
pub(crate) mod pipeline;
pub(crate) mod plan;
mod report;
pub(crate) mod source;
pub(crate) mod tally;
pub(crate) mod walk;
mod warning;

pub use channels::ChannelSource;
pub use report::{BatchEvent, BatchSummary, FileOutcome, FileReport, Written};
pub use warning::Warning;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use crate::{Container, Encoder, Error, FileOptions, Options, Result};
use job::{Intake, Recipe};
use panorama::Blending;
use tally::{Progress, Tally};

/// Files and folders to encode, and where the results go.
///
/// Reading, encoding and writing overlap, and memory use does not grow with the number of files.
/// Each output appears whole or not at all. A file that fails is reported, and the rest are done.
///
/// ```
/// use std::ops::ControlFlow;
/// use texelmill::{Batch, BatchEvent, Encoder, Format, Options, Quality};
///
/// # let output = tempfile::tempdir()?;
/// # let output = output.path();
/// let options = Options::new(Format::Bc7, Quality::Realtime);
/// let batch = Batch::new(["samples"], options).with_output_folder(output);
/// let summary = batch.run(&Encoder::cpu(), |event| {
///     if let BatchEvent::File(report) = event {
///         println!("{}: {:?}", report.input.display(), report.outcome);
///     }
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!((summary.written, summary.failed), (1, 0));
/// # Ok::<(), texelmill::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Batch {
    inputs: Vec<PathBuf>,
    output: Output,
    options: Options,
    hdr_options: Option<Options>,
    file_options: Option<FileOptions>,
    intake: Intake,
    is_packed: bool,
    skip_existing: bool,
    keep_mips: bool,
}

#[derive(Clone, Debug)]
enum Output {
    BesideInputs,
    Folder(PathBuf),
    File(PathBuf),
}

/// How all the inputs of a [`Batch`] become one texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stacking {
    /// Each image is a layer. Inputs that are all cubes make an array of cubes.
    Array,
    /// Six images are the faces +X, -X, +Y, -Y, +Z and -Z. So are those of one image that is a
    /// [strip, a cross or a panorama](crate::Image::cube_faces).
    Cube,
    /// Every six images are a cube.
    CubeArray,
}

impl Batch {
    /// A batch of these files, and of the images anywhere below these folders. Unless an output is
    /// set, each result goes beside its source, as KTX2.
    pub fn new(inputs: impl IntoIterator<Item = impl Into<PathBuf>>, options: Options) -> Self {
        Self {
            inputs: inputs.into_iter().map(Into::into).collect(),
            output: Output::BesideInputs,
            options,
            hdr_options: None,
            file_options: None,
            intake: Intake::default(),
            is_packed: false,
            skip_existing: false,
            keep_mips: false,
        }
    }

    /// A batch that makes one texture of a channel from each file. Channels that none fills are 0,
    /// and alpha is 255. Unless `options` say otherwise, the result is linear, and its mips are not
    /// weighted by alpha. It needs [`Batch::with_output_file`].
    pub fn packed(channels: impl IntoIterator<Item = ChannelSource>, options: Options) -> Self {
        let (inputs, picks): (Vec<_>, _) =
            channels.into_iter().map(|channel| (channel.path, channel.pick)).unzip();
        let intake = Intake { picks, ..Intake::default() };
        Self { intake, is_packed: true, ..Self::new(inputs, options) }
    }

    /// Mirrors the inputs under `folder`. The contents of one input folder go straight into it;
    /// several input folders each keep their name.
    #[must_use]
    pub fn with_output_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.output = Output::Folder(folder.into());
        self
    }

    /// Names the output of a single input, or of stacked ones. Unless file options are set, its
    /// extension chooses the container.
    #[must_use]
    pub fn with_output_file(mut self, file: impl Into<PathBuf>) -> Self {
        self.output = Output::File(file.into());
        self
    }

    /// Sets the container and its settings.
    #[must_use]
    pub fn with_file_options(mut self, file_options: FileOptions) -> Self {
        self.file_options = Some(file_options);
        self
    }

    /// Encodes floating-point inputs with these options instead, such as those for BC6H.
    #[must_use]
    pub fn with_hdr_options(mut self, options: Options) -> Self {
        self.hdr_options = Some(options);
        self
    }

    /// Makes one texture of all the inputs, in their order, and a folder's in the order of their
    /// names. For cubes, names such as `px`, `posx`, `right` or `+x` put a folder's in the order
    /// of the faces. It needs [`Batch::with_output_file`].
    #[must_use]
    pub fn with_stacking(mut self, stacking: Stacking) -> Self {
        self.intake.stacking = Some(stacking);
        self
    }

    /// Keeps the mip levels that an input has, as [`Request::with_source_mips`] does.
    ///
    /// [`Request::with_source_mips`]: crate::Request::with_source_mips
    #[must_use]
    pub fn with_keep_mips(mut self, keep: bool) -> Self {
        self.keep_mips = keep;
        self
    }

    /// Leaves alone every output that exists, whatever its age, to resume a run that was stopped.
    #[must_use]
    pub fn with_skip_existing(mut self, skip: bool) -> Self {
        self.skip_existing = skip;
        self
    }

    /// Reads this layer of every OpenEXR input, as [`Image::open_exr_layer`] does.
    ///
    /// [`Image::open_exr_layer`]: crate::Image::open_exr_layer
    #[must_use]
    pub fn with_exr_layer(mut self, layer: impl Into<String>) -> Self {
        self.intake.exr_layer = Some(layer.into());
        self
    }

    /// Checks that the settings go together, without reading any file. Running does this too.
    pub fn validate(&self) -> Result<()> {
        self.recipe().map(drop)
    }

    /// Encodes the files. `on_event` runs on this thread for each finished file, and with the
    /// progress about ten times a second; it cancels the batch by returning `Break`.
    ///
    /// An error means that nothing was written: the settings do not go together, two inputs have
    /// the same output, or an output is an input. Files that fail are counted in the summary.
    pub fn run(
        &self,
        encoder: &Encoder,
        mut on_event: impl FnMut(BatchEvent<'_>) -> ControlFlow<()>,
    ) -> Result<BatchSummary> {
        let plan = plan::plan(self, &Arc::new(self.recipe()?))?;
        let (total, progress) = (plan.jobs.len() + plan.settled.len(), Progress::default());
        let passed_over = (plan.passed_over, &plan.left_out[..]);
        let mut tally = Tally::new(total, passed_over, &progress, &mut on_event);
        plan.settled.iter().for_each(|report| tally.tell_file(report));
        pipeline::run(&plan.jobs, encoder, &delivery::save, &mut tally);
        Ok(tally.finish())
    }

    fn makes_one_texture(&self) -> bool {
        self.intake.stacking.is_some() || self.is_packed
    }

    fn recipe(&self) -> Result<Recipe> {
        if self.makes_one_texture() && !matches!(self.output, Output::File(_)) {
            let what = if self.is_packed { "a packed texture" } else { "a cube or an array" };
            let reason = format!("{what} needs the name of one .ktx2 or .dds file");
            return Err(Error::InvalidOption { option: "output", reason });
        }
        if self.is_packed {
            channels::check_picks(&self.intake.picks)?;
        }
        self.options.validate()?;
        let is_listed = self.inputs.iter().any(|input| !input.is_dir());
        let blending = Blending::new(&self.options);
        let recipe = Recipe {
            intake: Intake { is_listed, blending, ..self.intake.clone() },
            options: self.options.clone(),
            hdr_options: self.hdr_options.clone(),
            file_options: self.file_options()?,
            keep_mips: self.keep_mips,
            target: None,
        };
        match (recipe.validate(), &self.output) {
            (Err(error), Output::File(file)) => Err(error.in_file(file)),
            (checked, _) => checked.map(|()| recipe),
        }
    }

    fn file_options(&self) -> Result<FileOptions> {
        match (&self.file_options, &self.output) {
            (Some(file_options), _) => Ok(file_options.clone()),
            (None, Output::File(file)) => Container::from_path(file).map(FileOptions::new),
            (None, _) => Ok(FileOptions::default()),
        }
    }
}
