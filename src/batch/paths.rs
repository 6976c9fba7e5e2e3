//! Deciding whether two paths name the same file.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::{Component, Path, PathBuf};

use rayon::prelude::*;

use crate::{Error, Result};

/// The absolute form of `path` with every link followed, also where its end does not exist yet.
pub(crate) fn resolve(path: &Path) -> PathBuf {
    if let Ok(resolved) = path.canonicalize() {
        return resolved;
    }
    let mut components = path.components();
    let last = components.next_back();
    let mut resolved = match (last, components.as_path()) {
        (None, _) => return Path::new(".").canonicalize().unwrap_or_default(),
        (Some(Component::Prefix(_) | Component::RootDir), _) => return path.to_owned(),
        (_, parent) => resolve(parent),
    };
    match last {
        Some(Component::ParentDir) => drop(resolved.pop()),
        Some(Component::Normal(name)) => resolved.push(name),
        _ => {}
    }
    // `missing/../link` is a link too, once the missing folder has been created.
    resolved.canonicalize().unwrap_or(resolved)
}

/// A key that is equal for two paths if writing to one would replace the other.
pub(crate) fn identity(path: &Path) -> PathBuf {
    let resolved = resolve(path);
    let ignores_case = cfg!(any(windows, target_os = "macos"));
    if ignores_case { resolved.to_string_lossy().to_lowercase().into() } else { resolved }
}

/// Whether two lists name the very same files. Equal identities do not prove that, because some
/// volumes of Windows and macOS do tell case apart.
fn are_same_files(first: &[PathBuf], second: &[PathBuf]) -> bool {
    first.iter().map(|path| resolve(path)).eq(second.iter().map(|path| resolve(path)))
}

/// Refuses outputs that would overwrite an input or each other. For each pair of inputs and their
/// output, it returns whether that is the first of its repeats.
pub(crate) fn refuse_clashes(pairs: &[(&[PathBuf], &Path)]) -> Result<Vec<bool>> {
    let inputs = pairs.par_iter().flat_map_iter(|(inputs, _)| *inputs);
    let sources: HashMap<_, _> = inputs.map(|input| (identity(input), input)).collect();
    let outputs: Vec<_> = pairs.par_iter().map(|(_, output)| identity(output)).collect();
    let mut writers = HashMap::new();
    let mut is_first = |(&(inputs, output), identity): (&(&[PathBuf], &Path), PathBuf)| {
        if let Some(&input) = sources.get(&identity) {
            return Err(Error::OutputIsInput { output: output.to_owned(), input: input.clone() });
        }
        match writers.entry(identity) {
            Entry::Vacant(entry) => {
                entry.insert(inputs.to_vec());
                Ok(true)
            }
            Entry::Occupied(first) if are_same_files(first.get(), inputs) => Ok(false),
            Entry::Occupied(first) => {
                let (first, second) = (first.get()[0].clone(), inputs[0].clone());
                Err(Error::SameOutput { first, second, output: output.to_owned() })
            }
        }
    };
    pairs.iter().zip(outputs).map(&mut is_first).collect()
}
