//! Finding the images below a folder.

use std::io;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::paths::resolve;
use crate::Error;
use crate::files::atomic::TEMPORARY_PREFIX;
use crate::files::images::kind::{Kind, has_companion_name, has_image_name, identify};

/// Git LFS and Subversion keep copies of images in these.
const VERSION_CONTROL: [&str; 3] = [".git", ".hg", ".svn"];

#[derive(Default)]
pub(crate) struct Found {
    /// In the order of their names. Files that only have an image's name count, and fail later.
    pub images: Vec<PathBuf>,
    /// Likewise, PSD and KTX 1 files. They are often sources or results of the images beside them.
    pub companions: Vec<PathBuf>,
    pub passed_over: usize,
    /// Why each image of a kind that we do not read is passed over.
    pub unsupported: Vec<Error>,
    pub unreadable: Vec<(PathBuf, Error)>,
}

/// Follows links, but not in circles, and stays out of `output_folders`.
pub(crate) fn walk(root: &Path, output_folders: &[&Path]) -> Found {
    let excluded = output_folders.iter().map(|folder| resolve(folder));
    let excluded: Vec<_> = excluded.filter(|output| !resolve(root).starts_with(output)).collect();
    let is_wanted = |entry: &DirEntry| {
        if entry.depth() == 0 || !entry.file_type().is_dir() {
            return !entry.file_name().as_encoded_bytes().starts_with(TEMPORARY_PREFIX.as_bytes());
        }
        let folder = resolve(entry.path());
        let leads_up =
            entry.path().parent().is_some_and(|parent| resolve(parent).starts_with(&folder));
        let is_output = excluded.iter().any(|output| folder.starts_with(output));
        !leads_up && !is_output && !VERSION_CONTROL.iter().any(|name| entry.file_name() == *name)
    };

    let mut found = Found::default();
    for entry in WalkDir::new(root)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_wanted)
    {
        match entry {
            Ok(entry) if entry.file_type().is_dir() => {}
            Ok(entry) if entry.file_type().is_file() => found.add(entry.into_path()),
            Ok(_) => found.passed_over += 1,
            Err(error) if error.loop_ancestor().is_some() => {}
            Err(error) => {
                let path = error.path().unwrap_or(root).to_owned();
                let is_dead_link = path.is_symlink() && !path.exists();
                if is_dead_link && !has_image_name(&path) {
                    found.passed_over += 1;
                } else {
                    let cause = error.into_io_error().unwrap_or(io::ErrorKind::Other.into());
                    found.unreadable.push((path, cause.into()));
                }
            }
        }
    }
    found
}

impl Found {
    fn add(&mut self, path: PathBuf) {
        if has_image_name(&path) {
            return self.images.push(path);
        }
        match identify(&path) {
            Ok(Some((Kind::Psd, _))) => self.companions.push(path),
            Ok(Some(_)) if has_companion_name(&path) => self.companions.push(path),
            Ok(Some(_)) => self.images.push(path),
            Err(_) if has_companion_name(&path) => self.companions.push(path),
            Err(error @ Error::Unsupported { .. }) => self.unsupported.push(error.in_file(&path)),
            Ok(None) | Err(_) => self.passed_over += 1,
        }
    }
}
