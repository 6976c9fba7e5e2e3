//! Writing a file so that it appears whole or not at all.
//!
//! The data goes to a new file in the same folder, which then takes the name in one step. On Linux
//! that file has no name while it is written, so not even a killed process leaves a part behind.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::{Error, Result};

/// How the names of unfinished files start.
pub(crate) const TEMPORARY_PREFIX: &str = ".texelmill-";

/// Creates or replaces `path`, and any folders above it, with what `fill` writes.
pub(crate) fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let existing = fs::symlink_metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file() && !existing.is_symlink()) {
        return Err(Error::unsupported("it exists and is not a regular file"));
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    if !folder.is_dir() {
        fs::create_dir_all(folder).map_err(|error| {
            let reason = format!("cannot create the folder {}: {error}", folder.display());
            io::Error::new(error.kind(), reason)
        })?;
    }

    #[cfg(target_os = "linux")]
    if let Some(file) = unnamed::create(folder) {
        fill_file(&file, fill)?;
        if existing.is_none() && unnamed::link(&file, path).is_ok() {
            return Ok(());
        }
        // A link cannot replace a file, but a rename can.
        return rename(with_temporary_name(folder, |name| unnamed::link(&file, name))?, path);
    }

    let file = with_temporary_name(folder, |name| File::create_new(name))?;
    fill_file(file.as_file(), fill)?;
    if cfg!(target_os = "linux") {
        // This is probably a network file system, which reports a full disk only now.
        file.as_file().sync_data()?;
    }
    rename(file, path)
}

fn fill_file(file: &File, fill: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut writer = BufWriter::new(file);
    fill(&mut writer)?;
    Ok(writer.flush()?)
}

fn with_temporary_name<T>(
    folder: &Path,
    create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(TEMPORARY_PREFIX).make_in(folder, create)
}

/// On Windows, tempfile's own `persist` takes no path of over 260 characters, and replaces no file
/// that is open.
fn rename<T>(mut file: NamedTempFile<T>, path: &Path) -> Result<()> {
    fs::rename(file.path(), path)?;
    file.disable_cleanup(true);
    Ok(())
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    /// A file without a name, if the file system has them and `/proc` is there to name it later.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?.into();
        handle(&file).exists().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}
