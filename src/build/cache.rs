//! A folder of results, which any checkout and machine may share. An entry is named by all that
//! decides its bytes, and holds a header, a checksum, an [`Entry`] and the output.

use std::fs;
use std::path::{Path, PathBuf};

use super::digest::Digest;
use super::entry::{Entry, Origin};
use crate::files::atomic;
use crate::{Error, Result};

const HEADER: &str = "texelmill cache 1";

#[derive(Clone, Copy)]
pub(super) struct Cache<'a>(pub &'a Path);

impl Cache<'_> {
    fn path(self, origin: &Origin) -> PathBuf {
        let name = origin.digest().to_string();
        self.0.join(&name[..2]).join(&name[2..])
    }

    /// Of the entry, if there is one.
    pub fn length(self, origin: &Origin) -> Option<u64> {
        Some(self.path(origin).metadata().ok()?.len())
    }

    /// The output that `origin` gives. An entry that is there but damaged is an error.
    pub fn get(self, origin: &Origin) -> Result<Option<(Entry, Vec<u8>)>> {
        let path = self.path(origin);
        if !path.is_file() {
            return Ok(None);
        }
        let mut bytes = fs::read(&path).map_err(|error| Error::Io(error).in_file(&path))?;
        let end = bytes.iter().position(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        let line = String::from_utf8_lossy(bytes.drain(..end).as_slice()).into_owned();
        let entry = line.trim_end().splitn(5, ' ').last().and_then(Entry::parse);
        let is_whole = |entry: &Entry| {
            line == first_line(entry)
                && entry.origin == *origin
                && entry.content == Digest::of(&bytes)
        };
        match entry.filter(is_whole) {
            Some(entry) => Ok(Some((entry, bytes))),
            None => Err(Error::malformed("this entry of the cache is damaged, and is rebuilt")
                .in_file(&path)),
        }
    }

    pub fn put(self, entry: &Entry, bytes: &[u8]) -> Result<()> {
        let (path, line) = (self.path(&entry.origin), first_line(entry));
        let parts = [line.as_bytes(), bytes];
        atomic::write(&path, |file| Ok(parts.iter().try_for_each(|part| file.write_all(part))?))
            .map_err(|error| error.in_file(&path))
    }
}

fn first_line(entry: &Entry) -> String {
    format!("{HEADER} {} {entry}\n", Digest::of(entry.to_string().as_bytes()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_released_entry_is_read() {
        let (folder, released) =
            (tempfile::tempdir().unwrap(), Path::new("tests/files/released/build"));
        let bytes = fs::read(released.join("cache-entry")).unwrap();
        let origin = Entry::parse(
            String::from_utf8_lossy(&bytes).splitn(5, ' ').last().unwrap().lines().next().unwrap(),
        )
        .unwrap()
        .origin;
        let cache = Cache(folder.path());
        atomic::write(&cache.path(&origin), |file| Ok(file.write_all(&bytes)?)).unwrap();
        assert_eq!(
            cache.get(&origin).unwrap().unwrap().1,
            fs::read(released.join("output.ktx2")).unwrap()
        );
    }
}
