//! Building a project's textures by its rules, and only those that are out of date.

mod cache;
mod digest;
mod document;
mod entry;
mod finder;
mod keys;
mod measure;
mod outputs;
mod page;
mod project;
mod record;
mod run;
mod settings;
mod shard;
mod store;
mod survey;

pub use survey::BuildReason;

use std::fs::File;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use rayon::prelude::*;

use crate::{BatchEvent, BatchSummary, Encoder, Error, Result};
use outputs::Outputs;
use project::Project;
use record::Record;
use survey::{Leftover, Status};

/// The textures that a `texelmill.toml` describes. A build keeps the promises of a
/// [`Batch`](crate::Batch), and writes only the outputs whose source, settings or version of
/// texelmill have changed. What it knows of earlier builds is in `.texelmill/`, beside that file.
///
/// ```
/// use std::ops::ControlFlow;
/// use texelmill::{Build, Encoder};
///
/// # let folder = tempfile::tempdir()?;
/// # let file = folder.path().join("texelmill.toml");
/// # std::fs::create_dir(folder.path().join("art"))?;
/// # texelmill::Image::from_rgba8(1, 1, vec![9; 4])?.save(folder.path().join("art/a.png"))?;
/// Build::init(&file)?;
/// let (build, encoder) = (Build::open(&file)?, Encoder::cpu());
/// let run = || build.run(|| Ok(&encoder), |_| ControlFlow::Continue(()));
/// assert_eq!((run()?.written, run()?.written), (1, 0));
/// # Ok::<(), texelmill::Error>(())
/// ```
#[derive(Clone)]
pub struct Build {
    project: Project,
    targets: Vec<String>,
    cache: Option<PathBuf>,
    shard: Option<(u32, u32)>,
    report: Option<PathBuf>,
}

/// What a [`Build`] would do about one output.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlannedOutput {
    /// The files that it is made from. An obsolete one has none.
    pub inputs: Vec<PathBuf>,
    /// The texture file.
    pub output: PathBuf,
    /// The name of its target, if the project has any.
    pub target: Option<String>,
    /// The keys that its rules come to, with their values as text to show.
    pub settings: Vec<(&'static str, String)>,
    /// Why it would be written or removed, or not.
    pub reason: BuildReason,
}

/// What there is to do.
struct Survey<'a> {
    outputs: Outputs,
    record: Record,
    /// The number and status of each output of this shard.
    own: Vec<(usize, Result<Status>)>,
    leftovers: Vec<Leftover<'a>>,
    /// Whether that is every target and shard.
    is_whole: bool,
}

impl Build {
    /// Writes a commented settings file to start from, unless there is one.
    pub fn init(file: impl AsRef<Path>) -> Result<()> {
        let write = |mut new: File| new.write_all(include_bytes!("starting.toml"));
        let folder = file.as_ref().parent().map_or(Ok(()), std::fs::create_dir_all);
        folder.and_then(|()| File::create_new(&file)).and_then(write).map_err(|error| {
            match error.kind() {
                io::ErrorKind::AlreadyExists => {
                    Error::unsupported("it exists, and is left as it is")
                }
                _ => Error::Io(error),
            }
            .in_file(file.as_ref())
        })
    }

    /// Reads a settings file. A mistake in it is an [`Error::InvalidSettings`].
    pub fn open(file: impl AsRef<Path>) -> Result<Self> {
        let project = Project::open(file.as_ref())?;
        Ok(Self { project, targets: Vec::new(), cache: None, shard: None, report: None })
    }

    /// Builds only this target, and any others that are named likewise.
    #[must_use]
    pub fn with_target(mut self, name: impl Into<String>) -> Self {
        self.targets.push(name.into());
        self
    }

    /// Takes results from this folder and adds to it. Checkouts and machines may share one.
    #[must_use]
    pub fn with_cache(mut self, folder: impl Into<PathBuf>) -> Self {
        self.cache = Some(folder.into());
        self
    }

    /// Builds only share `index`, from 1 to `count`, of shares that have about as many texels.
    #[must_use]
    pub fn with_shard(mut self, index: u32, count: u32) -> Self {
        self.shard = Some((index, count));
        self
    }

    /// Measures every output, also those that are up to date, and writes an HTML page of them.
    #[must_use]
    pub fn with_report(mut self, file: impl Into<PathBuf>) -> Self {
        self.report = Some(file.into());
        self
    }

    /// What [`Build::run`] would do, or why it would refuse. Nothing is written.
    pub fn plan(&self) -> Result<Vec<PlannedOutput>> {
        let Survey { outputs, own, leftovers, .. } = self.survey()?;
        run::refuse_losses(self, &outputs.all)?;
        if let Some((path, error)) = outputs.unreadable.into_iter().next() {
            return Err(error.in_file(&path));
        }
        let wanted = own.into_iter().map(|(number, status)| {
            let output = &outputs.all[number];
            PlannedOutput {
                inputs: output.inputs.clone(),
                output: output.path.clone(),
                target: output.settings.recipe.target.clone(),
                settings: output.settings.listed.clone(),
                reason: status.map_or(BuildReason::SourceUnreadable, |it| {
                    it.state.err().unwrap_or(BuildReason::UpToDate)
                }),
            }
        });
        let obsolete =
            leftovers.into_iter().filter(|it| it.is_ours).map(|leftover| PlannedOutput {
                inputs: Vec::new(),
                output: leftover.path,
                target: leftover.target,
                settings: Vec::new(),
                reason: BuildReason::Obsolete,
            });
        Ok(wanted.chain(obsolete).collect())
    }

    /// Brings the outputs up to date. `open_encoder` is called only if something has to be encoded,
    /// and `on_event` is as for [`Batch::run`](crate::Batch::run). An output that is up to date
    /// counts as skipped.
    ///
    /// Files that fail are counted in the summary. An error means that the build was refused before
    /// anything was written, or that the encoder did not open or the report could not be saved.
    pub fn run<'e>(
        &self,
        open_encoder: impl FnOnce() -> Result<&'e Encoder>,
        mut on_event: impl FnMut(BatchEvent<'_>) -> ControlFlow<()>,
    ) -> Result<BatchSummary> {
        run::run(self, self.survey()?, open_encoder, &mut on_event)
    }

    fn survey(&self) -> Result<Survey<'_>> {
        let project = &self.project;
        if let Some(reason) = self.targets.iter().find_map(|name| project.lacks_target(name)) {
            return Err(Error::InvalidOption { option: "target", reason });
        }
        if let Some((index, count)) =
            self.shard.filter(|(index, count)| !(1..=*count).contains(index))
        {
            let reason = format!("takes I/N with I from 1 to N, not {index}/{count}");
            return Err(Error::InvalidOption { option: "shard", reason });
        }
        let is_chosen = |name: &String| self.targets.is_empty() || self.targets.contains(name);
        let targets: Vec<_> =
            project.targets.iter().filter(|it| it.name.as_ref().is_none_or(is_chosen)).collect();
        let are_all = targets.len() == project.targets.len();
        let (outputs, record) = rayon::join(
            || outputs::find(project, &targets, self.cache.as_deref()),
            || Record::load(project.folder(), &project.file),
        );
        let outputs = outputs?;
        let numbers = match self.shard {
            Some(shard) => shard::share(&outputs.all, shard),
            None => (0..outputs.all.len()).collect(),
        };
        let status = |number: usize| (number, survey::status(&outputs.all[number], &record));
        let own = numbers.into_par_iter().map(status).collect();
        let leftovers = survey::leftovers(&outputs, (project, &targets), are_all, &record);
        Ok(Survey { outputs, record, own, leftovers, is_whole: are_all && self.shard.is_none() })
    }
}

impl fmt::Debug for Build {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Build").field("file", &self.project.file).finish_non_exhaustive()
    }
}
