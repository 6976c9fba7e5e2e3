//! Finding what is out of date, and why.

use std::collections::HashSet;
use std::fmt;
use std::path::{Component, Path, PathBuf};

use rayon::prelude::*;

use super::digest::{Digest, Stamp};
use super::entry::{Entry, Origin, VERSION};
use super::outputs::{Output, Outputs};
use super::project::Target;
use super::record::{Made, Record};
use crate::batch::paths::identity;
use crate::{Error, Result};

/// Why a [`Build`](crate::Build) would write or remove an output, or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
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

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Reason::UpToDate => "up to date",
            Reason::Missing => "output missing",
            Reason::Unrecorded => "output not on record",
            Reason::OutputChanged => "output changed",
            Reason::SourceChanged => "source changed",
            Reason::SettingsChanged => "settings changed",
            Reason::VersionChanged => "version changed",
            Reason::SourceUnreadable => "source unreadable",
            Reason::Obsolete => "obsolete, to be removed",
        })
    }
}

/// An output whose inputs could be read.
pub(super) struct Status {
    pub origin: Origin,
    /// Of the inputs, when they had that content.
    pub stamps: Vec<Stamp>,
    /// What is on record of it if it is up to date.
    pub state: Result<Entry, Reason>,
}

pub(super) fn status(output: &Output, record: &Record) -> Result<Status> {
    let look =
        |input: &PathBuf| record.look_at(input).map_err(|error| Error::Io(error).in_file(input));
    let (digests, stamps): (Vec<_>, _) = output.inputs.iter().map(look).collect::<Result<_>>()?;
    let (source, settings) = (Digest::of_all(digests), output.settings.digest);
    let origin = Origin { version: VERSION.to_owned(), source, settings };
    Ok(Status { state: state(&output.path, &origin, record), origin, stamps })
}

fn state(path: &Path, origin: &Origin, record: &Record) -> Result<Entry, Reason> {
    let all = record.made_at(path);
    if all.is_empty() {
        return Err(if path.exists() { Reason::Unrecorded } else { Reason::Missing });
    }
    let (content, _) = record.look_at(path).map_err(|_| Reason::Missing)?;
    let fitting = all.iter().map(|made| &made.entry).filter(|entry| entry.content == content);
    let best = fitting.max_by_key(|entry| (entry.origin == *origin, entry.psnr.is_some()));
    match best.ok_or(Reason::OutputChanged)? {
        entry if entry.origin.source != origin.source => Err(Reason::SourceChanged),
        entry if entry.origin.version != origin.version => Err(Reason::VersionChanged),
        entry if entry.origin.settings != origin.settings => Err(Reason::SettingsChanged),
        entry => Ok(entry.clone()),
    }
}

/// A file that an earlier build wrote, and that nothing makes now.
pub(super) struct Leftover<'a> {
    pub path: PathBuf,
    pub target: &'a Target,
    /// Whether it is still there as it was written.
    pub is_ours: bool,
}

/// Those of `targets`. If these are not `all`, one that is on record for another is left to that.
pub(super) fn leftovers<'a>(
    outputs: &Outputs,
    (targets, are_all): (&[&'a Target], bool),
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
        let target = targets.iter().copied().find(|target| {
            let is_for_it = |made: &Made| are_all || made.target == target.name;
            is_below(&path, &target.output) && made.iter().all(is_for_it)
        })?;
        let is_as_written = |(content, _)| made.iter().any(|made| made.entry.content == content);
        let is_ours = !path.is_symlink() && record.look_at(&path).is_ok_and(is_as_written);
        (!in_use.contains(&identity(&path))).then_some(Leftover { path, target, is_ours })
    };
    others.into_iter().filter_map(leftover).collect()
}

fn is_below(path: &Path, folder: &Path) -> bool {
    let is_name = |part| matches!(part, Component::Normal(_));
    path.strip_prefix(folder).is_ok_and(|rest| rest.components().all(is_name))
}
