//! Encoding files and folders: finding the inputs, planning the outputs, and running the jobs.

mod budget;
mod faces;
mod job;
mod load;
mod paths;
mod pipeline;
mod plan;
mod report;
mod tally;
mod walk;

pub use report::{BatchEvent, BatchSummary, FileOutcome, FileReport, Warning, Written};

use std::ops::ControlFlow;
use std::path::PathBuf;

use crate::{Container, Encoder, Error, FileOptions, Options, Result, Shape};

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
    stacking: Option<Stacking>,
    skip_existing: bool,
    exr_layer: Option<String>,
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
    /// Six images are the faces +X, -X, +Y, -Y, +Z and -Z. So are the six squares of one image
    /// that is a row or a column of them.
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
            stacking: None,
            skip_existing: false,
            exr_layer: None,
        }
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
        self.stacking = Some(stacking);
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
        self.exr_layer = Some(layer.into());
        self
    }

    /// Checks that the settings go together, without looking at any file. Running does this too.
    pub fn validate(&self) -> Result<()> {
        if self.stacking.is_some() && !matches!(self.output, Output::File(_)) {
            let reason = "a cube or an array needs the name of one .ktx2 or .dds file".to_owned();
            return Err(Error::InvalidOption { option: "output", reason });
        }
        let shape = match self.stacking {
            None => Shape::Single,
            Some(Stacking::Cube) => Shape::Cube,
            Some(Stacking::Array | Stacking::CubeArray) => Shape::Array(1),
        };
        self.options.validate()?;
        let checked =
            self.file_options()?.validate_contents(self.options.format(), shape, self.options.mips);
        match &self.output {
            Output::File(file) => checked.map_err(|error| error.in_file(file)),
            _ => checked,
        }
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
        self.validate()?;
        let file_options = self.file_options()?;
        let plan = plan::plan(self, file_options.container())?;
        Ok(pipeline::run(self, &file_options, plan, encoder, &mut on_event))
    }

    fn makes_cubes(&self) -> bool {
        matches!(self.stacking, Some(Stacking::Cube | Stacking::CubeArray))
    }

    fn file_options(&self) -> Result<FileOptions> {
        match (&self.file_options, &self.output) {
            (Some(file_options), _) => Ok(file_options.clone()),
            (None, Output::File(file)) => Container::from_path(file).map(FileOptions::new),
            (None, _) => Ok(FileOptions::default()),
        }
    }
}
