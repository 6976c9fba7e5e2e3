//! Finding what is out of date, and why.

use std::collections::HashSet;
use std::fmt;
use std::path::{Component, Path, PathBuf};

use rayon::prelude::*;

use super::digest::{Digest, Stamp};
use super::entry::{Entry, Origin, VERSION};
use super::finder::Output;
use super::outputs::Outputs;
use super::project::{Project, Target};
use super::record::Record;
use crate::batch::paths::identity;
use crate::{Error, Result};

/// Why a [`Build`](crate::Build) would write or remove an output, or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BuildReason {
    /// Nothing is to be done.
    UpToDate,
    /// There is no such file yet.
    Missing,
    /// There is one, and the record does not know it.
    Unrecorded,
    /// It is not as it was written.
    OutputChanged,
    /// The content of an input is another.
    SourceChanged,
    /// The rules come to other settings.
    SettingsChanged,
    /// Another version of texelmill wrote it.
    VersionChanged,
    /// An input cannot be read, so it would fail.
    SourceUnreadable,
    /// Nothing makes it any longer, so it would be removed.
    Obsolete,
}

impl fmt::Display for BuildReason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            BuildReason::UpToDate => "up to date",
            BuildReason::Missing => "output missing",
            BuildReason::Unrecorded => "output not on record",
            BuildReason::OutputChanged => "output changed",
            BuildReason::SourceChanged => "source changed",
            BuildReason::SettingsChanged => "settings changed",
            BuildReason::VersionChanged => "version changed",
            BuildReason::SourceUnreadable => "source unreadable",
            BuildReason::Obsolete => "obsolete, to be removed",
        })
    }
}

/// An output whose inputs could be read.
pub(super) struct Status {
    pub origin: Origin,
    /// What each input held, and its stamp then.
    seen: Vec<(Digest, Stamp)>,
    /// What is on record of it if it is up to date.
    pub state: Result<Entry, BuildReason>,
}

impl Status {
    /// Whether `inputs` are still as they were seen. One that has been saved meanwhile may have
    /// been decoded as either version.
    pub fn is_steady(&self, inputs: &[PathBuf]) -> bool {
        inputs.iter().zip(&self.seen).all(|(input, (digest, stamp))| {
            Stamp::of(input).is_ok_and(|now| now.text == stamp.text)
                && (stamp.is_settled || Digest::of_file(input).is_ok_and(|now| now == *digest))
        })
    }
}

pub(super) fn status(output: &Output, record: &Record) -> Result<Status> {
    let look =
        |input: &PathBuf| record.look_at(input).map_err(|error| Error::Io(error).in_file(input));
    let seen: Vec<_> = output.inputs.iter().map(look).collect::<Result<_>>()?;
    let (source, settings) =
        (Digest::of_all(seen.iter().map(|(digest, _)| *digest)), output.settings.digest);
    let origin = Origin { version: VERSION.to_owned(), source, settings };
    Ok(Status { state: state(&output.path, &origin, record), origin, seen })
}

fn state(path: &Path, origin: &Origin, record: &Record) -> Result<Entry, BuildReason> {
    let all = record.made_at(path);
    if all.is_empty() {
        return Err(if path.exists() { BuildReason::Unrecorded } else { BuildReason::Missing });
    }
    let (content, _) = record.look_at(path).map_err(|_| BuildReason::Missing)?;
    let fitting = all.iter().map(|made| &made.entry).filter(|entry| entry.content == content);
    let best = fitting.max_by_key(|entry| (entry.origin == *origin, entry.psnr.is_some()));
    match best.ok_or(BuildReason::OutputChanged)? {
        entry if entry.origin.source != origin.source => Err(BuildReason::SourceChanged),
        entry if entry.origin.version != origin.version => Err(BuildReason::VersionChanged),
        entry if entry.origin.settings != origin.settings => Err(BuildReason::SettingsChanged),
        entry => Ok(entry.clone()),
    }
}

/// A file that an earlier build wrote, and that nothing makes now.
pub(super) struct Leftover<'a> {
    pub path: PathBuf,
    pub target: Option<String>,
    /// A folder above it that is to stay, also if it is left empty.
    pub root: &'a Path,
    /// Whether it is still there as it was written.
    pub is_ours: bool,
}

/// Those in the folders of `targets`. If they `are_all`, also those anywhere in the project's own
/// folder, where targets may once have been.
pub(super) fn leftovers<'a>(
    outputs: &Outputs,
    (project, targets): (&'a Project, &[&'a Target]),
    are_all: bool,
    record: &Record,
) -> Vec<Leftover<'a>> {
    // The sources of any of them may be in a folder that could not be read.
    if !outputs.unreadable.is_empty() {
        return Vec::new();
    }
    let wanted = || outputs.all.iter().map(|output| &output.path).chain(&outputs.spared);
    let others = record.others(wanted());
    if others.is_empty() {
        return Vec::new();
    }
    // A link, or a file system that ignores case, can give a file that is in use another name.
    let inputs = outputs.all.iter().flat_map(|output| &output.inputs);
    let in_use: HashSet<_> =
        wanted().chain(inputs).par_bridge().map(|path| identity(path)).collect();
    let leftover = |path: PathBuf| {
        let made = record.made_at(&path);
        let is_for =
            |target: &Target| are_all || made.iter().all(|made| made.target == target.name);
        let roots = targets.iter().filter(|target| is_for(target)).map(|target| &*target.output);
        let root =
            roots.chain(are_all.then(|| project.folder())).find(|root| is_below(&path, root))?;
        let target = made.first()?.target.clone();
        let is_as_written = |(content, _)| made.iter().any(|made| made.entry.content == content);
        let is_ours = !path.is_symlink() && record.look_at(&path).is_ok_and(is_as_written);
        (!in_use.contains(&identity(&path))).then_some(Leftover { path, target, root, is_ours })
    };
    others.into_iter().filter_map(leftover).collect()
}

fn is_below(path: &Path, folder: &Path) -> bool {
    let is_name = |part| matches!(part, Component::Normal(_));
    path.strip_prefix(folder).is_ok_and(|rest| rest.components().all(is_name))
}
