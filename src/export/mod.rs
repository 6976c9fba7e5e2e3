//! The kernels as files, for engines that do not link this crate.

mod language;
mod manifest;
mod selects;
mod translate;
mod zeros;

use std::path::{Path, PathBuf};

pub use language::Language;

use crate::codecs::kernel_for;
use crate::files::atomic;
use crate::kernel::Kernel;
use crate::{Error, Options, Result};

/// Writes the kernel for each of `kernels` into `folder` as one self-contained file named
/// `FORMAT-QUALITY.EXT`, with its tables beside it, and a `manifest.json` that tells how to run
/// them. It returns the paths, the manifest's last. `docs/other-engines.md` is the guide.
///
/// ```
/// use texelmill::{Format, Language, Options, Quality};
///
/// # let folder = tempfile::tempdir()?;
/// let kernels = [Options::new(Format::Bc7, Quality::Realtime)];
/// let paths = texelmill::export_shaders(&folder, Language::Hlsl, &kernels)?;
/// assert!(paths[0].ends_with("bc7-realtime.hlsl"));
/// # Ok::<(), texelmill::Error>(())
/// ```
pub fn export_shaders(
    folder: impl AsRef<Path>,
    language: Language,
    kernels: &[Options],
) -> Result<Vec<PathBuf>> {
    // Nothing is written until everything has been translated.
    let (mut files, mut entries) = (Vec::new(), Vec::new());
    for (options, kernel) in distinct(kernels)? {
        let code = translate::translate(kernel, options.format(), language)?;
        let file = format!("{}.{}", kernel.name, language.extension());
        let tables = kernel.tables.map(|tables| {
            let bytes: Vec<u8> = tables().iter().flat_map(|word| word.to_le_bytes()).collect();
            (format!("{}.tables.bin", kernel.name), bytes)
        });
        let tables_file = tables.as_ref().map(|(name, _)| name.as_str());
        entries.push(manifest::entry(kernel, options, language, &file, tables_file));
        files.push((file, code));
        files.extend(tables);
    }
    files.push(("manifest.json".to_owned(), manifest::text(language, entries).into_bytes()));

    let write = |(name, bytes): (String, Vec<u8>)| {
        let path = folder.as_ref().join(name);
        atomic::write(&path, |file| Ok(file.write_all(&bytes)?))
            .map_err(|error| error.in_file(&path))?;
        Ok(path)
    };
    files.into_iter().map(write).collect()
}

/// Each kernel once, with its options.
fn distinct(all: &[Options]) -> Result<Vec<(&Options, &'static Kernel)>> {
    let refuse = |reason| Err(Error::InvalidOption { option: "export", reason });
    let mut found: Vec<(&Options, &Kernel)> = Vec::new();
    for options in all {
        options.validate_without_rdo()?;
        let kernel = kernel_for(options)?;
        if options.mips || options.may_resize() || !options.edits.is_none() {
            return refuse(
                "a kernel encodes one level as it is; it makes no mips and edits nothing"
                    .to_owned(),
            );
        }
        match found.iter().find(|(_, other)| other.name == kernel.name) {
            Some((other, _)) if *other == options => {}
            Some(_) => {
                return refuse(format!(
                    "{} is asked for twice, with different settings",
                    kernel.name
                ));
            }
            None => found.push((options, kernel)),
        }
    }
    Ok(found)
}
