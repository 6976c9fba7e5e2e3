//! Writing a file so that it appears whole or not at all.

use std::io::{BufWriter, Write};
use std::path::Path;

use crate::Result;

/// Lets `fill` write a temporary file beside `path`, and then renames it to `path`.
pub(crate) fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let mut file = tempfile::Builder::new()
        .prefix(".texelmill-")
        .make_in(folder.unwrap_or(Path::new(".")), |name| std::fs::File::create_new(name))?;
    let mut writer = BufWriter::new(file.as_file_mut());
    fill(&mut writer)?;
    writer.flush()?;
    drop(writer);
    file.persist(path).map_err(|failure| failure.error)?;
    Ok(())
}
