//! From sources to the outputs of one target: each alone, or packed or stacked with others.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::keys::Choices;
use super::project::{Project, Target};
use super::settings::Settings;
use crate::batch::faces;
use crate::batch::paths::resolve;
use crate::{Error, Result};

pub(super) struct Output {
    pub inputs: Vec<PathBuf>,
    pub path: PathBuf,
    pub settings: Arc<Settings>,
}

pub(super) struct Finder<'a> {
    project: &'a Project,
    target: &'a Target,
    /// By the numbers of the rules that apply.
    known: HashMap<Vec<usize>, Arc<Settings>>,
}

impl<'a> Finder<'a> {
    pub fn new(project: &'a Project, target: &'a Target) -> Self {
        Self { project, target, known: HashMap::new() }
    }

    fn within<'p>(&self, source: &'p Path) -> &'p Path {
        source.strip_prefix(&self.project.input).expect("a walk stays below its root")
    }

    fn settings(&mut self, source: &Path) -> Result<Arc<Settings>> {
        let (project, target, within) = (self.project, self.target, self.within(source));
        let numbers =
            (0..project.rules.len()).filter(|&at| project.rules[at].applies(within, target));
        let entry = match self.known.entry(numbers.collect()) {
            Entry::Occupied(known) => return Ok(Arc::clone(known.get())),
            Entry::Vacant(entry) => entry,
        };
        let rules: Vec<_> = entry.key().iter().map(|&at| &project.rules[at]).collect();
        let settings = Settings::of(&rules, target).map_err(|(line, reason)| {
            let target = target.name.as_ref().map(|name| format!(" in {name}")).unwrap_or_default();
            let reason = format!("{reason} (for {}{target})", source.display());
            Error::InvalidSettings { path: project.file.clone(), line, reason }
        })?;
        Ok(Arc::clone(entry.insert(settings.into())))
    }

    /// The output in the place of `folder`, of the input, that is called `name`.
    fn output(
        &self,
        inputs: Vec<PathBuf>,
        folder: &Path,
        mut name: OsString,
        settings: Arc<Settings>,
    ) -> Output {
        name.push(format!(".{}", settings.choices.container));
        Output { inputs, path: self.target.output.join(folder).join(name), settings }
    }

    fn single(&self, source: &Path, settings: Arc<Settings>) -> Output {
        let folder = self.within(source).parent().unwrap_or(Path::new(""));
        self.output(
            vec![source.to_owned()],
            folder,
            source.file_stem().unwrap_or_default().into(),
            settings,
        )
    }

    pub fn outputs_of(&mut self, sources: &[PathBuf]) -> Result<Vec<Output>> {
        let (mut outputs, mut packs, mut stacks) =
            (Vec::new(), BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for source in sources {
            let (settings, folder) =
                (self.settings(source)?, self.within(source).parent().unwrap_or(Path::new("")));
            let Choices { skip, cube, array, ref pack, .. } = settings.choices;
            if skip {
                continue;
            } else if !pack.is_empty() {
                let pack = pack_of(source, &settings.choices).ok_or_else(|| {
                    self.mistake(
                        &settings,
                        format!("{} has none of the names in its pack", source.display()),
                    )
                })?;
                packs.entry((folder, pack)).or_default().push(source.clone());
            } else if cube || array {
                stacks.entry((folder, cube, array)).or_default().push(source.clone());
            } else {
                outputs.push(self.single(source, settings));
            }
        }
        for ((folder, (inputs, name)), members) in packs {
            let settings = self.shared_settings(&members)?;
            outputs.push(self.output(inputs, folder, name.into(), settings));
        }
        for ((folder, cube, array), mut rest) in stacks {
            if cube {
                faces::sort(&mut rest);
            }
            let stacked =
                if array { Some(std::mem::take(&mut rest)) } else { faces::take_cube(&mut rest) };
            if let Some(inputs) = stacked {
                let (settings, root) =
                    (self.shared_settings(&inputs)?, resolve(&self.project.input));
                let name = folder.file_name().or(root.file_name()).unwrap_or_default().into();
                outputs.push(self.output(
                    inputs,
                    folder.parent().unwrap_or(folder),
                    name,
                    settings,
                ));
            }
            for source in &rest {
                let settings = self.settings(source)?;
                outputs.push(self.single(source, settings));
            }
        }
        Ok(outputs)
    }

    /// The settings of files that make one texture, on which they have to agree.
    fn shared_settings(&mut self, members: &[PathBuf]) -> Result<Arc<Settings>> {
        let first = self.settings(&members[0])?;
        for member in &members[1..] {
            let own = self.settings(member)?;
            if (own.digest, own.choices.min_psnr) != (first.digest, first.choices.min_psnr) {
                let (one, other) = (members[0].display(), member.display());
                let reason =
                    format!("{one} and {other} make one texture, but get different settings");
                return Err(self.mistake(if own.line > first.line { &own } else { &first }, reason));
            }
        }
        Ok(first)
    }

    fn mistake(&self, settings: &Settings, reason: String) -> Error {
        Error::InvalidSettings { path: self.project.file.clone(), line: settings.line, reason }
    }
}

/// The files of the pack that `source` is one of, and the name of its result.
fn pack_of(
    source: &Path,
    Choices { pack, output, .. }: &Choices,
) -> Option<(Vec<PathBuf>, String)> {
    let name = source.file_name()?.to_str()?;
    let patterns: Vec<_> = pack.iter().map(|channel| channel.path.to_string_lossy()).collect();
    let stems = patterns.iter().filter_map(|pattern| match pattern.split_once('*') {
        Some((before, after)) => name.strip_prefix(before)?.strip_suffix(after),
        None => (pattern == name).then_some(""),
    });
    // `wall_mask.png` is the `*_mask.png` of `wall`, rather than a `*.png` of its own.
    let stem = stems.min_by_key(|stem| stem.len())?;
    let inputs = patterns.iter().map(|pattern| source.with_file_name(pattern.replace('*', stem)));
    let usual = if stem.is_empty() { "packed" } else { "*_packed" };
    Some((inputs.collect(), output.as_deref().unwrap_or(usual).replace('*', stem)))
}
