//! Deciding whether two paths name the same file.

use std::path::{Component, Path, PathBuf};

/// The absolute form of `path` with every link followed, also where its end does not exist yet.
pub(super) fn resolve(path: &Path) -> PathBuf {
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
pub(super) fn identity(path: &Path) -> PathBuf {
    let resolved = resolve(path);
    let ignores_case = cfg!(any(windows, target_os = "macos"));
    if ignores_case { resolved.to_string_lossy().to_lowercase().into() } else { resolved }
}

/// Whether two lists name the very same files. Equal identities do not prove that, because some
/// volumes of Windows and macOS do tell case apart.
pub(super) fn are_same_files(first: &[PathBuf], second: &[PathBuf]) -> bool {
    first.iter().map(|path| resolve(path)).eq(second.iter().map(|path| resolve(path)))
}
