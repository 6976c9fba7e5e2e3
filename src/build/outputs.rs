//! The outputs that a project's rules ask for, given the files in its input folder.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::keys::Choices;
use super::project::{Project, Target};
use super::settings::Settings;
use crate::batch::faces;
use crate::batch::paths::resolve;
use crate::batch::walk::{Found, walk};
use crate::files::images::open::Opened;
use crate::{Error, Result};

pub(super) struct Output {
    pub inputs: Vec<PathBuf>,
    pub path: PathBuf,
    pub settings: Arc<Settings>,
}

pub(super) struct Outputs {
    pub all: Vec<Output>,
    pub passed_over: usize,
    /// Why each of the images that the user should hear of is passed over.
    pub left_out: Vec<Error>,
    pub unreadable: Vec<(PathBuf, Error)>,
    /// The outputs of sources that are there, but are left out.
    pub spared: Vec<PathBuf>,
}

pub(super) fn find(
    project: &Project,
    targets: &[&Target],
    cache: Option<&Path>,
) -> Result<Outputs> {
    let input = &project.input;
    input.read_dir().map_err(|error| Error::Io(error).in_file(input))?;
    let ours: Vec<_> = project.targets.iter().map(|target| &*target.output).chain(cache).collect();
    let Found { images, companions, passed_over, unsupported, unreadable } = walk(input, &ours);
    let mut outputs = Outputs {
        all: Vec::new(),
        passed_over,
        left_out: unsupported,
        unreadable,
        spared: Vec::new(),
    };
    let (mut outshone, mut refused) = (HashSet::new(), BTreeMap::new());
    for target in targets {
        let mut finder = Finder { project, target, known: HashMap::new() };
        let own = finder.outputs_of(&images)?;
        // A companion gives way to the image of its name, and one that cannot be read is no failure.
        let (mut taken, mut extra) = (HashSet::new(), Vec::new());
        if !companions.is_empty() {
            taken.extend(own.iter().map(|output| output.path.clone()));
        }
        let stems: HashSet<_> = companions
            .first()
            .map_or(&[][..], |_| &images)
            .iter()
            .map(|it| it.with_extension(""))
            .collect();
        let (beside, alone): (Vec<_>, Vec<_>) =
            companions.iter().cloned().partition(|it| stems.contains(&it.with_extension("")));
        outshone.extend(beside);
        for output in finder.outputs_of(&alone)? {
            let first = &output.inputs[0];
            if !taken.insert(output.path.clone()) {
                outshone.insert(first.clone());
            } else if let Err(error) = Opened::new(first, None) {
                refused.insert(first.clone(), error.in_file(first));
                outputs.spared.push(output.path);
            } else {
                extra.push(output);
            }
        }
        outputs.all.extend(own.into_iter().chain(extra));
    }
    outputs.passed_over += outshone.len();
    outputs.left_out.extend(refused.into_values());
    Ok(outputs)
}

/// The outputs of one target.
struct Finder<'a> {
    project: &'a Project,
    target: &'a Target,
    /// By the numbers of the rules that apply.
    known: HashMap<Vec<usize>, Arc<Settings>>,
}

impl Finder<'_> {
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
            Error::Settings { path: project.file.clone(), line, reason }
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

    fn outputs_of(&mut self, sources: &[PathBuf]) -> Result<Vec<Output>> {
        let (mut outputs, mut packs) = (Vec::new(), HashSet::new());
        let mut stacks = BTreeMap::<_, Vec<_>>::new();
        for source in sources {
            let (settings, folder) =
                (self.settings(source)?, self.within(source).parent().unwrap_or(Path::new("")));
            let Choices { skip, cube, array, ref pack, .. } = settings.choices;
            if skip {
                continue;
            } else if !pack.is_empty() {
                let (inputs, name) = pack_of(source, &settings.choices).ok_or_else(|| {
                    let reason = "its rule has a pack, and its name is none of those in the pack";
                    Error::unsupported(reason).in_file(source)
                })?;
                if packs.insert((inputs.clone(), name.clone())) {
                    outputs.push(self.output(inputs, folder, name.into(), settings));
                }
            } else if cube || array {
                stacks.entry((folder, cube, array)).or_default().push(source.clone());
            } else {
                outputs.push(self.single(source, settings));
            }
        }
        for ((folder, cube, array), mut inputs) in stacks {
            if array || inputs.len() == 6 && faces::make_cubes(&inputs) {
                if cube {
                    faces::sort(&mut inputs);
                }
                let (settings, root) = (self.settings(&inputs[0])?, resolve(&self.project.input));
                let name = folder.file_name().or(root.file_name()).unwrap_or_default().into();
                outputs.push(self.output(
                    inputs,
                    folder.parent().unwrap_or(folder),
                    name,
                    settings,
                ));
            } else {
                for source in &inputs {
                    let settings = self.settings(source)?;
                    outputs.push(self.single(source, settings));
                }
            }
        }
        Ok(outputs)
    }
}

/// The files of the pack that `source` is one of, and the name of its result.
fn pack_of(
    source: &Path,
    Choices { pack, output, .. }: &Choices,
) -> Option<(Vec<PathBuf>, String)> {
    let name = source.file_name()?.to_str()?;
    let patterns: Vec<_> = pack.iter().map(|channel| channel.path.to_string_lossy()).collect();
    let stem = patterns.iter().find_map(|pattern| match pattern.split_once('*') {
        Some((before, after)) => name.strip_prefix(before)?.strip_suffix(after),
        None => (pattern == name).then_some(""),
    })?;
    let inputs = patterns.iter().map(|pattern| source.with_file_name(pattern.replace('*', stem)));
    let usual = if stem.is_empty() { "packed" } else { "*_packed" };
    Some((inputs.collect(), output.as_deref().unwrap_or(usual).replace('*', stem)))
}
